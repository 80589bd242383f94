// Tells the kinds of pipeline apart.

import { CatalyzeError, describeValue } from "../diagnostics/problem.ts";
import { isNode, isScheduled, type PipelineNode } from "../pipeline/declaration.ts";
import type { Runtime } from "../pipeline/execute.ts";
import { type LoadOptions, loadNodes, type PipelineDefinition } from "../pipeline/load.ts";
import { settleParameters } from "../pipeline/parameters.ts";
import { isRecord, type JsonDocument, parseJson } from "../text/json.ts";
import { readJsonFile } from "../text/json-file.ts";
import { graphPipeline } from "./graph.ts";
import type { ParaViewScriptsFeature } from "./paraview-types.ts";
import { checkOutputs, type Pipeline } from "./pipeline.ts";
import type { Script, ScriptsFeature } from "./script-types.ts";

/** A pipeline file's path, its JSON text or its content; the path of a ParaView script; writers made in code; or a script. */
export type PipelineSource = string | PipelineDefinition | PipelineNode | readonly PipelineNode[] | Script;

export interface OpenOptions extends LoadOptions {
  /** The script module that the source came from. */
  readonly file?: string;
}

export const isParaViewScript = (file: string): boolean => /\.py$/i.test(file);

/** What it takes to read a pipeline. */
type Reader = Pick<Runtime, "communicator" | "feature" | "warn">;

/** Collective, since only the first rank converts a script of ParaView's. */
export function readDocument(source: string, options: LoadOptions, runtime: Reader): JsonDocument {
  if (/^\s*\{/.test(source)) return parseJson(source, "pipeline");
  if (isParaViewScript(source))
    return runtime.feature<ParaViewScriptsFeature>("ParaViewScripts", source).read(source, options, runtime);
  if (!/\.[cm]?js$/i.test(source)) return readJsonFile(source);
  throw new CatalyzeError("This is a script, not a pipeline file.", {
    place: { file: source },
    remedy: "Add it with await addScript().",
  });
}

/** The writers of a pipeline, and its nodes that accumulate. */
export function writersOf(source: unknown, options: OpenOptions, runtime: Reader): PipelineNode[] {
  const place = options.file ? { file: options.file } : undefined;
  if (typeof source === "string" || (isRecord(source) && "nodes" in source)) {
    const document =
      typeof source === "string"
        ? readDocument(source, options, runtime)
        : { value: source, placeOf: undefined };
    const writers = loadNodes(document, options).filter(isScheduled);
    if (writers.length === 0) {
      const details = { place: document.placeOf?.([]) ?? place, remedy: "Add a node such as XMLWriter." };
      runtime.warn(new CatalyzeError("This pipeline writes nothing, so it never runs.", details));
    }
    return writers;
  }
  const nodes = [source].flat();
  if (!nodes.every(isScheduled)) {
    const stray = nodes.find((node) => !isScheduled(node));
    const found = isNode(stray) ? `${stray.id} is not a writer` : `it is ${describeValue(stray)}`;
    const remedy = 'Give writers, an object with "nodes", or a script with a function "coProcess".';
    throw new CatalyzeError(`This is not a pipeline: ${found}.`, { place, remedy });
  }
  // Nodes made in code declare no parameters, so any that is given is refused.
  settleParameters({}, options.parameters ?? {});
  return nodes;
}

export function openPipeline(source: unknown, options: OpenOptions, runtime: Runtime): Pipeline {
  if (isRecord(source) && typeof source.coProcess === "function") {
    return runtime
      .feature<ScriptsFeature>("Scripts", "A script")
      .open(source as unknown as Script, options.parameters ?? {}, options.file, runtime);
  }
  const roots = writersOf(source, options, runtime);
  checkOutputs(roots, runtime);
  const pipeline = graphPipeline(roots, runtime);
  const [mistake] = options.inputs ? pipeline.checkInputs(options.inputs) : [];
  if (!mistake) return pipeline;
  pipeline.retire?.();
  throw mistake;
}
