import { existsSync, statSync } from "node:fs";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { type Job, type JobFlags, readJob } from "../../builder/editions/job.ts";
import { assetsOf } from "../../builder/emit/copies.ts";
import { isManifest } from "../../builder/manifest/layer.ts";
import { readLimits } from "../../builder/report/checks.ts";
import { loadBundle } from "../../builder/targets/bundle/probe.ts";
import { bundleSelection } from "../../builder/targets/bundle/slim.ts";
import { makePlan } from "../../builder/targets/bundle/survey.ts";
import { selectFiles } from "../../builder/targets/cmake/select.ts";
import { typedPath } from "../../host/typed-path.ts";
import { loadRuntime } from "../../replay/runtime.ts";
import { checkPipeline } from "./pipelines.ts";
import { type GivenFlags, readGiven } from "./review.ts";

export interface CheckFlags extends JobFlags, GivenFlags {
  readonly runtime?: string;
  readonly typecheck?: boolean;
}

function isEdition(path: string): boolean {
  return isManifest(path) || (existsSync(path) ? statSync(path).isDirectory() : !/\.\w+$/.test(path));
}

/** Does all that a build does, but in memory. Gives the bundle, if the tree makes one. */
async function checkEditions(job: Job, typecheck: boolean): Promise<string | undefined> {
  readLimits({}, job.editions);
  if (job.target === "cmake") {
    selectFiles({ ...job, tree: job.root.label, tests: false });
    return undefined;
  }
  const plan = await makePlan(job);
  assetsOf(plan.tree.files, job.editions);
  if (typecheck) (await import("../../builder/targets/bundle/typecheck.ts")).checkTypes(plan);
  const { code, warnings } = await bundleSelection(plan);
  warnings.forEach(job.warn);
  return code;
}

/** Checks editions, and pipelines against the given runtime, or that of the editions, or the full one. */
export async function check(
  paths: readonly string[],
  flags: CheckFlags,
  words: readonly string[],
): Promise<void> {
  const edition = [...(flags.edition ?? []), ...paths.filter(isEdition)];
  const pipelines = [...(flags.pipeline ?? []), ...paths.filter((path) => !isEdition(path))].map(typedPath);
  if (pipelines.length === 0 && (flags.input || flags.set)) {
    throw new CatalyzeError("--input and --set need a pipeline.", { remedy: "Name it before them." });
  }
  if (edition.length + pipelines.length === 0) {
    throw new CatalyzeError("There is nothing to check.", {
      remedy: "Name editions with -i, or pipelines with -p.",
    });
  }
  // Pipelines add nothing here: the question is whether the editions suffice.
  const job = readJob({ ...flags, edition, pipeline: [] });
  const code = edition.length > 0 ? await checkEditions(job, flags.typecheck ?? false) : undefined;
  for (const { folder } of job.editions) console.log(`ok  ${folder}`);
  if (pipelines.length === 0) return;
  const runtime =
    code === undefined || flags.runtime ? await loadRuntime(flags.runtime) : await loadBundle(code);
  const given = readGiven(flags, words);
  for (const file of pipelines) {
    await checkPipeline(file, runtime, job, given);
    console.log(`ok  ${file}`);
  }
}
