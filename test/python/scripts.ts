// Converts the scripts of these tests, each of which follows one line of imports and one of its channel.
import { join } from "node:path";
import { convertScript } from "../../cli/replay/paraview.ts";
import { algorithmsOf } from "../../cli/replay/runtime.ts";
import * as runtime from "../../core/index.ts";
import { loadNodes } from "../../core/pipeline/load.ts";
import { scratch } from "../support/scratch.ts";

export const HEAD = `from paraview.simple import *; from paraview import catalyst
grid = TrivialProducer(registrationName="grid")`;

/** What ParaView puts at the top of an export. It shares the first line, so that the others keep their numbers. */
export const exportedBy = (version) => `# generated using paraview version ${version}.0
from paraview.simple import *; grid = XMLImageDataReader(registrationName="grid", FileName=["/gone.vti"])`;

/** The nodes, once the loader has accepted them, and each warning as "line: reason". `body` starts on line 3. */
export function convert(body, { head = HEAD, files = {}, ...options } = {}) {
  const file = join(scratch({ "script.py": `${head}\n${body.replace(/^\n/, "")}`, ...files }), "script.py");
  const algorithms = algorithmsOf(runtime);
  const parameters = { outputDirectory: ".", ...options.parameters };
  const converted = convertScript(file, { algorithms, ...options, parameters });
  loadNodes(converted, { algorithms });
  const warnings = converted.warnings.map(({ reason, details }) => `${details.place.line}: ${reason}`);
  return { nodes: converted.value.nodes, warnings };
}
