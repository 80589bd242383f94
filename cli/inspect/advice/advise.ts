// Advice on a pipeline's nodes. It reads no file and runs nothing, so an editor can ask for it on every change.
import type { Association } from "../../../core/data/attributes.ts";
import { type Place, quote, quoteAll } from "../../../core/diagnostics/problem.ts";
import {
  isNode,
  isScheduled,
  type MemoryClass,
  type PipelineNode,
  type Upstream,
  upstreamOf,
} from "../../../core/pipeline/declaration.ts";
import { inputsFirst } from "../../../core/pipeline/demand.ts";
import { describeNode } from "../../../core/pipeline/execute.ts";
import { formatBytes } from "../../wording/units.ts";
import { inferKinds, type Kinds } from "./kinds.ts";
import { assumedOnPoints, canPass, canSwap, type Locate } from "./orders.ts";

/** What was seen of an input, or of a node's output. */
export interface Observation {
  readonly kinds: Kinds;
  readonly arrays: readonly { readonly name: string; readonly association: Association }[];
  readonly cells: number;
  readonly ownBytes?: number;
  readonly sharedBytes?: number;
}

export interface Advice {
  /** An error will stop the node when it runs. */
  readonly severity: "error" | "warning";
  readonly id: string;
  readonly place?: Place;
  readonly reason: string;
  readonly remedy: string;
  /** For each way on from the node, the ids of its nodes in the better order. */
  readonly orders?: readonly (readonly string[])[];
}

interface Knowledge {
  kindsOf(source: Upstream): Kinds;
  seen(source: Upstream): Observation | undefined;
  readersOf(node: PipelineNode): readonly PipelineNode[];
  readonly locate: Locate;
}

const BY_COST: readonly MemoryClass[] = ["negligible", "attributes", "lower-dimension", "subset", "copy"];
const costOf = ({ declaration }: PipelineNode): number => BY_COST.indexOf(declaration.memory);
const idOf = (source: Upstream): string => (typeof source === "string" ? source : source.id);

/** The Catalyst User's Guide holds an extract to be worth its memory when it keeps a tenth of the cells or less. */
const WORTHWHILE_SHARE = 0.1;

function sourcesOf(node: PipelineNode): Upstream[] {
  const { whenInput } = node.properties;
  return isNode(whenInput) ? [...upstreamOf(node), whenInput] : upstreamOf(node);
}

/** The nodes that an output needs, each after its inputs. A pipeline with no output yet is taken whole. */
export function nodesInUse(nodes: readonly PipelineNode[]): PipelineNode[] {
  const writers = nodes.filter(isScheduled);
  const roots = writers.length > 0 ? writers.flatMap((writer) => [...sourcesOf(writer), writer]) : nodes;
  return [...inputsFirst(roots)].filter(isNode);
}

function wrongKinds(node: PipelineNode, { kindsOf }: Knowledge): Advice[] {
  return Object.entries(node.inputs).flatMap(([port, sources]) => {
    const { accepts } = node.declaration.ports[port];
    return sources.flatMap((source): Advice[] => {
      const kinds = kindsOf(source);
      if (!accepts || kinds.length === 0 || kinds.some((kind) => accepts.includes(kind))) return [];
      const wantsSurface = accepts.includes("polydata") && !kinds.includes("table");
      const reason = `${describeNode(node)} takes ${quoteAll(accepts)} data, but ${quote(idOf(source))} gives ${quoteAll(kinds)}.`;
      const remedy = wantsSurface ? "Put ExtractSurface before it." : "Give it another input.";
      return [{ severity: "error", id: node.id, place: node.place, reason, remedy }];
    });
  });
}

/** It stores a volume's cells one by one. A surface is small already. */
function storesCells(node: PipelineNode, { kindsOf }: Knowledge): boolean {
  const mayBeVolume = upstreamOf(node)
    .flatMap(kindsOf)
    .some((kind) => kind !== "polydata" && kind !== "table");
  return costOf(node) >= BY_COST.indexOf("subset") && kindsOf(node).includes("unstructured") && mayBeVolume;
}

/**
 * Every way on from the last node of `route`, up to a cheaper filter that could have run before the costly ones.
 * Nothing if any reader needs their result as it is, for then it must be made anyway.
 */
function routesFrom(route: readonly PipelineNode[], knowledge: Knowledge): PipelineNode[][] | undefined {
  const costly = route.filter((node) => storesCells(node, knowledge));
  const routes: PipelineNode[][] = [];
  for (const reader of knowledge.readersOf(route[route.length - 1])) {
    if (upstreamOf(reader).length > 1) return undefined;
    const longer = [...route, reader];
    const goesOn = storesCells(reader, knowledge) || costly.every((early) => canPass(early, reader));
    const reduces = costly.every(
      (early) => costOf(reader) < costOf(early) && canSwap(early, reader, knowledge.locate),
    );
    const found = (goesOn ? routesFrom(longer, knowledge) : undefined) ?? (reduces ? [longer] : undefined);
    if (!found) return undefined;
    routes.push(...found);
  }
  return routes.length > 0 ? routes : undefined;
}

function describeCost(node: PipelineNode, { kindsOf, seen }: Knowledge): string {
  const sources = upstreamOf(node);
  const [kind, ...others] = new Set(sources.flatMap(kindsOf));
  const what = { image: "an image", rectilinear: "a rectilinear grid", curvilinear: "a curvilinear grid" }[
    others.length === 0 ? (kind as string) : ""
  ];
  const inputBytes = sources
    .map(seen)
    .reduce((sum, each) => sum + (each?.ownBytes ?? 0) + (each?.sharedBytes ?? 0), 0);
  const ownBytes = seen(node)?.ownBytes;
  const size = ownBytes === undefined ? "" : ` (${formatBytes(ownBytes)}, from ${formatBytes(inputBytes)})`;
  return `${what ? `turns ${what}` : "copies its input's cells"} into an unstructured grid${size}`;
}

function adviceOn(routes: readonly PipelineNode[][], knowledge: Knowledge): Advice {
  const [node] = routes[0];
  const ends = routes.map((route) => route[route.length - 1]);
  const orders = routes.map((route, at) => {
    const moves = (each: PipelineNode): boolean => each !== ends[at] && storesCells(each, knowledge);
    return [...route.filter((each) => !moves(each)), ...route.filter(moves)].map(idOf);
  });
  const start = upstreamOf(node).length > 1 ? "each input" : quote(idOf(upstreamOf(node)[0]));
  const assumed = ends.flatMap((end) => assumedOnPoints(end, knowledge.locate) ?? []);
  const names = new Set(
    assumed.map(({ name }) => (name === undefined ? "the contoured array" : quote(name))),
  );
  const remedy = [
    `Reduce first${orders.length > 1 ? ", with a copy of each moved node in each branch" : ""}:`,
    ...orders.map((order) => `  ${[start, ...order.map(quote)].join(" -> ")}`),
    ...(ends.some((end) => knowledge.kindsOf(end).includes("polydata"))
      ? ["The surface then comes as an unstructured grid. ExtractSurface after it gives polydata again."]
      : []),
    ...Array.from(names, (name) => `This holds if ${name} is a point array; --input tells.`),
  ].join("\n");
  const reason = `${describeNode(node)} ${describeCost(node, knowledge)}, only for ${ends.map(describeNode).join(" and ")} to discard most of it.`;
  return { severity: "warning", id: node.id, place: node.place, reason, remedy, orders };
}

function isWorthwhile(node: PipelineNode, { seen }: Knowledge): boolean {
  const [after, before] = [node, upstreamOf(node)[0]].map((source) => seen(source)?.cells ?? Number.NaN);
  return after <= WORTHWHILE_SHARE * before;
}

function wastefulOrders(nodes: readonly PipelineNode[], knowledge: Knowledge): Advice[] {
  const covered = new Set<PipelineNode>();
  return nodes.flatMap((node) => {
    if (covered.has(node) || !storesCells(node, knowledge)) return [];
    const routes = routesFrom([node], knowledge);
    for (const each of routes?.flat() ?? []) covered.add(each);
    return routes && !isWorthwhile(node, knowledge) ? adviceOn(routes, knowledge) : [];
  });
}

/** Inputs of a kind that a node refuses, and orders that waste memory. `observed` goes by id or by input name. */
export function advise(
  pipeline: readonly PipelineNode[],
  observed: ReadonlyMap<string, Observation> = new Map(),
): Advice[] {
  const nodes = nodesInUse(pipeline);
  const readers = new Map<Upstream, PipelineNode[]>();
  for (const node of nodes) {
    for (const source of sourcesOf(node)) readers.set(source, [...(readers.get(source) ?? []), node]);
  }
  const seen = (source: Upstream): Observation | undefined => observed.get(idOf(source));
  const knowledge: Knowledge = {
    seen,
    kindsOf: inferKinds((source) => seen(source)?.kinds),
    readersOf: (node) => readers.get(node) ?? [],
    locate: (node, { name, association }) =>
      association ?? seen(upstreamOf(node)[0])?.arrays.find((array) => array.name === name)?.association,
  };
  return [...nodes.flatMap((node) => wrongKinds(node, knowledge)), ...wastefulOrders(nodes, knowledge)];
}
