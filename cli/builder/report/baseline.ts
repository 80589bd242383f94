import { CatalyzeError, quote, type ValuePath } from "../../../core/diagnostics/problem.ts";
import { isRecord } from "../../../core/text/json.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import { byPath } from "../disk/by-path.ts";
import { MEASURES } from "../manifest/measures.ts";
import type { DroppedFile, Sizes } from "../targets/measurement.ts";
import { REPORT_FORMAT, type Report } from "./report.ts";

/** The report of a tree of 100,000 files takes about 10 MB. */
export const MAX_REPORT_BYTES = 100_000_000;

/** What a comparison needs of an earlier report. */
export interface Baseline {
  readonly file: string;
  readonly size: Sizes;
  readonly files: readonly DroppedFile[];
}

/** A file whose bytes differ from the baseline's. A side on which it is not kept is absent. */
export interface Change {
  readonly path: string;
  readonly before?: number;
  readonly after?: number;
  readonly growth: number;
}

function isByteCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

export function readBaseline(file: string): Baseline {
  const { value, placeOf } = readJsonFile(file, MAX_REPORT_BYTES);
  const fault = (lack: string, path: ValuePath) =>
    new CatalyzeError(`This is not a size report: ${lack}.`, {
      place: placeOf(path),
      remedy: "Give --baseline the report.json of an earlier build.",
    });
  if (!isRecord(value) || !isRecord(value.size)) throw fault('it has no sizes under "size"', ["size"]);
  const { format = REPORT_FORMAT, size: sizes, files } = value;
  if (format !== REPORT_FORMAT) {
    throw new CatalyzeError(
      `This report has format ${quote(format)}, and this catalyze reads ${REPORT_FORMAT}.`,
      {
        place: placeOf(["format"]),
        remedy: "Update catalyze, or make the baseline again with this version.",
      },
    );
  }
  const size = MEASURES.filter((measure) => measure in sizes).map((measure) => {
    if (isByteCount(sizes[measure])) return [measure, sizes[measure]];
    throw fault(`${quote(measure)} is not a number of bytes`, ["size", measure]);
  });
  if (!Array.isArray(files)) throw fault('it has no list of "files"', ["files"]);
  const rows = files.map((row: unknown, index) => {
    if (isRecord(row) && typeof row.path === "string" && isByteCount(row.bytes)) {
      return { path: row.path, bytes: row.bytes };
    }
    throw fault('this file lacks its "path" or its "bytes"', ["files", index]);
  });
  return { file, size: Object.fromEntries(size), files: rows };
}

/** Every file that changed in size, came or went: the greatest growth first. */
export function changesSince(baseline: Baseline, report: Report): Change[] {
  const [earlier, later] = [baseline, report].map(
    ({ files }) => new Map(files.map(({ path, bytes }) => [path, bytes])),
  );
  return [...new Set([...earlier.keys(), ...later.keys()])]
    .map((path) => {
      const [before, after] = [earlier.get(path), later.get(path)];
      return { path, before, after, growth: (after ?? 0) - (before ?? 0) };
    })
    .filter(({ growth }) => growth !== 0)
    .sort((a, b) => b.growth - a.growth || byPath(a, b));
}
