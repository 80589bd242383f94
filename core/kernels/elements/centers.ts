import type { Floats } from "../../data/array.ts";
import type { Dataset, Image, RectilinearGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf, pointsOf, withPoints } from "../../data/points.ts";
import { shapeOf } from "../bases/shapes.ts";
import type { CellCursor } from "../cells/cell-cursor.ts";
import { latticePoints } from "../meshes/pick-points.ts";
import { Element } from "./element.ts";

/** The lattice whose points are the centres of a grid's cells. */
export function centerLattice(grid: Image | RectilinearGrid, memory: Memory): Lattice {
  const lattice = latticeOf(grid, memory);
  const axes = lattice.axes.map((ticks) =>
    ticks.length === 1 ? ticks : ticks.subarray(1).map((tick, at) => (tick + ticks[at]) / 2),
  );
  return { ...lattice, axes };
}

/** Straight from the points, if the cell has shape functions. */
function weighCenter(
  { type, ids, start, size }: CellCursor,
  xyz: Floats,
  centers: Floats,
  to: number,
): boolean {
  const weights = shapeOf(type)?.atCenter.values;
  if (weights?.length !== size) return false;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let node = 0; node < size; node++) {
    const from = 3 * ids[start + node];
    x += weights[node] * xyz[from];
    y += weights[node] * xyz[from + 1];
    z += weights[node] * xyz[from + 2];
  }
  centers[to] = x;
  centers[to + 1] = y;
  centers[to + 2] = z;
  return true;
}

/** The position of the parametric centre of each of some cells. Only stored points can give `isSingle` precision. */
export function cellCenters(data: Dataset, cellIds: Int32Array, memory: Memory, isSingle = false): Floats {
  if (!("points" in data)) return latticePoints(centerLattice(data, memory), cellIds, memory);
  const points = pointsOf(data, memory);
  const centers = memory.empty<Floats>(isSingle ? Float32Array : Float64Array, 3 * cellIds.length);
  const element = new Element(withPoints(data, points), memory);
  for (let at = 0; at < cellIds.length; at++) {
    if (weighCenter(element.cursor.moveTo(cellIds[at]), points, centers, 3 * at)) continue;
    element.moveToMiddle(cellIds[at]).center();
    const { weights, xyz, size } = element;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let node = 0; node < size; node++) sum += weights[node] * xyz[3 * node + axis];
      centers[3 * at + axis] = sum;
    }
  }
  return centers;
}
