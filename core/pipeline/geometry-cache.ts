// Keeps what nodes derive from points and cells that stay as they are from step to step.
import { leavesOf, mapLeaves } from "../data/composite.ts";
import { cellCount, pointCount } from "../data/counts.ts";
import type { DataObject, Dataset, Leaf } from "../data/dataset.ts";
import { heap, type Memory } from "../data/memory.ts";
import type { PipelineNode } from "./declaration.ts";

/** What each node derived from one leaf's geometry, by key. */
type Derived = WeakMap<PipelineNode, Map<string, unknown>>;

/** Stands for one lasting geometry, however many datasets the simulation builds around it. */
export type GeometryIdentity = Map<number, { readonly counts: string; readonly derived: Derived }>;

export function sharesGeometry(a: Leaf, b: DataObject): boolean {
  return Object.entries(a).every(
    ([key, value]) => key.endsWith("Data") || value === b[key as keyof DataObject],
  );
}

export class GeometryCache {
  readonly #derived = new WeakMap<DataObject, Derived>();

  /** Ties each leaf to what was derived from the leaf in its place before, unless its size has changed. */
  adopt(data: DataObject, identity: GeometryIdentity): void {
    mapLeaves(data, (leaf, { index }) => {
      if (leaf.kind === "table") return null;
      const counts = `${pointCount(leaf)} ${cellCount(leaf)}`;
      const known = identity.get(index);
      const entry = known?.counts === counts ? known : { counts, derived: new WeakMap() };
      identity.set(index, entry);
      this.#derived.set(leaf, entry.derived);
      return null;
    });
  }

  /** A filter that only changed arrays passes its input's geometry on, leaf by leaf. */
  inherit(input?: DataObject, output?: DataObject): void {
    const before = leavesOf(input);
    for (const [at, leaf] of leavesOf(output).entries()) {
      const derived = this.#derived.get(before[at]);
      if (derived && sharesGeometry(before[at], leaf)) this.#derived.set(leaf, derived);
    }
  }

  derive<T>(
    node: PipelineNode,
    data: Dataset,
    key: string,
    build: (memory: Memory) => T,
    passing: Memory,
  ): T {
    const derived = this.#derived.get(data);
    if (!derived) return build(passing);
    const things = derived.get(node) ?? new Map<string, unknown>();
    derived.set(node, things);
    if (!things.has(key)) things.set(key, build(heap));
    return things.get(key) as T;
  }
}
