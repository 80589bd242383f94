// All that the page knows, as one immutable value, and what follows from it.
import type {
  Breakpoint,
  Extract,
  Figures,
  NodeAddress,
  PipelineState,
  Problem,
  Status,
} from "../../../core/live/protocol.ts";
import type { PipelineDefinition } from "../../../core/pipeline/load.ts";
import type { Advice } from "../../inspect/advice/advise.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import {
  entryOf,
  filled,
  isSame,
  type Members,
  memberOf,
  type Nodes,
  nodeIn,
  nodesOf,
  parametersOf,
  putNodes,
} from "../../protocol/definition.ts";
import type { ServerMessage } from "../../protocol/messages.ts";
import { sourcesOf } from "../model/wiring.ts";

/** A node, an input of the simulation, or, with no `node`, a pipeline itself. */
export interface Selection extends Partial<NodeAddress> {
  /** The key that it had before it was renamed. Its form keeps that, and with it the focus. */
  readonly firstKey?: string;
}

/** What the user is looking at. An edit that adds, renames or removes nodes changes it too. */
export interface Viewing {
  readonly selected?: Selection;
  readonly shown: readonly NodeAddress[];
  /** How each node is drawn on this page, by key. */
  readonly looks: ReadonlyMap<string, Members>;
}

export type Change = (definition: PipelineDefinition) => PipelineDefinition;

export interface Pending {
  readonly pipeline: number;
  /** Gives the same result when applied twice, since the status may bring the result before the verdict. */
  readonly change: Change;
}

/** A node as the user left it, which the simulation refused. Further edits of that node start from here. */
export interface Draft {
  readonly pipeline: number;
  readonly id: string;
  readonly node: Members;
  readonly problem: Problem;
  /** The keys of the field that was changed last. */
  readonly field?: readonly string[];
}

/** What undo or redo goes back to. */
export interface Memento {
  readonly pipeline: number;
  readonly definition: PipelineDefinition;
  readonly viewing?: Viewing;
}

export interface Notice extends Problem {
  readonly isError: boolean;
}

/** What lasts only as long as one simulation. */
export interface Run extends Viewing {
  readonly status?: Status;
  /** What the user has asked for, until a status shows it. A simulation hears only between its steps. */
  readonly isPausing: boolean;
  readonly nextBreakpoints?: readonly Breakpoint[];
  /** Those whose figures are wanted once. */
  readonly asked: readonly NodeAddress[];
  readonly extracts: ReadonlyMap<string, Extract>;
  readonly pending: readonly Pending[];
  readonly drafts: readonly Draft[];
  readonly past: readonly Memento[];
  readonly future: readonly Memento[];
  /** What each pipeline's file holds, where that is known. */
  readonly saved: ReadonlyMap<number, PipelineDefinition>;
  readonly advice: ReadonlyMap<number, readonly Advice[]>;
}

export interface State extends Run {
  readonly link: "connecting" | "open" | "closed";
  readonly welcome?: Message<"welcome">;
  readonly simulation?: Message<"simulation">;
  readonly notice?: Notice;
  /** Pipelines that had unsaved changes when the next simulation took their place. */
  readonly leftBehind: readonly PipelineState[];
}

type Message<Type> = ServerMessage & { readonly type: Type };

export const NEW_RUN: Run = {
  status: undefined,
  isPausing: false,
  nextBreakpoints: undefined,
  selected: undefined,
  shown: [],
  looks: new Map(),
  asked: [],
  extracts: new Map(),
  pending: [],
  drafts: [],
  past: [],
  future: [],
  saved: new Map(),
  advice: new Map(),
};

export const keyOf = ({ pipeline, node }: Selection): string => JSON.stringify([pipeline, node]);

export function isAmong(address: Selection, addresses: readonly Selection[]): boolean {
  return addresses.some(({ pipeline, node }) => pipeline === address.pipeline && node === address.node);
}

export function except(addresses: readonly NodeAddress[], address: Selection): NodeAddress[] {
  return addresses.filter((other) => !isAmong(other, [address]));
}

export function withEntry<Key, Value>(map: ReadonlyMap<Key, Value>, key: Key, value: Value): Map<Key, Value> {
  return new Map(map).set(key, value);
}

export const isAttached = (state: State): boolean =>
  state.link === "open" && state.simulation?.state === "attached" && state.status !== undefined;

export const isEditing = (state: State): boolean => state.welcome?.mode === "edit";

const OWN_ALGORITHM = {
  module: "",
  description: "From the runtime's own edition, so the page has no help or advice for it.",
  lacks: [],
};

/** The shipped algorithms, and those that the simulation has described. */
export function catalogOf({ welcome, status }: State): readonly CatalogEntry[] {
  const own = status?.described?.map((outline) => ({ ...outline, ...OWN_ALGORITHM }));
  return [...(welcome?.catalog ?? []), ...(own ?? [])];
}

export function pipelineOf(state: State, id: number | undefined): PipelineState | undefined {
  return state.status?.pipelines.find((pipeline) => pipeline.id === id);
}

/** The selected pipeline if it can be edited, or else the first that can. */
export function currentPipeline(state: State): PipelineState | undefined {
  const candidates = [pipelineOf(state, state.selected?.pipeline), ...(state.status?.pipelines ?? [])];
  return candidates.find((pipeline) => pipeline?.definition);
}

/** A pipeline as the user sees it: with its drafts, and the edits that are under way. */
export function definitionOf(state: State, pipeline: number | undefined): PipelineDefinition | undefined {
  const accepted = pipelineOf(state, pipeline)?.definition;
  if (!accepted) return undefined;
  return state.pending
    .filter((edit) => edit.pipeline === pipeline)
    .reduce((definition, { change }) => change(definition), putNodes(accepted, draftsIn(state, pipeline)));
}

function draftsIn(state: State, pipeline: number | undefined): Nodes {
  const drafts = state.drafts.filter((draft) => draft.pipeline === pipeline);
  return Object.fromEntries(drafts.map(({ id, node }) => [id, node]));
}

export function draftAt(state: State, { pipeline, node }: Selection): Draft | undefined {
  return state.drafts.find((draft) => draft.pipeline === pipeline && draft.id === node);
}

/** Of a pipeline that cannot be edited, only types and inputs are known. */
function filledNodes(state: State, pipeline: number | undefined): Nodes {
  const definition = definitionOf(state, pipeline);
  if (definition) {
    const parameters = parametersOf(definition);
    const entries = Object.entries(nodesOf(definition));
    return Object.fromEntries(entries.map(([id, node]) => [id, filled(node, parameters)]));
  }
  const known = pipelineOf(state, pipeline)?.nodes ?? [];
  return Object.fromEntries(known.map(({ id, type, inputs }) => [id, { type, input: inputs }]));
}

/** Every row and every layer asks for these. */
const knownNodes = new WeakMap<State, Map<number | undefined, Nodes>>();

/** A pipeline's nodes, with their parameters filled in. */
export function nodesIn(state: State, pipeline: number | undefined): Nodes {
  const known = knownNodes.get(state) ?? new Map<number | undefined, Nodes>();
  const nodes = known.get(pipeline) ?? filledNodes(state, pipeline);
  knownNodes.set(state, known.set(pipeline, nodes));
  return nodes;
}

export function nodeAt(state: State, { pipeline, node }: Selection): Members | undefined {
  return node === undefined ? undefined : nodeIn(nodesIn(state, pipeline), node);
}

export function entryAt(state: State, address: Selection): CatalogEntry | undefined {
  return entryOf(catalogOf(state), memberOf(nodeAt(state, address), "type"));
}

/** What a name means to the nodes of a pipeline: one of them, or else an input of the simulation. */
export function addressOf(state: State, pipeline: number | undefined, node: string): NodeAddress {
  return nodeAt(state, { pipeline, node }) ? { pipeline, node } : { node };
}

export function inputOf(state: State, address: Selection): NodeAddress | undefined {
  const [source] = sourcesOf(nodeAt(state, address) ?? {});
  return source === undefined ? undefined : addressOf(state, address.pipeline, source);
}

export function figuresAt(state: State, address: Selection | undefined): Figures | undefined {
  return address && state.extracts.get(keyOf(address))?.figures;
}

/** Whether the simulation has it, and not only this page. */
export function isRunning(state: State, { pipeline, node }: NodeAddress): boolean {
  if (pipeline === undefined) return state.status?.inputs.includes(node) ?? false;
  return pipelineOf(state, pipeline)?.nodes.some(({ id }) => id === node) ?? false;
}

export function isUnsaved(state: State, pipeline: PipelineState): boolean {
  return state.saved.has(pipeline.id) && !isSame(pipeline.definition, state.saved.get(pipeline.id));
}

export function unsavedPipelines(state: State): PipelineState[] {
  return state.status?.pipelines.filter((pipeline) => isUnsaved(state, pipeline)) ?? [];
}

export const hasUnsaved = (state: State): boolean => unsavedPipelines(state).length > 0;

/** Those with unsaved changes, or else the current one. */
export function pipelinesToSave(state: State): PipelineState[] {
  const unsaved = unsavedPipelines(state);
  return unsaved.length > 0 ? unsaved : [currentPipeline(state) ?? []].flat();
}

/** A node's extract, unless the pipeline has been edited since. */
export function freshExtractAt(state: State, address: Selection): Extract | undefined {
  const extract = state.extracts.get(keyOf(address));
  const revision = pipelineOf(state, address.pipeline)?.revision ?? 0;
  return extract && extract.revision >= revision ? extract : undefined;
}
