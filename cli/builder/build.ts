import { CatalyzeError } from "../../core/diagnostics/problem.ts";
import { typedOutput } from "../host/typed-path.ts";
import { type Job, type JobFlags, readJob } from "./editions/job.ts";
import { type Limits, type ReportFlags, readLimits } from "./report/checks.ts";
import { announce, publish } from "./report/publish.ts";
import type { Measurement } from "./targets/measurement.ts";

export interface BuildFlags extends JobFlags, ReportFlags {
  readonly output?: string;
  readonly tests?: boolean;
  readonly typecheck?: boolean;
  /** The path of a Node to put into the build, or `true` for the one that runs this. */
  readonly standalone?: string | true;
}

async function buildBundle(
  job: Job,
  { tests, typecheck, standalone }: BuildFlags,
  staging: string,
): Promise<Measurement> {
  const { makePlan } = await import("./targets/bundle/survey.ts");
  const plan = await makePlan(job);
  if (typecheck) (await import("./targets/bundle/typecheck.ts")).checkTypes(plan);
  const { writeBundle } = await import("./targets/bundle/output.ts");
  return writeBundle({ ...job, tests, standalone }, plan, staging);
}

async function buildCmake(
  job: Job,
  { tests = false, standalone }: BuildFlags,
  staging: string,
): Promise<Measurement> {
  if (standalone)
    throw new CatalyzeError("A CMake tree does not run on Node.", { remedy: "Leave out --standalone." });
  const { buildCmakeTree } = await import("./targets/cmake/build.ts");
  return buildCmakeTree({ ...job, tree: job.root.label, tests }, staging);
}

/** Builds a job into a folder, and holds it to its limits. Each target loads its own libraries, and only when it is used. */
export async function buildJob(job: Job, out: string, limits: Limits, flags: BuildFlags = {}) {
  const inputs = [job.root.label, ...job.editions.map(({ folder }) => folder), ...job.pipelines];
  if (typeof flags.standalone === "string") inputs.push(flags.standalone);
  const publication = { out, inputs, limits };
  const verdict = await publish(publication, (staging) =>
    (job.target === "cmake" ? buildCmake : buildBundle)(job, flags, staging),
  );
  return { verdict, publication };
}

/** The budget that binds a job and the limits of the flags. Where only pipelines are named, nobody expects a budget. */
export function limitsOf({ editions, pipelines }: Job, flags: JobFlags & ReportFlags): Limits {
  return readLimits(flags, flags.edition?.length ? editions : [], pipelines);
}

/** Builds what the flags ask for. */
export async function build(flags: BuildFlags, job: Job = readJob(flags)): Promise<void> {
  if (job.editions.length + job.pipelines.length === 0) {
    throw new CatalyzeError("There is nothing to build.", {
      remedy: "Name editions with -i, or pipelines with -p.",
    });
  }
  if (!flags.output)
    throw new CatalyzeError("The output folder is missing.", { remedy: "Add -o and a folder." });
  if (flags.standalone === "")
    throw new CatalyzeError("--standalone= names no file.", {
      remedy: "Give the path of a Node, or leave out the equals sign.",
    });
  const { verdict, publication } = await buildJob(
    job,
    typedOutput(flags.output),
    limitsOf(job, flags),
    flags,
  );
  announce(verdict, publication, flags);
}
