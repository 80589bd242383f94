/**
 * Reports are stored as baselines for years. Adding a key keeps the format; changing what a key means raises it.
 */
export const REPORT_FORMAT = 1;

/** A bundle is measured as it is and compressed. A CMake tree has no bundle, so its files are added up. */
export const MEASURES = ["minified", "gzip", "source"] as const;
export type Measure = (typeof MEASURES)[number];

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

/** What `report.json` holds. */
export interface Report {
  readonly format: typeof REPORT_FORMAT;
  readonly editions: readonly string[];
  readonly size: Sizes;
  /** The whole tree, measured the same way. */
  readonly full: Sizes;
  readonly files: readonly KeptFile[];
  readonly dropped: readonly DroppedFile[];
}

/** Orders by code unit, which is the same in every locale. */
export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

/** Puts keys and files in one order, so that the same build gives the same bytes. */
export function createReport({ editions, size, full, files, dropped }: Omit<Report, "format">): Report {
  return {
    format: REPORT_FORMAT,
    editions,
    size,
    full,
    files: files.toSorted(byPath),
    dropped: dropped.toSorted(byPath),
  };
}

/** The measures that a report has. The first is the one that its files' bytes count in. */
export function measuresOf({ size }: Pick<Report, "size">): Measure[] {
  return MEASURES.filter((measure) => size[measure] !== undefined);
}

export function titleOf({ editions }: Pick<Report, "editions">): string {
  return editions.join(" + ") || "Pipelines";
}
