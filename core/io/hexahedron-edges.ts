// VTK 9 swapped the last two edges along z of its high-order hexahedra. XML files before version 2.1 and legacy files
// before version 5.1 list them the earlier way.
import type { UnstructuredGrid } from "../data/dataset.ts";
import { heap } from "../data/memory.ts";
import { degreesIn } from "../data/shape-arrays.ts";
import { floats } from "../data/values.ts";
import { HIGHER_ORDER_HEXAHEDRA } from "./xml-names.ts";

/** The same grid in the other of the two orders. */
export function withSwappedEdges(grid: UnstructuredGrid): UnstructuredGrid {
  const { cells, types } = grid;
  if (!HIGHER_ORDER_HEXAHEDRA.some((type) => types.includes(type))) return grid;
  const stated = degreesIn(grid.cellData);
  const degrees = stated?.components === 3 ? floats(stated, heap) : undefined;
  const connectivity = cells.connectivity.slice();
  for (let cell = 0; cell < types.length; cell++) {
    if (!HIGHER_ORDER_HEXAHEDRA.includes(types[cell])) continue;
    const ids = connectivity.subarray(cells.offsets[cell], cells.offsets[cell + 1]);
    const inner = (axis: number): number =>
      (degrees?.[3 * cell + axis] || Math.round(Math.cbrt(ids.length)) - 1) - 1;
    const length = inner(2);
    const start = 8 + 4 * (inner(0) + inner(1)) + 2 * length;
    for (let at = Math.max(0, start); at < start + length && at + length < ids.length; at++) {
      [ids[at], ids[at + length]] = [ids[at + length], ids[at]];
    }
  }
  return { ...grid, cells: { ...cells, connectivity } };
}
