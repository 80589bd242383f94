// `catalyze size`: makes every build of a list, and gives them one table and one status.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { CatalyzeError, inContext, isCatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { buildJob, limitsOf } from "../../builder/build.ts";
import { realPath } from "../../builder/disk/paths.ts";
import { readJob } from "../../builder/editions/job.ts";
import { manifestIn, shippedManifest } from "../../builder/manifest/layer.ts";
import { plainVerdict, saveMarkdown } from "../../builder/report/publish.ts";
import { formatFailure } from "../../builder/report/summary.ts";
import { typedOutput, typedPath } from "../../host/typed-path.ts";
import { Baselines, located } from "./baselines.ts";
import { findCommit } from "./commit.ts";
import { type ListedBuild, readSizeFile, type SizeFile } from "./size-file.ts";
import { formatComment, formatTable, type Results } from "./tables.ts";

export interface SizeFlags {
  readonly against?: string;
  readonly output?: string;
  readonly json?: boolean;
  readonly markdown?: string;
}

/** Makes an error tell which build it is about. */
async function within<Result>(
  { name, place }: ListedBuild,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw isCatalyzeError(error) ? inContext(error, `In the build ${quote(name)}: `, { place }) : error;
  }
}

function jobOf(build: ListedBuild, { folder }: SizeFile) {
  const pathOf = (written: string) =>
    relative(".", located(folder, written) ?? resolve(folder, written)) || ".";
  const shipped = (written: string) => (manifestIn(pathOf(written)) ? undefined : shippedManifest(written));
  const flags = {
    repo: build.repo && pathOf(build.repo),
    edition: build.editions.map((written) => shipped(written) ?? pathOf(written)),
    pipeline: build.pipelines.map(pathOf),
    platform: build.platform,
    grids: build.grids,
    exact: build.exact,
  };
  const job = readJob(flags);
  return { build, job, limits: limitsOf(job, flags) };
}

async function buildAll(file: SizeFile, { against, output }: SizeFlags, scratch: string): Promise<Results> {
  // All that can be wrong with the list is found before the slow work.
  const jobs = await Promise.all(file.builds.map((build) => within(build, () => jobOf(build, file))));
  const baselines =
    against === undefined ? undefined : new Baselines(file, findCommit(against, file.folder), scratch);
  const builds: Results["builds"][number][] = [];
  for (const { build, job, limits } of jobs) {
    const { baseline, absence } = baselines?.of(build) ?? {};
    const all = {
      size: [...limits.size, ...build.maxSize],
      growth: baseline ? build.maxGrowth : [],
      baseline,
      isSameBuild: true,
      notes: [...(limits.notes ?? []), ...(absence ? [absence] : [])],
    };
    const out = join(output ? typedOutput(output) : join(scratch, "builds"), build.name);
    builds.push({ name: build.name, verdict: (await within(build, () => buildJob(job, out, all))).verdict });
  }
  const removed = (baselines?.listed ?? [])
    .map(({ name }) => name)
    .filter((name) => !builds.some((build) => build.name === name));
  return { builds, against, removed };
}

function jsonOf({ builds, against, removed }: Results): string {
  const rows = builds.map(({ name, verdict }) => ({
    name,
    passed: verdict.passed,
    ...plainVerdict(verdict),
  }));
  return `${JSON.stringify({ passed: rows.every(({ passed }) => passed), against, removed, builds: rows })}\n`;
}

export async function checkSizes(path: string, flags: SizeFlags): Promise<void> {
  const file = readSizeFile(typedPath(path));
  const scratch = realPath(mkdtempSync(join(tmpdir(), "catalyze-size-")));
  const results = await buildAll(file, flags, scratch).finally(() =>
    rmSync(scratch, { recursive: true, force: true }),
  );
  process.stdout.write(flags.json ? jsonOf(results) : `${formatTable(results)}\n`);
  saveMarkdown(formatComment(results), flags.markdown);
  const failures = results.builds
    .filter(({ verdict }) => !verdict.passed)
    .map(({ name, verdict }) => `${name}\n${formatFailure(verdict)}`);
  if (failures.length === 0) return;
  const reports = flags.output
    ? `The report.html of each build under ${flags.output} shows every file.`
    : "With -o, each build keeps its report.html.";
  throw new CatalyzeError(failures.join("\n\n"), {
    remedy: `Take something out, or raise the limit. ${reports}`,
    failure: true,
  });
}
