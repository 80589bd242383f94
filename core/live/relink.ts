// Copies graphs of nodes. What a node remembers hangs on its identity, so an edit must keep that where it can.

import { isNode, type PipelineNode, type Upstream, upstreamOf } from "../pipeline/declaration.ts";
import { scheduleOf } from "../pipeline/timetable.ts";
import { builtIn } from "../platform/built-in.ts";

/** The nodes and inputs that a node reads, with the one that its condition looks at. */
function sourcesOf(node: PipelineNode): Upstream[] {
  return upstreamOf(node).concat(scheduleOf(node).whenInput ?? []);
}

/** Replaces `roots` and all that they come from. `replace` gets each node after its sources, and linked to their replacements. */
export function relink(
  roots: readonly PipelineNode[],
  replace: (node: PipelineNode) => PipelineNode,
): PipelineNode[] {
  const replaced = new Map<PipelineNode, PipelineNode>();
  function visit(node: Upstream): Upstream {
    if (!isNode(node)) return node;
    if (!replaced.has(node)) {
      const inputs = Object.entries(node.inputs).map(([port, sources]) => [port, sources.map(visit)]);
      const { whenInput } = scheduleOf(node);
      const properties = whenInput ? { ...node.properties, whenInput: visit(whenInput) } : node.properties;
      replaced.set(node, replace({ ...node, inputs: Object.fromEntries(inputs), properties }));
    }
    return replaced.get(node) as PipelineNode;
  }
  roots.forEach(visit);
  return [...replaced.values()];
}

/** Nodes made in code are all called after their algorithms. These copies have a number where that name is taken. */
export function withOwnIds(writers: readonly PipelineNode[]): PipelineNode[] {
  const counts = new Map<string, number>();
  return relink(writers, (node) => {
    const count = (counts.get(node.id) ?? 0) + 1;
    counts.set(node.id, count);
    return count > 1 ? { ...node, id: `${node.id} ${count}` } : node;
  });
}

/** Whether two nodes differ in nothing but what they read. */
export function haveSameSettings(a: PipelineNode, b: PipelineNode): boolean {
  const settingsOf = (node: PipelineNode): object => ({ ...node.properties, whenInput: undefined });
  return a.declaration === b.declaration && builtIn("util").isDeepStrictEqual(settingsOf(a), settingsOf(b));
}

function readTheSame(a: PipelineNode, b: PipelineNode): boolean {
  const counts = ({ inputs }: PipelineNode): string =>
    Object.values(inputs)
      .map((port) => port.length)
      .join();
  const [these, those] = [sourcesOf(a), sourcesOf(b)];
  return (
    counts(a) === counts(b) && these.length === those.length && these.every((one, at) => one === those[at])
  );
}

/** The nodes, with the old one in place of each that is unchanged and reads only what is unchanged. */
export function keepingUnchanged(
  nodes: readonly PipelineNode[],
  before: ReadonlyMap<string, PipelineNode>,
): PipelineNode[] {
  return relink(nodes, (node) => {
    const old = before.get(node.id);
    return old && haveSameSettings(old, node) && readTheSame(old, node) ? old : node;
  });
}
