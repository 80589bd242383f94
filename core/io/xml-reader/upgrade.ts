// Brings what older versions of VTK wrote to today's conventions, as VTK's own reader does.
import { type DataArray, withValues } from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import type { Leaf } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY } from "../../data/ghosts.ts";
import { heap } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { withSwappedEdges } from "../hexahedron-edges.ts";

/** Ghosts once had a level where they now have marks. Some writers also give the marks a wider type. */
function withGhostMarks(arrays: readonly DataArray[], version: number): DataArray[] {
  const hasLevels = version < 2 && !findArray(arrays, GHOST_ARRAY);
  return arrays.map((array) => {
    if (hasLevels && array.name === "vtkGhostLevels" && array.type === "UInt8" && array.components === 1) {
      const marks = (array.buffers[0] as Uint8Array).map((level) => (level > 0 ? DUPLICATE : 0));
      return { ...withValues(array, marks), name: GHOST_ARRAY };
    }
    if (array.name !== GHOST_ARRAY || array.type === "UInt8") return array;
    const values = floats(array, heap);
    const marks = new Uint8Array(values);
    return marks.every((mark, at) => mark === values[at]) ? withValues(array, marks) : array;
  });
}

export function upgrade(leaf: Leaf, version: number): Leaf {
  if (leaf.kind === "table") return leaf;
  return {
    ...(leaf.kind === "unstructured" && version < 2.1 ? withSwappedEdges(leaf) : leaf),
    pointData: withGhostMarks(leaf.pointData, version),
    cellData: withGhostMarks(leaf.cellData, version),
  };
}
