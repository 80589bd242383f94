import { scriptPipeline } from "../coprocessing/script.ts";
import { importScript } from "../coprocessing/script-module.ts";
import type { ScriptsFeature } from "../coprocessing/script-types.ts";

/** Runs pipelines that are code, with their own `requestDataDescription` and `coProcess`. */
export const Scripts: ScriptsFeature = { feature: "Scripts", load: importScript, open: scriptPipeline };
