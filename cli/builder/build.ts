import { CatalyzeError } from "../../core/diagnostics/problem.ts";
import { typedOutput } from "../host/typed-path.ts";
import { type Job, type JobFlags, readJob } from "./editions/job.ts";
import { emptyEdition } from "./manifest/edition.ts";
import type { ReportFlags } from "./report/checks.ts";
import { publish } from "./report/publish.ts";
import type { Measurement } from "./targets/measurement.ts";

export interface BuildFlags extends JobFlags, ReportFlags {
  readonly output?: string;
  readonly tests?: boolean;
  readonly typecheck?: boolean;
}

async function buildBundle(
  job: Job,
  { tests, typecheck }: BuildFlags,
  staging: string,
): Promise<Measurement> {
  const { makePlan } = await import("./targets/bundle/survey.ts");
  const plan = await makePlan(job);
  if (typecheck) (await import("./targets/bundle/typecheck.ts")).checkTypes(plan);
  const { writeBundle } = await import("./targets/bundle/output.ts");
  return writeBundle({ ...job, tests }, plan, staging);
}

async function buildCmake(job: Job, { tests = false }: BuildFlags, staging: string): Promise<Measurement> {
  const { buildCmakeTree } = await import("./targets/cmake/build.ts");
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
  await publish({ out: typedOutput(flags.output), inputs, editions: layers, flags }, (staging) =>
    (target === "cmake" ? buildCmake : buildBundle)(job, flags, staging),
  );
}
