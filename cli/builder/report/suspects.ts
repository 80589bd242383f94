import { counted, formatBytes, formatCount, formatGrowth } from "../../wording/units.ts";
import type { Verdict } from "./checks.ts";
import { reasonFor } from "./reasons.ts";

export interface FileRow {
  readonly path: string;
  readonly amount: string;
  readonly reason: string;
}

export function formatMinor({ files, growth }: Verdict["minorChanges"]): string {
  return `${counted(files, "file")} that changed by a few bytes, ${formatGrowth(growth)} in all`;
}

/** The files to look at first: those that changed most since the baseline, or else the largest. */
export function suspects({ report, changes, minorChanges }: Verdict, count: number) {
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
  const more = ranked.length - rows.length;
  const rest = [
    more > 0 && `${formatCount(more)} more`,
    minorChanges.files > 0 && formatMinor(minorChanges),
  ].filter(Boolean);
  return {
    title: changed ? "Changed since the baseline" : "Largest files",
    rows,
    /** Completes "and ...", if there are other files. */
    rest: rest.join(", and "),
  };
}
