// Holds pipelines against a runtime. No script is loaded.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { removeSync } from "fs-extra/esm";
import { CatalyzeError, isCatalyzeError, type Place, quote } from "../../core/diagnostics/problem.ts";
import type { Parameters } from "../../core/pipeline/parameters.ts";
import { matchName } from "../../core/pipeline/property.ts";
import type { Job } from "../job.ts";
import type { Named } from "../manifest/edition.ts";
import { explainMissingName, loadRuntime, type RuntimeModule } from "../replay/runtime.ts";
import { typesOfFile } from "../select/pipelines.ts";
import { impliedBy } from "../select/script-features.ts";
import { readScript } from "../select/scripts.ts";
import { isCode } from "../tree/relative.ts";
import { type Given, reviewPipeline } from "./review.ts";

function missing(name: string, place: Place): CatalyzeError {
  return new CatalyzeError(`This runtime has no ${quote(name)}.`, { place, missingName: name });
}

/** Says whether it could check all of the file. */
function checkFile(file: string, runtime: RuntimeModule, { warn }: Job, parameters?: Parameters): boolean {
  const processor = new runtime.Processor({ strict: true, live: false, onWarning: warn });
  try {
    processor.addPipeline(file, { parameters });
    return true;
  } catch (error) {
    if (!isCatalyzeError(error) || !/^The parameter .* has no value/.test(error.reason)) throw error;
    for (const { name, place } of typesOfFile(file)) {
      if (!matchName(name, Object.keys(runtime))) throw missing(name, place);
    }
    warn(
      new CatalyzeError(`${error.reason} So only the types of the nodes are checked.`, {
        place: error.details.place,
      }),
    );
    return false;
  }
}

async function checkScript(file: string, runtime: RuntimeModule, job: Job): Promise<void> {
  const script = readScript(file, job);
  const imported = script.imports.map(({ path, place }) => ({ name: path[0], place }));
  const lacking = [...imported, ...(await impliedBy(script))].find(({ name }) => !(name in runtime));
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

/** What a pipeline file needs and a runtime lacks, if that is all that is wrong so far. */
export function missingFrom(runtime: RuntimeModule, file: string, job: Job): Named | undefined {
  try {
    checkFile(file, runtime, job);
    return undefined;
  } catch (error) {
    if (!isCatalyzeError(error) || error.details.missingName === undefined) throw error;
    return { name: error.details.missingName, place: error.details.place ?? { file } };
  }
}

/** Loads a bundle that has no folder yet. */
export async function loadBundle(code: string): Promise<RuntimeModule> {
  const folder = mkdtempSync(join(tmpdir(), "catalyze-"));
  try {
    writeFileSync(join(folder, "index.mjs"), code);
    return await loadRuntime(folder);
  } finally {
    removeSync(folder);
  }
}
