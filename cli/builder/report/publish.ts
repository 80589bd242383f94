import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { fileProblem } from "../../../core/diagnostics/system.ts";
import { makeFolder } from "../../../core/io/output-file.ts";
import { writeOutputFolder } from "../disk/output-folder.ts";
import { contains, realPath } from "../disk/paths.ts";
import type { Edition } from "../manifest/edition.ts";
import type { Measurement } from "../targets/measurement.ts";
import { judge, type ReportFlags, readLimits, type Verdict } from "./checks.ts";
import { formatHtml } from "./html.ts";
import { formatJson } from "./json.ts";
import { formatMarkdown } from "./markdown.ts";
import { createReport } from "./report.ts";
import { formatFailure, formatSummary } from "./summary.ts";

export interface Publication {
  readonly out: string;
  /** The paths that the build reads, which `out` must not hold. */
  readonly inputs: readonly string[];
  readonly editions: readonly Edition[];
  readonly flags: ReportFlags;
}

function addReport(staging: string, name: string, text: string): void {
  if (existsSync(join(staging, name))) {
    throw new CatalyzeError(`An edition selects ${quote(name)}, a name that the report needs.`, {
      remedy: 'Name that file under "exclude".',
    });
  }
  writeFileSync(join(staging, name), text);
}

function jsonOf({ report, checks, baseline, changes }: Verdict): string {
  const results = checks.map(({ origin, measure, bytes, limit, passed }) => ({
    origin,
    measure,
    bytes,
    limit,
    passed,
  }));
  return formatJson({
    ...report,
    ...(checks.length > 0 && { checks: results }),
    ...(baseline && { changes }),
  });
}

function saveMarkdown(verdict: Verdict, file: string, flag: "w" | "a"): void {
  try {
    makeFolder(dirname(file));
    writeFileSync(file, formatMarkdown(verdict), { flag });
  } catch (error) {
    throw fileProblem(error, "write", file);
  }
}

/** Tells of a build wherever it was asked for, and fails if a check did. */
function announce(verdict: Verdict, flags: ReportFlags, remedy: string): void {
  process.stdout.write(flags.json ? jsonOf(verdict) : `${formatSummary(verdict)}\n`);
  if (flags.markdown) saveMarkdown(verdict, flags.markdown, "w");
  const stepSummary = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (stepSummary) saveMarkdown(verdict, stepSummary, "a");
  } catch (error) {
    // A container often inherits the variable without the file, and nobody asked for it by name.
    console.error(`warning: ${(error as Error).message}`);
  }
  if (!verdict.passed) throw new CatalyzeError(formatFailure(verdict), { remedy, failure: true });
}

/**
 * Has `build` fill the output folder, adds the reports, and holds the result to its limits.
 * An output that is too large is still written, for its report.html, unless it would replace the baseline:
 * the same command would then pass the second time.
 */
export async function publish(
  { out, inputs, editions, flags }: Publication,
  build: (staging: string) => Promise<Measurement>,
): Promise<void> {
  const limits = readLimits(flags, editions);
  const replacesBaseline = limits.baseline && contains(realPath(out), realPath(limits.baseline.file));
  const verdict = await writeOutputFolder(out, inputs, async (staging) => {
    const report = createReport(await build(staging));
    const verdict = judge(report, limits);
    if (replacesBaseline && !verdict.passed) {
      announce(
        verdict,
        flags,
        `${out} holds the baseline, so it is left as it was. Take something out, or raise the limit.`,
      );
    }
    const json = formatJson(report);
    addReport(staging, "report.json", json);
    addReport(staging, "report.html", formatHtml(report, json));
    return verdict;
  });
  announce(
    verdict,
    flags,
    `Take something out, or raise the limit. ${join(out, "report.html")} shows every file.`,
  );
}
