// The results of several builds as one table, for a terminal and for a pull request.
import type { Verdict } from "../../builder/report/checks.ts";
import { code, fileBlocks, table } from "../../builder/report/markdown.ts";
import { measuresOf } from "../../builder/report/report.ts";
import { formatMargin } from "../../builder/report/summary.ts";
import { counted, formatBytes, formatGrowth, formatShare } from "../../wording/units.ts";

export interface Results {
  readonly builds: readonly { readonly name: string; readonly verdict: Verdict }[];
  /** The commit that they are compared with, as the user named it. */
  readonly against?: string;
  /** The builds that only that commit lists. */
  readonly removed: readonly string[];
}

function growthOf({ report, baseline }: Verdict): string {
  const [measure] = measuresOf(report);
  const before = baseline?.size[measure];
  if (before === undefined) return "no baseline";
  const growth = (report.size[measure] ?? 0) - before;
  return growth === 0
    ? "0 B"
    : `${formatGrowth(growth)} (${growth > 0 ? "+" : ""}${formatShare(growth, before)})`;
}

/** The size, the gzipped size, the growth, and the limit with the least room. */
function cellsOf(verdict: Verdict, { against }: Results): string[] {
  const { report, checks } = verdict;
  const [tightest] = checks.toSorted((a, b) => a.limit - a.bytes - (b.limit - b.bytes));
  const [measure] = measuresOf(report);
  const limit =
    tightest && `${tightest.measure === measure ? "" : `${tightest.measure} `}${formatBytes(tightest.limit)}`;
  return [
    formatBytes(report.size[measure] ?? 0),
    report.size.gzip === undefined ? "" : formatBytes(report.size.gzip),
    ...(against === undefined ? [] : [growthOf(verdict)]),
    limit ?? "none",
    tightest ? formatMargin(tightest) : "",
  ];
}

function headings({ against }: Results): string[] {
  return [
    "Build",
    ">Size",
    ">Gzip",
    ...(against === undefined ? [] : [">Growth"]),
    ">Limit",
    ">Margin",
    "Result",
  ];
}

function outcomeOf({ checks, passed }: Verdict): "unchecked" | "passed" | "FAILED" {
  return checks.length === 0 ? "unchecked" : passed ? "passed" : "FAILED";
}

function notesOf({ builds, removed, against }: Results): string[] {
  return [
    ...builds.flatMap(({ name, verdict }) => verdict.notes.map((note) => `${name}: ${note}`)),
    ...removed.map((name) => `${name}: ${against} lists it, and it is no longer checked.`),
  ];
}

export function formatTable(results: Results): string {
  const titles = headings(results);
  const rows = [
    titles.map((title) => title.replace(">", "")),
    ...results.builds.map(({ name, verdict }) => [name, ...cellsOf(verdict, results), outcomeOf(verdict)]),
  ];
  const widths = titles.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const padded = (cell: string, column: number) =>
    titles[column].startsWith(">") ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return [...rows.map((row) => row.map(padded).join("  ").trimEnd()), ...notesOf(results)].join("\n");
}

const MARKS = { unchecked: "unchecked", passed: "✅ passed", FAILED: "❌ **failed**" };

/** One comment. Only the builds that failed or changed list their files. */
export function formatComment(results: Results): string {
  const { builds, against } = results;
  const failed = builds.filter(({ verdict }) => !verdict.passed).length;
  const status =
    failed > 0 ? `❌ ${failed} of ${counted(builds.length, "build")} too large` : "✅ within every limit";
  const rows = builds.map(({ name, verdict }) => [
    code(name),
    ...cellsOf(verdict, results),
    MARKS[outcomeOf(verdict)],
  ]);
  const blocks = [
    `### Sizes${against === undefined ? "" : ` against ${code(against)}`}: ${status}`,
    table(headings(results), rows),
    ...notesOf(results).map((note) => `Note: ${code(note)}`),
    ...builds.flatMap(({ name, verdict }) =>
      verdict.passed && verdict.changes.length === 0 ? [] : fileBlocks(verdict, `${name}: `),
    ),
  ];
  return `${blocks.join("\n\n")}\n\n`;
}
