import { formatBytes, formatCount, formatGrowth, formatShare } from "../../wording/units.ts";
import type { Verdict } from "./checks.ts";
import { measuresOf, titleOf } from "./report.ts";
import { formatLimit, formatMargin } from "./summary.ts";
import { suspects } from "./suspects.ts";

const FILES_SHOWN = 20;

/** Names of files and editions are set as code, where nothing is markup, a link or a mention. */
export function code(text: string): string {
  const line = text.replace(/\p{Cc}/gu, " ");
  const fence = "`".repeat(1 + Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length)));
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + line + padding + fence;
}

/** A heading that starts with ">" is that of a column of numbers. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const titles = headings.map((heading) => heading.replace(">", ""));
  const rules = headings.map((heading) => (heading.startsWith(">") ? "--:" : "---"));
  return [titles, rules, ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replace(/\\*\|/g, "\\|")).join(" | ")} |`)
    .join("\n");
}

function sizeTable({ report, baseline }: Verdict): string {
  const row = (
    name: string,
    kept: number,
    full: number,
    before: number | undefined,
    format: typeof formatBytes,
  ) => [
    name,
    format(kept),
    format(full),
    formatShare(kept, full),
    ...(baseline ? [before === undefined ? "" : formatGrowth(kept - before, format)] : []),
  ];
  const { size, full, files, dropped } = report;
  return table(
    ["", ">This build", ">Full build", ">Share", ...(baseline ? [">Since the baseline"] : [])],
    [
      ...measuresOf(report).map((measure) =>
        row(measure, size[measure] ?? 0, full[measure] ?? 0, baseline?.size[measure], formatBytes),
      ),
      row("files", files.length, files.length + dropped.length, baseline?.files.length, formatCount),
    ],
  );
}

function checkTable({ checks }: Verdict): string {
  const rows = checks.map((check) => [
    code(check.origin),
    `${check.measure} at most ${formatLimit(check)}`,
    `${check.passed ? "✅ passed" : "❌ **failed**"}, ${formatMargin(check)}`,
  ]);
  return table(["Check", "Limit", "Result"], rows);
}

/** The files that changed most, or the largest. The table is folded unless a check failed. */
export function fileBlocks(verdict: Verdict, prefix = ""): string[] {
  const { title, rows, rest } = suspects(verdict, FILES_SHOWN);
  const files = rows.map(({ path, amount, reason }) => [code(path), amount, code(reason)]);
  return [
    `<details${verdict.passed ? "" : " open"}><summary>${prefix}${title}</summary>`,
    table(["File", ">Bytes", "Why it is in"], files),
    ...(rest ? [`And ${rest}.`] : []),
    "</details>",
  ];
}

/** The verdict for a pull request or a job's summary. */
export function formatMarkdown(verdict: Verdict): string {
  const blocks = [
    `### Size of ${code(titleOf(verdict.report))}`,
    sizeTable(verdict),
    ...Object.entries(verdict.report.beside ?? {}).map(
      ([name, bytes]) => `Beside the bundle, ${code(name)} takes ${formatBytes(bytes)}.`,
    ),
    ...(verdict.checks.length > 0 ? [checkTable(verdict)] : []),
    ...verdict.objections.map((text) => `❌ **failed**: ${code(text)}`),
    ...verdict.notes.map((text) => `Note: ${code(text)}`),
    ...fileBlocks(verdict),
  ];
  return `${blocks.join("\n\n")}\n\n`;
}
