import { measuresOf, type Report } from "./report.ts";
import { formatBytes, formatCount, formatShare } from "./units.ts";

/** The build's size beside the full build's, for a terminal. */
export function formatSummary(report: Report): string {
  const row = (name: string, kept: number, full: number, format: (value: number) => string) =>
    `  ${name.padEnd(8)} ${format(kept).padStart(9)} of ${format(full).padEnd(9)} ${formatShare(kept, full).padStart(6)}`;
  return [
    report.editions.join(" + "),
    ...measuresOf(report).map((measure) =>
      row(measure, report.size[measure] ?? 0, report.full[measure] ?? 0, formatBytes),
    ),
    row("files", report.files.length, report.files.length + report.dropped.length, formatCount),
  ].join("\n");
}
