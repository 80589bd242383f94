// The lines of the pipeline tree: the simulation's inputs, then each pipeline with its nodes under their first inputs.
import type { PipelineState, Problem } from "../../../core/live/protocol.ts";
import { entryOf, memberOf } from "../../protocol/definition.ts";
import { KIND_NAMES } from "../model/offers.ts";
import { sourcesOf } from "../model/wiring.ts";
import {
  catalogOf,
  draftAt,
  figuresAt,
  freshExtractAt,
  isUnsaved,
  keyOf,
  nodesIn,
  pipelineOf,
  type Selection,
  type State,
} from "./state.ts";

export interface Row {
  readonly key: string;
  readonly address: Selection;
  readonly level: number;
  readonly name: string;
  readonly detail: string;
  /** The inputs that its place in the tree does not tell. */
  readonly reads?: readonly string[];
  readonly milliseconds?: number;
  readonly trouble?: Trouble;
  readonly isUnsaved?: boolean;
}

export interface Trouble extends Problem {
  readonly severity: "error" | "warning";
}

/** Why a node fails, and the advice on it. */
export function troublesAt(state: State, address: Selection): Trouble[] {
  const { pipeline, node } = address;
  const failure =
    pipelineOf(state, pipeline)?.nodes.find(({ id }) => id === node)?.problem ??
    freshExtractAt(state, address)?.problem;
  const advice = (pipeline === undefined ? [] : (state.advice.get(pipeline) ?? [])).filter(
    ({ id, severity }) => id === node && !(failure && severity === "error"),
  );
  return failure ? [{ ...failure, severity: "error" }, ...advice] : advice;
}

function nodeRows(state: State, { id: pipeline, nodes: running }: PipelineState): Row[] {
  const nodes = new Map(Object.entries(nodesIn(state, pipeline)));
  const costs = new Map(running.map(({ id, milliseconds }) => [id, milliseconds]));
  const hasOneInput = state.status?.inputs.length === 1;
  const parents = new Map([...nodes].map(([id, node]) => [id, sourcesOf(node)[0]]));
  const rows = new Map<string, Row>();

  function visit(node: string, level: number): void {
    if (rows.has(node)) return;
    const address = { pipeline, node };
    const given = nodes.get(node) ?? {};
    const type = memberOf(given, "type");
    const sources = sourcesOf(given);
    const isPlain = sources.length === 1 && (level > 2 || hasOneInput);
    const draft = draftAt(state, address);
    rows.set(node, {
      key: keyOf(address),
      address,
      level,
      name: node,
      detail: entryOf(catalogOf(state), type)?.name ?? String(type),
      reads: isPlain ? [] : sources,
      milliseconds: costs.get(node),
      trouble: draft ? { severity: "error", reason: "A change was refused." } : troublesAt(state, address)[0],
    });
    for (const [child, parent] of parents) if (parent === node) visit(child, level + 1);
  }

  for (const [id, parent] of parents) if (!nodes.has(parent)) visit(id, 2);
  // Drafts can form a circle, which has no root.
  for (const id of nodes.keys()) visit(id, 2);
  return [...rows.values()];
}

export function rowsOf(state: State): Row[] {
  const { inputs = [], pipelines = [] } = state.status ?? {};
  const inputRows = inputs.map((node): Row => {
    const kind = figuresAt(state, { node })?.kind;
    const [trouble] = troublesAt(state, { node });
    const detail = kind ? KIND_NAMES[kind] : "Input";
    return { key: keyOf({ node }), address: { node }, level: 1, name: node, detail, trouble };
  });
  const pipelineRows = pipelines.flatMap((pipeline): Row[] => {
    const address = { pipeline: pipeline.id };
    // The detail gives way first, so a long path keeps its file's name in sight.
    const [, folder = "", name] = /^(?:(.*)[/\\])?(.*)$/s.exec(pipeline.label) ?? [];
    const detail = pipeline.definition ? folder : "read only";
    const row = { key: keyOf(address), address, level: 1, name, detail };
    return [{ ...row, isUnsaved: isUnsaved(state, pipeline) }, ...nodeRows(state, pipeline)];
  });
  return [...inputRows, ...pipelineRows];
}
