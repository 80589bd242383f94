import { CatalyzeError } from "../../core/diagnostics/problem.ts";
import type { BuildFlags } from "../commands/build.ts";
import { type Job, readJob } from "../job.ts";
import { emptyEdition } from "../manifest/edition.ts";
import { publish } from "../report/publish.ts";
import type { Report } from "../report/report.ts";

async function buildBundle(job: Job, { tests, typecheck }: BuildFlags, staging: string): Promise<Report> {
  const { makePlan } = await import("./bundle/survey.ts");
  const plan = await makePlan(job);
  if (typecheck) (await import("../check/types.ts")).checkTypes(plan);
  const { writeBundle } = await import("./bundle/output.ts");
  return writeBundle({ ...job, tests }, plan, staging);
}

async function buildCmake(job: Job, { tests = false }: BuildFlags, staging: string): Promise<Report> {
  const { buildCmakeTree } = await import("./cmake/build.ts");
  return buildCmakeTree({ ...job, tree: job.root.label, tests }, staging);
}

/** Builds what the flags ask for. Each target loads its own libraries, and only when it is used. */
export async function build(flags: BuildFlags, job: Job = readJob(flags)): Promise<void> {
  const { root, editions, pipelines, target } = job;
  if (editions.length + pipelines.length === 0) {
    throw new CatalyzeError("There is nothing to build.", {
      remedy: "Name editions with -i, or pipelines with -p.",
    });
  }
  if (!flags.output)
    throw new CatalyzeError("The output folder is missing.", { remedy: "Add -o and a folder." });
  const inputs = [root.label, ...editions.map(({ folder }) => folder), ...pipelines];
  // A budget is for the editions alone, and a pipeline adds to them.
  const layers = [...editions, ...pipelines.map(emptyEdition)];
  await publish({ out: flags.output, inputs, editions: layers, flags }, (staging) =>
    (target === "cmake" ? buildCmake : buildBundle)(job, flags, staging),
  );
}
