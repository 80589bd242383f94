// What the readers of all formats are given besides a file.
import type { DataObject } from "../data/dataset.ts";
import type { CatalyzeError } from "../diagnostics/problem.ts";

/**
 * Tells of something doubtful in a file that is read all the same. One `topic` may come up very many times, and
 * finding a warning's line reads the file, so the warning is made only if it is wanted.
 */
export type Warn = (topic: string, warning: () => CatalyzeError) => void;

export const ignore: Warn = () => {};

/** Which part of the data to read. */
export interface Share {
  readonly rank: number;
  readonly size: number;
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
