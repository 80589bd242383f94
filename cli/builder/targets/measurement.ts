import type { Limits } from "../../../core/narrowing/refusals.ts";
import type { Measure } from "../manifest/measures.ts";

/** Bytes: `minified` and `gzip` for a JavaScript tree, `source` for a CMake tree. */
export type Sizes = { readonly [measure in Measure]?: number };

export interface DroppedFile {
  /** Relative to the source tree, with forward slashes. */
  readonly path: string;
  /** What the file adds to its minified bundle (the full one, if it was dropped), or its length in a CMake tree. */
  readonly bytes: number;
}

export interface KeptFile extends DroppedFile {
  /** One line that completes "It is in because it is ...": `imported by data/image.ts`. No absolute path. */
  readonly because: string;
  /** The kept file that brought this one in, if no manifest or pipeline asked for it. */
  readonly via?: string;
}

/** What a bundle was made from and for, beside its editions. Sizes compare only where these agree. */
export interface BuildIdentity {
  /** The name of the tree's package. */
  readonly tree?: string;
  readonly platform?: string;
  readonly external?: readonly string[];
}

/** A place where code is marked as being only for some cases. */
export interface GuardedCode {
  readonly path: string;
  readonly cases: readonly string[];
  /** Why it stays. Absent if it was left out. */
  readonly keptAs?: string;
}

/** What `--grids` and `--exact` did to a build. */
export interface Narrowing {
  /** The kinds that the simulation may hand over. Absent if it may hand over any. */
  readonly grids?: readonly string[];
  readonly exact: boolean;
  /** The minified bytes that the same selection has more without them. */
  readonly saved: number;
  /** The kinds that may come to each algorithm. */
  readonly kinds: Readonly<Record<string, readonly string[]>>;
  /** The values that the runtime refuses, by algorithm and property. */
  readonly choicesLeftOut: Limits["choices"];
  /** What else it refuses, such as "parameters". */
  readonly usesLeftOut: readonly string[];
  readonly filesLeftOut: readonly string[];
  /** The guards in the files that stay. */
  readonly guards: readonly GuardedCode[];
}

/** What a target says of the build that it has made. */
export interface Measurement {
  readonly editions: readonly string[];
  /** Absent for a CMake tree. */
  readonly build?: BuildIdentity;
  readonly narrowing?: Narrowing;
  readonly size: Sizes;
  /** The whole tree, measured the same way. */
  readonly full: Sizes;
  /** The bytes of what lies beside the bundle and counts in neither size, such as `node`. */
  readonly beside?: Readonly<Record<string, number>>;
  readonly files: readonly KeptFile[];
  readonly dropped: readonly DroppedFile[];
}
