// Turns a pipeline file into checked nodes.

import { describeValue, inContext, isCatalyzeError, quote, refuse, under } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { isRecord, type JsonDocument } from "../text/json.ts";
import type { Declaration, PipelineNode, Upstream } from "./declaration.ts";
import { unknownInput } from "./executive.ts";
import { notInRuntime } from "./feature.ts";
import { mapTexts } from "./members.ts";
import { ownLine } from "./own-line.ts";
import { fillParameters, type Parameters, settleParameters } from "./parameters.ts";
import { keyIn, matchKeys, matchName } from "./property.ts";

const MAX_NODES = 1000;
const FORMAT_VERSION = 1;

/** What a pipeline file holds. */
export interface PipelineDefinition {
  readonly version?: number;
  readonly parameters?: Parameters;
  readonly nodes: Readonly<Record<string, { readonly type: string; readonly [property: string]: unknown }>>;
}

export interface LoadOptions {
  readonly algorithms: ReadonlyMap<string, Declaration>;
  readonly parameters?: Parameters;
  /** The simulation's inputs, if they are known yet. */
  readonly inputs?: readonly string[];
}

type Source = Pick<JsonDocument, "value"> & Partial<JsonDocument>;

function findAlgorithm(type: unknown, algorithms: LoadOptions["algorithms"]): Declaration {
  if (typeof type !== "string") {
    refuse(`This node's "type" is ${describeValue(type)}`, 'Name an algorithm, such as "type": "Contour"');
  }
  const found = algorithms.get(matchName(type, algorithms.keys()) ?? "");
  if (found) return found;
  throw notInRuntime(type, "", { remedy: didYouMean(type, algorithms.keys()) });
}

function nodeEntries(value: unknown, given: Parameters): Record<string, unknown> {
  const example = 'Write { "nodes": { "id": { "type": ... } } }';
  if (!isRecord(value)) refuse(`This is not a pipeline: it is ${describeValue(value)}`, example);
  const keys = matchKeys(value, ["nodes", "parameters", "version", "$schema"], "A pipeline", "key");
  const member = <T>(name: string, read: (member: unknown) => T): T => {
    const key = keys.get(name) ?? name;
    return under(key, () => read(value[key]));
  };
  member("version", (version = FORMAT_VERSION) => {
    if (version !== FORMAT_VERSION)
      refuse(
        `This runtime cannot read version ${quote(version)}, only ${FORMAT_VERSION}`,
        "Use a newer catalyze",
      );
  });
  const parameters = member("parameters", (declared = {}) => settleParameters(declared, given));
  return member("nodes", (nodes) => {
    if (!isRecord(nodes)) refuse(`"nodes" is ${describeValue(nodes)}, not an object`, example);
    const count = Object.keys(nodes).length;
    if (count > MAX_NODES) {
      refuse(
        `A pipeline cannot have more than ${MAX_NODES} nodes, and this has ${count}`,
        "Split it into several",
      );
    }
    return fillParameters(nodes, parameters) as Record<string, unknown>;
  });
}

function buildNodes({ value, placeOf }: Source, options: LoadOptions): PipelineNode[] {
  const entries = nodeEntries(value, options.parameters ?? {});
  const nodesKey = keyIn(value as object, "nodes");
  const built = new Map<string, PipelineNode>();

  /** The node or input that a name stands for. A node that is not built yet goes to `awaited`. */
  function sourceNamed(name: string, awaited: string[]): Upstream | undefined {
    if (Object.hasOwn(entries, name)) {
      if (!built.has(name)) awaited.push(name);
      return built.get(name);
    }
    if (!options.inputs || options.inputs.includes(name)) return name;
    throw unknownInput(name, [...options.inputs, ...Object.keys(entries)]);
  }

  /** Builds a node, or gives the id of one that must be built before it. */
  function build(id: string): string | undefined {
    const entry = entries[id];
    if (!isRecord(entry))
      refuse(`This node is ${describeValue(entry)}, not an object`, 'Write { "type": ..., "input": ... }');
    if (options.inputs?.includes(id) || id === "input")
      refuse(`${quote(id)} names an input of the simulation`, "Rename the node");
    const [typeKey, inputKey, whenKey] = ["type", "input", "whenInput"].map((key) => keyIn(entry, key));
    const { [typeKey]: type, [inputKey]: sources, ...properties } = entry;
    const declaration = under(typeKey, () => findAlgorithm(type, options.algorithms));
    const awaited: string[] = [];
    const link = (given: unknown): unknown => mapTexts(given, (name) => sourceNamed(name, awaited));
    const input = under(inputKey, () => link(sources));
    if (whenKey in properties) properties[whenKey] = under(whenKey, () => link(properties[whenKey]));
    if (awaited.length > 0) return awaited[0];
    built.set(id, {
      ...declaration.create(input, properties),
      id,
      place: placeOf?.([nodesKey, id], "key"),
    });
    return undefined;
  }

  /** Builds the last of `waiting`, or adds the node that it waits for. A list, since a long chain would overflow the stack. */
  function advance(id: string, waiting: string[]): void {
    const awaited = built.has(id) ? undefined : build(id);
    if (awaited === undefined) {
      waiting.pop();
    } else if (waiting.includes(awaited)) {
      const circle = [...waiting.slice(waiting.indexOf(awaited)), awaited];
      refuse(
        `These nodes form a circle: ${circle.map(quote).join(" reads ")}`,
        "Give one of them another input",
      );
    } else {
      waiting.push(awaited);
    }
  }

  for (const first of Object.keys(entries)) {
    const waiting = [first];
    while (waiting.length > 0) {
      const id = waiting[waiting.length - 1];
      under(nodesKey, () => under(id, () => advance(id, waiting)));
    }
  }
  return [...built.values()];
}

/** Every node of a pipeline, each after its inputs. An error gets the line of the value that it is about. */
export function loadNodes(document: Source, options: LoadOptions): PipelineNode[] {
  try {
    return buildNodes(document, options);
  } catch (error) {
    if (!isCatalyzeError(error)) {
      const line = typeof CATALYZE_OWN_FILES === "string" ? ownLine(error) : "";
      throw line ? inContext(error, `Checking the properties failed${line}: `) : error;
    }
    const { path = [], inKey } = error.details;
    const place = document.placeOf?.(path, inKey ? "key" : undefined);
    // A pipeline that came as an object has no lines, so the node's id must show the way.
    const [, id] = path;
    const prefix = !place && id !== undefined ? `Node ${quote(id)}: ` : "";
    throw inContext(error, prefix, { place });
  }
}
