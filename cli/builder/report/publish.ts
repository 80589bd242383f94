import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { fileProblem } from "../../../core/diagnostics/system.ts";
import { makeFolder } from "../../../core/io/output-file.ts";
import { typedOutput } from "../../host/typed-path.ts";
import { writeOutputFolder } from "../disk/output-folder.ts";
import { contains, realPath } from "../disk/paths.ts";
import type { Measurement } from "../targets/measurement.ts";
import { judge, type Limits, type ReportFlags, type Verdict } from "./checks.ts";
import { formatHtml } from "./html.ts";
import { formatJson } from "./json.ts";
import { formatMarkdown } from "./markdown.ts";
import { createReport } from "./report.ts";
import { formatFailure, formatSummary } from "./summary.ts";

export interface Publication {
  readonly out: string;
  /** The paths that the build reads, which `out` must not hold. */
  readonly inputs: readonly string[];
  readonly limits: Limits;
}

function addReport(staging: string, name: string, text: string): void {
  if (existsSync(join(staging, name))) {
    throw new CatalyzeError(`An edition selects ${quote(name)}, a name that the report needs.`, {
      remedy: 'Name that file under "exclude".',
    });
  }
  writeFileSync(join(staging, name), text);
}

/** A verdict for scripts: the report, with what was checked and what changed. */
export function plainVerdict({
  report,
  checks,
  baseline,
  objections,
  notes,
  changes,
  minorChanges,
}: Verdict): object {
  const results = checks.map(({ origin, measure, bytes, limit, passed }) => ({
    origin,
    measure,
    bytes,
    limit,
    passed,
  }));
  return {
    ...report,
    ...(checks.length > 0 && { checks: results }),
    ...(objections.length > 0 && { objections }),
    ...(notes.length > 0 && { notes }),
    ...(baseline && { changes, minorChanges }),
  };
}

function save(text: string, file: string, flag: "w" | "a"): void {
  try {
    makeFolder(dirname(file));
    writeFileSync(file, text, { flag });
  } catch (error) {
    throw fileProblem(error, "write", file);
  }
}

/** Writes Markdown to the file that the user named, and to the summary of a job on GitHub. */
export function saveMarkdown(text: string, file: string | undefined): void {
  if (file) save(text, typedOutput(file), "w");
  const stepSummary = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (stepSummary) save(text, stepSummary, "a");
  } catch (error) {
    // A container often inherits the variable without the file, and nobody asked for it by name.
    console.error(`warning: ${(error as Error).message}`);
  }
}

function holdsBaseline({ out, limits: { baseline } }: Publication): boolean {
  return baseline !== undefined && contains(realPath(out), realPath(baseline.file));
}

/** Tells of a build wherever it was asked for, and fails if a check did. */
export function announce(verdict: Verdict, publication: Publication, flags: ReportFlags): void {
  process.stdout.write(flags.json ? formatJson(plainVerdict(verdict)) : `${formatSummary(verdict)}\n`);
  saveMarkdown(formatMarkdown(verdict), flags.markdown);
  if (flags.json) for (const note of verdict.notes) console.error(`note: ${note}`);
  if (verdict.passed) return;
  const { out } = publication;
  const advice =
    verdict.objections.length > 0
      ? "Give --baseline a report of this build, or make a new baseline by building without it."
      : "Take something out, or raise the limit.";
  const remedy = holdsBaseline(publication)
    ? `${out} holds the baseline, so it is left as it was. ${advice}`
    : `${advice} ${join(out, "report.html")} shows every file.`;
  throw new CatalyzeError(formatFailure(verdict), { remedy, failure: true });
}

/**
 * Has `build` fill the output folder, adds the reports, and holds the result to its limits.
 * An output that is too large is still written, for its report.html, unless it would replace the baseline:
 * the same command would then pass the second time.
 */
export async function publish(
  publication: Publication,
  build: (staging: string) => Promise<Measurement>,
): Promise<Verdict> {
  let withheld: Verdict | undefined;
  try {
    return await writeOutputFolder(publication.out, publication.inputs, async (staging) => {
      const verdict = judge(createReport(await build(staging)), publication.limits);
      if (!verdict.passed && holdsBaseline(publication)) {
        withheld = verdict;
        throw new Error("The output would replace its baseline.");
      }
      const json = formatJson(verdict.report);
      addReport(staging, "report.json", json);
      addReport(staging, "report.html", formatHtml(verdict, json));
      return verdict;
    });
  } catch (error) {
    if (withheld) return withheld;
    throw error;
  }
}
