// Holds pipelines against a runtime. No script is loaded.
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import type { Job } from "../../builder/editions/job.ts";
import { impliedBy } from "../../builder/select/script-features.ts";
import { readScript } from "../../builder/select/scripts.ts";
import { checkFile, missing } from "../../builder/targets/bundle/probe.ts";
import { isCode } from "../../builder/tree/relative.ts";
import { explainMissingName, type RuntimeModule } from "../../replay/runtime.ts";
import { type Given, reviewPipeline } from "./review.ts";

async function checkScript(file: string, runtime: RuntimeModule, job: Job): Promise<void> {
  const script = readScript(file, job);
  const imported = script.imports.map(({ path, place }) => ({ name: path[0], place }));
  // A feature that comes with an algorithm is not exported.
  const has = (name: string): boolean =>
    name in runtime || runtime.Processor?.registry?.available.includes(name);
  const lacking = [...imported, ...(await impliedBy(script))].find(({ name }) => !has(name));
  if (lacking) throw missing(lacking.name, lacking.place);
}

export async function checkPipeline(
  file: string,
  runtime: RuntimeModule,
  job: Job,
  given: Given,
): Promise<void> {
  if (isCode(file) && given.sample) {
    throw new CatalyzeError("--input measures pipeline files, and this is a script.", {
      place: { file },
      remedy: "Time its nodes with `catalyze run --timings FILE`.",
    });
  }
  try {
    if (isCode(file)) await checkScript(file, runtime, job);
    else if (given.sample || checkFile(file, runtime, job, given.parameters))
      reviewPipeline(file, runtime, given, job.warn);
  } catch (error) {
    throw await explainMissingName(error, runtime);
  }
}
