// Asks a runtime whether it accepts a pipeline file. Nothing is run.
import { mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { removeSync } from "fs-extra/esm";
import { isParaViewScript } from "../../../../core/coprocessing/open.ts";
import { CatalyzeError, isCatalyzeError, type Place, quote } from "../../../../core/diagnostics/problem.ts";
import type { Parameters } from "../../../../core/pipeline/parameters.ts";
import { matchName } from "../../../../core/pipeline/property.ts";
import { readJsonFile } from "../../../../core/text/json-file.ts";
import { CONVERTER } from "../../../replay/paraview.ts";
import { algorithmsOf, loadRuntime, type RuntimeModule } from "../../../replay/runtime.ts";
import type { Job } from "../../editions/job.ts";
import type { Named } from "../../manifest/edition.ts";
import { typesOfFile } from "../../select/pipelines.ts";
import { featuresOf, hasParameter, memberOf, possibleNodes } from "../../select/possible-nodes.ts";

export function missing(name: string, place: Place): CatalyzeError {
  return new CatalyzeError(`This runtime has no ${quote(name)}.`, { place, missingName: name });
}

/** Says whether it could check all of the file. */
export function checkFile(
  file: string,
  runtime: RuntimeModule,
  { warn }: Job,
  parameters?: Parameters,
): boolean {
  const processor = new runtime.Processor({ strict: true, live: false, onWarning: warn });
  try {
    processor.addPipeline(file, { parameters });
    return true;
  } catch (error) {
    if (!isCatalyzeError(error) || !/^The parameter .* has no value/.test(error.reason)) throw error;
    for (const { name, place } of typesOfFile(file)) {
      if (!hasParameter(name) && !matchName(name, Object.keys(runtime))) throw missing(name, place);
    }
    warn(
      new CatalyzeError(`${error.reason} So only the types of the nodes are checked.`, {
        place: error.details.place,
      }),
    );
    return false;
  }
}

/** A feature that the runtime lacks, and that a pipeline file needs for some values of its parameters. */
function missingForParameters(runtime: RuntimeModule, file: string): Named | undefined {
  const { value, placeOf } = readJsonFile(file);
  for (const node of possibleNodes(value, algorithmsOf(runtime))) {
    const isNameOpen = hasParameter(memberOf(memberOf(memberOf(value, "nodes"), node.id), "fileName"));
    const needed = [...featuresOf(node, 1).flat(), ...(isNameOpen ? ["NumberFormats"] : [])];
    const name = needed.find((feature) => !(feature in runtime));
    if (name) return { name, place: placeOf(["nodes", node.id], "key") };
  }
  return undefined;
}

/** What a pipeline file needs and a runtime lacks, if that is all that is wrong so far. */
export function missingFrom(runtime: RuntimeModule, file: string, job: Job): Named | undefined {
  try {
    checkFile(file, runtime, job, isParaViewScript(file) ? job.parameters : undefined);
    return isParaViewScript(file) ? undefined : missingForParameters(runtime, file);
  } catch (error) {
    if (!isCatalyzeError(error) || error.details.missingName === undefined) throw error;
    return { name: error.details.missingName, place: error.details.place ?? { file } };
  }
}

const leftOver: string[] = [];

function removeAtExit(folder: string): void {
  if (leftOver.push(folder) > 1) return;
  process.once("exit", () => {
    for (const own of leftOver) removeSync(own);
  });
}

/** Loads a bundle that has no folder yet. */
export async function loadBundle(code: string): Promise<RuntimeModule> {
  const folder = mkdtempSync(join(tmpdir(), "catalyze-"));
  let runtime: RuntimeModule | undefined;
  try {
    writeFileSync(join(folder, "index.mjs"), code);
    symlinkSync(CONVERTER, join(folder, "converter"), "junction");
    runtime = await loadRuntime(folder);
    return runtime;
  } finally {
    // Such a runtime looks beside itself whenever it is given a script.
    if (runtime && "ParaViewScripts" in runtime) removeAtExit(folder);
    else removeSync(folder);
  }
}
