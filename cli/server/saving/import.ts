// Writes the pipeline file that one of ParaView's scripts stands for.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { isParaViewScript } from "../../../core/coprocessing/open.ts";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { writeAtomically } from "../../../core/io/output-file.ts";
import { loadNodes } from "../../../core/pipeline/load.ts";
import type { Parameters } from "../../../core/pipeline/parameters.ts";
import { convertScript } from "../../replay/paraview.ts";
import { algorithmsOf, explainMissingName, loadRuntime } from "../../replay/runtime.ts";
import { formatJson, layoutOf } from "./layout.ts";

/** The text of the pipeline file, once the runtime has accepted it. Warnings and what the script prints go to standard error. */
export async function importedText(script: string, parameters: Parameters, built?: string): Promise<string> {
  if (!isParaViewScript(script)) {
    throw new CatalyzeError("This is not a Python script.", {
      place: { file: script },
      remedy: "Name a Catalyst script of ParaView's, which ends in .py.",
    });
  }
  const runtime = await loadRuntime(built);
  const algorithms = algorithmsOf(runtime);
  try {
    const converted = convertScript(script, { algorithms, parameters }, (text) => process.stderr.write(text));
    loadNodes(converted, { algorithms });
    for (const { message } of converted.warnings) console.error(`warning: ${message}`);
    if (Object.keys(converted.value.nodes).length === 0)
      console.error(`warning: ${script}  This script has no extractor, so its pipeline is empty.`);
    return `${formatJson(converted.value, layoutOf(""), "")}\n`;
  } catch (error) {
    throw await explainMissingName(error, runtime);
  }
}

/** An earlier import may have been edited since, so a file is replaced only with `force`. */
export function saveImported(text: string, path: string, force = false): void {
  if (isParaViewScript(path) || (existsSync(path) && !force)) {
    throw new CatalyzeError(
      isParaViewScript(path) ? "A pipeline file is JSON." : "This file exists already.",
      {
        place: { file: path },
        remedy: isParaViewScript(path)
          ? "Give -o a name that ends in .json."
          : "Name another, or add --force to replace it.",
      },
    );
  }
  writeAtomically(resolve(path), (output) => output.write(text));
}
