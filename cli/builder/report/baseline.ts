import { CatalyzeError, quote, type ValuePath } from "../../../core/diagnostics/problem.ts";
import { isRecord } from "../../../core/text/json.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import { MEASURES } from "../manifest/measures.ts";
import { MAP_LINK } from "../targets/bundle/source-map.ts";
import type { BuildIdentity, DroppedFile, Sizes } from "../targets/measurement.ts";
import { REPORT_FORMAT } from "./report.ts";

/** The report of a tree of 100,000 files takes about 10 MB. */
export const MAX_REPORT_BYTES = 100_000_000;

/** What a comparison needs of an earlier report. */
export interface Baseline {
  readonly file: string;
  readonly editions?: readonly string[];
  readonly build?: BuildIdentity;
  readonly size: Sizes;
  readonly files: readonly DroppedFile[];
  /** The paths of the files that it left out. */
  readonly dropped: readonly string[];
}

function isByteCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && Number(value) >= 0;
}

function texts(list: unknown): string[] | undefined {
  return Array.isArray(list) ? list.filter((item) => typeof item === "string") : undefined;
}

function identityIn(build: unknown): BuildIdentity | undefined {
  if (!isRecord(build)) return undefined;
  const [tree, platform] = [build.tree, build.platform].map((item) =>
    typeof item === "string" ? item : undefined,
  );
  return { tree, platform, external: texts(build.external) };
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
  // A bundle whose report has no "build" was made before bundles ended in a link to their source map. That line is no growth.
  const link =
    value.build === undefined && Array.isArray(value.dropped) && "minified" in sizes ? MAP_LINK.length : 0;
  const size = MEASURES.filter((measure) => measure in sizes).map((measure) => {
    if (isByteCount(sizes[measure])) return [measure, sizes[measure] + link];
    throw fault(`${quote(measure)} is not a number of bytes`, ["size", measure]);
  });
  if (!Array.isArray(files)) throw fault('it has no list of "files"', ["files"]);
  const rows = files.map((row: unknown, index) => {
    if (isRecord(row) && typeof row.path === "string" && isByteCount(row.bytes)) {
      return { path: row.path, bytes: row.bytes };
    }
    throw fault('this file lacks its "path" or its "bytes"', ["files", index]);
  });
  const dropped = texts([value.dropped].flat().map((row) => isRecord(row) && row.path)) ?? [];
  const [editions, build] = [texts(value.editions), identityIn(value.build)];
  return { file, editions, build, size: Object.fromEntries(size), files: rows, dropped };
}
