import { formatBytes, formatGrowth } from "../../wording/units.ts";
import type { Verdict } from "./checks.ts";
import { reasonFor } from "./reasons.ts";

export interface FileRow {
  readonly path: string;
  readonly amount: string;
  readonly reason: string;
}

/** The files to look at first: those that changed most since the baseline, or else the largest. */
export function suspects({ report, changes }: Verdict, count: number) {
  const files = new Map(report.files.map((file) => [file.path, file]));
  const changed = changes.length > 0;
  const ranked = changed
    ? changes.map(({ path, growth, before }) => ({ path, bytes: growth, isNew: before === undefined }))
    : report.files
        .map(({ path, bytes }) => ({ path, bytes, isNew: false }))
        .sort((a, b) => b.bytes - a.bytes);
  const rows = ranked.slice(0, count).map(
    ({ path, bytes, isNew }): FileRow => ({
      path,
      amount: (changed ? formatGrowth : formatBytes)(bytes),
      reason: (isNew ? "new, " : "") + reasonFor(path, files),
    }),
  );
  return {
    title: changed ? "Changed since the baseline" : "Largest files",
    rows,
    more: ranked.length - rows.length,
  };
}
