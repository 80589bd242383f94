// What the writer keeps in a file about that file, so that any later step, of any run, can go on from there.
import type { Role, ValueType } from "../../data/array.ts";
import type { Leaf } from "../../data/dataset.ts";
import { type Documents, RevisedFile } from "../hdf5/revised-file.ts";

export interface Moment {
  readonly step: number;
  readonly time: number;
}

/** A dataset or a table in the file: all of it, or one of its blocks. */
export interface StoredBlock {
  readonly group: string;
  /** What it is stored as. A block that has always been empty has none. */
  kind?: Leaf["kind"];
  /** The kind of data that it takes, or "mixed" for any dataset. It is open while a file has only empty steps. */
  takes?: Leaf["kind"] | "mixed";
  /** The number of partitions of a mesh. VTK misreads a file in which that changes. */
  parts: number;
}

export interface StoredArray {
  readonly name: string;
  /** The name of its dataset. */
  readonly link: string;
  readonly type: ValueType;
  readonly components: number;
  readonly roles: readonly Role[];
  readonly componentNames?: readonly string[];
}

/** What was last stored somewhere, and where, so that a step that has the same can point there. */
export interface Latest {
  readonly digest: string;
  readonly offsets: readonly number[];
}

export interface Contents extends Documents {
  /** By their paths in the assembly. A file that has none has one block, under the empty path. */
  readonly blocks: Record<string, StoredBlock>;
  /** By the path of their group. */
  readonly arrays: Record<string, StoredArray[]>;
  readonly latest: Record<string, Latest>;
  /** By the path of a group of arrays, the most rows of any step. By that of an array, the blank rows that it has. */
  readonly ranges: Record<string, readonly [start: number, rows: number]>;
}

export type SeriesFile = RevisedFile<Moment, Contents>;

/** Runs `work` on the file at `path`, once all from `step` on is dropped from it. */
export function withFileBefore(path: string, step: number, work: (file: SeriesFile) => void): void {
  const file: SeriesFile = new RevisedFile(path, () => ({
    entries: {},
    blocks: {},
    arrays: {},
    latest: {},
    ranges: {},
  }));
  try {
    file.open();
    file.revert((moment) => moment.step >= step);
    work(file);
  } finally {
    file.close();
  }
}
