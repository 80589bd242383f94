// What the processor knows of the feature ParaViewScripts. It holds none of its code.
import type { Runtime } from "../pipeline/execute.ts";
import type { LoadOptions } from "../pipeline/load.ts";
import type { JsonDocument } from "../text/json.ts";

export interface ParaViewScriptsFeature {
  readonly feature: "ParaViewScripts";
  /** The pipeline file that a script stands for. Collective. */
  read(file: string, options: LoadOptions, runtime: Pick<Runtime, "communicator" | "warn">): JsonDocument;
}
