import type { Dataset, Image, RectilinearGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf } from "../../data/points.ts";
import { fillLatticePoints } from "../pick-points.ts";
import { Element } from "./element.ts";

/** The lattice whose points are the centres of a grid's cells. */
export function centerLattice(grid: Image | RectilinearGrid, memory: Memory): Lattice {
  const lattice = latticeOf(grid, memory);
  const axes = lattice.axes.map((ticks) =>
    ticks.length === 1 ? ticks : ticks.subarray(1).map((tick, at) => (tick + ticks[at]) / 2),
  );
  return { ...lattice, axes };
}

/** The position of the parametric centre of each of some cells. */
export function cellCenters(data: Dataset, cellIds: Int32Array, memory: Memory): Float64Array {
  const centers = memory.empty(Float64Array, 3 * cellIds.length);
  if (!("points" in data)) {
    fillLatticePoints(centerLattice(data, memory), cellIds, centers);
    return centers;
  }
  const element = new Element(data, memory);
  for (let at = 0; at < cellIds.length; at++) {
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
