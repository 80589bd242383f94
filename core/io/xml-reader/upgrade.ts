// Brings what older versions of VTK wrote to today's conventions, as VTK's own reader does.
import { type DataArray, withValues } from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import type { Leaf, UnstructuredGrid } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY } from "../../data/ghosts.ts";
import { heap } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { HIGHER_ORDER_HEXAHEDRA } from "../xml-names.ts";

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

/** The last two of the four edges along z changed places. The cells were just read, so they are changed in place. */
function swapHexahedronEdges({ cells, types, cellData }: UnstructuredGrid): void {
  if (!HIGHER_ORDER_HEXAHEDRA.some((type) => types.includes(type))) return;
  const stated = findArray(cellData, "HigherOrderDegrees");
  const degrees = stated?.components === 3 ? floats(stated, heap) : undefined;
  for (let cell = 0; cell < types.length; cell++) {
    if (!HIGHER_ORDER_HEXAHEDRA.includes(types[cell])) continue;
    const ids = cells.connectivity.subarray(cells.offsets[cell], cells.offsets[cell + 1]);
    const inner = (axis: number): number =>
      (degrees?.[3 * cell + axis] ?? Math.round(Math.cbrt(ids.length)) - 1) - 1;
    const length = inner(2);
    const start = 8 + 4 * (inner(0) + inner(1)) + 2 * length;
    for (let at = Math.max(0, start); at < start + length && at + length < ids.length; at++) {
      [ids[at], ids[at + length]] = [ids[at + length], ids[at]];
    }
  }
}

export function upgrade(leaf: Leaf, version: number): Leaf {
  if (leaf.kind === "table") return leaf;
  if (leaf.kind === "unstructured" && version < 2.1) swapHexahedronEdges(leaf);
  return {
    ...leaf,
    pointData: withGhostMarks(leaf.pointData, version),
    cellData: withGhostMarks(leaf.cellData, version),
  };
}
