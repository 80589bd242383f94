// What goes beside a runtime that takes ParaView's scripts: the converter, and the scripts of -p, converted.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CARRIED_FILE } from "../../../../core/conversion/carried.ts";
import { isParaViewScript } from "../../../../core/coprocessing/open.ts";
import { CONVERTER, convertScript } from "../../../replay/paraview.ts";
import { algorithmsOf } from "../../../replay/runtime.ts";
import type { Job } from "../../editions/job.ts";
import type { OutputFile } from "../../emit/copies.ts";
import type { Plan } from "./plan.ts";
import { loadBundle } from "./probe.ts";

const FEATURE_FILE = "conversion/paraview-scripts.ts";

/** `code` is the runtime's bundle. */
export async function converterFiles(job: Job, plan: Plan, code: string): Promise<[string, OutputFile][]> {
  if (!job.root.isDefault || !plan.selection.files.has(FEATURE_FILE)) return [];
  const files = readdirSync(CONVERTER, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".py"))
    .map((name): [string, string | Buffer] => [name, readFileSync(join(CONVERTER, name))]);
  const scripts = job.pipelines.filter(isParaViewScript);
  if (scripts.length > 0) {
    const options = { algorithms: algorithmsOf(await loadBundle(code)), parameters: job.parameters };
    const carried = scripts.map((script) => convertScript(script, options).carried);
    files.push([CARRIED_FILE, `${JSON.stringify(carried)}\n`]);
  }
  return files.map(([name, content]) => [`converter/${name}`, { content }]);
}
