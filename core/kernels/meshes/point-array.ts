import type { Dataset, Leaf } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type ArrayReference, type SelectedArray, selectArray } from "../../data/select.ts";
import { type ArrayProperty, anyArray } from "../../pipeline/property-types.ts";
import { cellToPoint } from "./cell-to-point.ts";

/** Finds an array and gives it on the points: a cell array is averaged onto them, as ParaView does. */
export function selectPointArray(leaf: Leaf, reference: ArrayReference, memory: Memory): SelectedArray {
  const array = selectArray(leaf, reference);
  if (array.association !== "CELLS") return array;
  return { ...cellToPoint(leaf as Dataset, array, memory), association: "POINTS" };
}

/** A property that names an array for `selectPointArray`, where the filter decides whether to call that. */
export function averagedArray(options: { readonly components?: number } = {}): ArrayProperty {
  return { ...anyArray(options), averagesCells: true };
}

/** A property that names an array which the filter needs on the points. */
export function pointArray(options: { readonly components?: number } = {}): ArrayProperty {
  return {
    ...averagedArray(options),
    bind: (reference, leaf, memory) => selectPointArray(leaf, reference, memory),
  };
}
