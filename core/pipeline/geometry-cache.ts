// Keeps what nodes derive from points and cells that stay as they are from step to step.
import { leavesOf, mapLeaves } from "../data/composite.ts";
import { cellCount, pointCount } from "../data/counts.ts";
import type { DataObject, Dataset, Leaf } from "../data/dataset.ts";
import { heap, type Memory } from "../data/memory.ts";
import type { PipelineNode } from "./declaration.ts";

/** The memory of what nodes derive from static geometries. */
export interface Keeper {
  /** For what one node keeps in `things`. Its shared arrays last until they are released or the geometry is forgotten. */
  memoryFor(geometry: object, things: Map<string, unknown>): Memory;
  /** Hands back all that was kept for one geometry, or for all. Only between steps. */
  forget(geometry?: object): void;
}

interface Geometry {
  /** Its numbers of points and cells. */
  counts: string;
  /** What each node derived from it, by key. */
  readonly derived: WeakMap<PipelineNode, Map<string, unknown>>;
  /** Without one, that lies on the heap. */
  readonly keeper?: Keeper;
}

/** Stands for one lasting geometry, however many datasets the simulation builds around it. */
export type GeometryIdentity = Map<number, Geometry>;

export function sharesGeometry(a: Leaf, b: DataObject): boolean {
  return Object.entries(a).every(
    ([key, value]) => key.endsWith("Data") || value === b[key as keyof DataObject],
  );
}

export class GeometryCache {
  readonly #geometries = new WeakMap<DataObject, Geometry>();

  /** Ties each leaf to what was derived from the leaf in its place before, unless its size has changed. */
  adopt(data: DataObject, identity: GeometryIdentity, keeper?: Keeper): void {
    mapLeaves(data, (leaf, { index }) => {
      if (leaf.kind === "table") return null;
      const counts = `${pointCount(leaf)} ${cellCount(leaf)}`;
      const known = identity.get(index);
      const entry = known?.counts === counts ? known : { counts, derived: new WeakMap(), keeper };
      if (known && known !== entry) keeper?.forget(known);
      identity.set(index, entry);
      this.#geometries.set(leaf, entry);
      return null;
    });
  }

  /** A filter that only changed arrays passes its input's geometry on, leaf by leaf. */
  inherit(input?: DataObject, output?: DataObject): void {
    const before = leavesOf(input);
    for (const [at, leaf] of leavesOf(output).entries()) {
      const geometry = this.#geometries.get(before[at]);
      if (geometry && sharesGeometry(before[at], leaf)) this.#geometries.set(leaf, geometry);
    }
  }

  derive<T>(
    node: PipelineNode,
    data: Dataset,
    key: string,
    build: (memory: Memory, isKept?: boolean) => T,
    passing: Memory,
  ): T {
    const geometry = this.#geometries.get(data);
    if (!geometry) return build(passing);
    const { derived, keeper } = geometry;
    const things = derived.get(node) ?? new Map<string, unknown>();
    derived.set(node, things);
    if (!things.has(key)) things.set(key, build(keeper?.memoryFor(geometry, things) ?? heap, true));
    return things.get(key) as T;
  }
}
