// Some converters list a cell's mid-side nodes but give it a linear type. VTK then uses the first points, as we do.
import { CELL_SIZES } from "../data/cell-types.ts";
import type { UnstructuredGrid } from "../data/dataset.ts";

export interface Trimmed {
  readonly grid: UnstructuredGrid;
  /** The cells that had too many points. */
  readonly count: number;
  readonly first: number;
}

/** `undefined` if no cell has more points than its type uses, or if the offsets are damaged. */
export function withoutSurplusPoints(grid: UnstructuredGrid): Trimmed | undefined {
  const { types, cells } = grid;
  if (cells.offsets.length !== types.length + 1) return undefined;
  if (cells.offsets[0] !== 0 || cells.offsets[types.length] !== cells.connectivity.length) return undefined;
  const offsets = new Int32Array(cells.offsets.length);
  let [count, first] = [0, 0];
  for (let cell = 0; cell < types.length; cell++) {
    const listed = cells.offsets[cell + 1] - cells.offsets[cell];
    if (listed < 0) return undefined;
    const used = Math.min(listed, CELL_SIZES[types[cell]] || listed);
    if (used < listed && count++ === 0) first = cell;
    offsets[cell + 1] = offsets[cell] + used;
  }
  if (count === 0) return undefined;
  const connectivity = new Int32Array(offsets[types.length]);
  for (let cell = 0, to = 0; cell < types.length; cell++) {
    for (let from = cells.offsets[cell]; to < offsets[cell + 1]; )
      connectivity[to++] = cells.connectivity[from++];
  }
  return { grid: { ...grid, cells: { offsets, connectivity } }, count, first };
}
