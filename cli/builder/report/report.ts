import { byPath } from "../disk/by-path.ts";
import { MEASURES, type Measure } from "../manifest/measures.ts";
import type { Measurement } from "../targets/measurement.ts";

/**
 * Reports are stored as baselines for years. Adding a key keeps the format; changing what a key means raises it.
 */
export const REPORT_FORMAT = 1;

/** What `report.json` holds. */
export interface Report extends Measurement {
  readonly format: typeof REPORT_FORMAT;
}

/** A file whose bytes differ from the baseline's. A side on which it is not kept is absent. */
export interface Change {
  readonly path: string;
  /** Its path in the baseline, if it has moved. */
  readonly from?: string;
  readonly before?: number;
  readonly after?: number;
  readonly growth: number;
}

/** Puts keys and files in one order, so that the same build gives the same bytes. */
export function createReport({
  editions,
  build,
  narrowing,
  size,
  full,
  beside,
  files,
  dropped,
}: Measurement): Report {
  return {
    format: REPORT_FORMAT,
    editions,
    ...(build && { build }),
    ...(narrowing && { narrowing }),
    size,
    full,
    ...(beside && { beside }),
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
