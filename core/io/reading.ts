// What the readers of all formats are given besides a file.
import type { DataObject, Extent, Leaf } from "../data/dataset.ts";
import type { CatalyzeError } from "../diagnostics/problem.ts";

/**
 * Tells of something doubtful in a file that is read all the same. One `topic` may come up very many times, and
 * finding a warning's line reads the file, so the warning is made only if it is wanted.
 */
export type Warn = (topic: string, warning: () => CatalyzeError) => void;

export const ignore: Warn = () => {};

/** The files that a summary lists as the pieces of one dataset. */
export interface PieceList {
  /** Those of a structured grid have the extents for which they are listed. */
  readonly files: readonly { readonly extents: readonly Extent[]; read(): Leaf[] }[];
  join(pieces: readonly Leaf[]): DataObject;
}

/** Lets ranks divide the files that another lists, so that each reads only its own. Its methods are collective. */
export interface Dealer {
  /** This rank's share. If the pieces cannot be told to be one dataset without reading all, no rank gets any. */
  dealPieces(list: PieceList): Leaf | undefined;
  /** What this rank reads of some blocks. For one of another rank, it gives the tree alone, or `null` for a leaf. */
  dealBlocks(reads: readonly (() => DataObject | null)[]): (DataObject | null)[];
}

/** Which part of the data to read. */
export interface Share {
  readonly rank: number;
  readonly size: number;
  /** Without one, the files that a file lists are all read. */
  readonly dealer?: Dealer;
}

export const WHOLE: Share = { rank: 0, size: 1 };

export interface Joining {
  readonly warn: Warn;
  /** Makes one mesh of a file's pieces, with no ghost cells and no seams. Otherwise they are appended, as in VTK. */
  readonly joinsSeams: boolean;
}

export interface Reading extends Joining {
  /** Which of its times to read, of a file that holds several. */
  readonly timeIndex: number;
  /** For a format that can read a part alone. */
  readonly share: Share;
  /** Reads a file that this one names. */
  readFile(file: string): DataObject;
}
