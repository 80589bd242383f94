import { formatProblem } from "../../../core/diagnostics/problem.ts";
import { formatBytes, formatCount, formatGrowth, formatShare } from "../../wording/units.ts";
import type { Check, Verdict } from "./checks.ts";
import { measuresOf, titleOf } from "./report.ts";
import { suspects } from "./suspects.ts";

const FILES_SHOWN = 10;

export function formatLimit({ limit, basis }: Check): string {
  return formatBytes(limit) + (basis ? ` (${basis})` : "");
}

export function formatMargin({ limit, bytes, passed }: Check): string {
  return `${formatBytes(Math.abs(limit - bytes))} ${passed ? "to spare" : "over"}`;
}

/** The build's size beside the full build's, and its checks, for a terminal. */
export function formatSummary({ report, baseline, checks, objections, notes }: Verdict): string {
  const row = (name: string, kept: number, full: number, format: (value: number) => string) =>
    `  ${name.padEnd(8)} ${format(kept).padStart(9)} of ${format(full).padEnd(9)} ${formatShare(kept, full).padStart(6)}`;
  const sizes = measuresOf(report).map((measure) => {
    const [bytes, before] = [report.size[measure] ?? 0, baseline?.size[measure]];
    const growth = before === undefined ? "" : `   ${formatGrowth(bytes - before)} since the baseline`;
    return row(measure, bytes, report.full[measure] ?? 0, formatBytes) + growth;
  });
  const results = checks.map((check) => {
    const outcome = check.passed ? "passed" : "FAILED";
    return `  ${outcome}   ${check.measure} at most ${formatLimit(check)}: ${formatMargin(check)}`;
  });
  const files = row("files", report.files.length, report.files.length + report.dropped.length, formatCount);
  return [
    titleOf(report),
    ...sizes,
    files,
    ...Object.entries(report.beside ?? {}).map(
      ([name, bytes]) => `  ${name.padEnd(8)} ${formatBytes(bytes).padStart(9)} beside the bundle`,
    ),
    ...results,
    ...objections.map((text) => `  FAILED   ${text}`),
    ...notes.map((text) => `  note     ${text}`),
  ].join("\n");
}

/** Names each limit that was passed, what grew, and why it is in. */
export function formatFailure(verdict: Verdict): string {
  const failures = verdict.checks
    .filter(({ passed }) => !passed)
    .map((check) => {
      const size = `${formatBytes(check.bytes)}: ${formatMargin(check)}`;
      return formatProblem(
        `${check.origin} allows ${formatLimit(check)}, and the ${check.measure} size is ${size}.`,
        check,
      );
    });
  const { title, rows, rest } = suspects(verdict, FILES_SHOWN);
  const width = Math.max(...rows.map(({ path }) => path.length));
  if (failures.length === 0) return verdict.objections.join("\n");
  return [
    ...verdict.objections,
    ...failures,
    `  ${title}:`,
    ...rows.map(({ amount, path, reason }) => `  ${amount.padStart(10)}  ${path.padEnd(width)}  ${reason}`),
    ...(rest ? [`  ${"".padStart(10)}  and ${rest}`] : []),
  ].join("\n");
}
