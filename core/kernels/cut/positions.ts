import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { type EdgePoints, interpolateEdges } from "../arrays/transfer.ts";
import { between, LatticeEdge } from "./lattice-edge.ts";
import { BATCH } from "./signs.ts";

/** Places one batch of points. It takes no object, since code that was compiled for one may be collected with it. */
function placeOnLattice(
  axes: Lattice["axes"],
  [d0, d1, d2, d3, d4, d5, d6, d7, d8]: Lattice["direction"],
  [ox, oy, oz]: Lattice["origin"],
  ends: Int32Array,
  along: Floats,
  target: Floats,
  start: number,
): void {
  const [xs, ys, zs] = axes;
  const edge = new LatticeEdge(axes);
  const end = Math.min(start + BATCH, along.length);
  for (let point = start; point < end; point++) {
    const { i, j, k, di, dj, dk } = edge.moveTo(ends[2 * point], ends[2 * point + 1]);
    const t = along[point];
    const x = between(xs[i - di], xs[i], t);
    const y = between(ys[j - dj], ys[j], t);
    const z = between(zs[k - dk], zs[k], t);
    target[3 * point] = ox + d0 * x + (d1 * y + d2 * z);
    target[3 * point + 1] = oy + d3 * x + (d4 * y + d5 * z);
    target[3 * point + 2] = oz + d6 * x + (d7 * y + d8 * z);
  }
}

export type Precision = "Float32" | "Float64";

/** The positions of points on a grid's edges, whose lower ends come first. By default in the grid's own precision. */
export function edgePositions(
  grid: Dataset,
  edges: EdgePoints,
  memory: Memory,
  precision?: Precision,
): DataArray {
  const { ends, along } = edges;
  const allocate = (): Floats =>
    memory.empty<Floats>(precision === "Float32" ? Float32Array : Float64Array, 3 * along.length);
  if (!("points" in grid)) {
    onlyFor("lattice");
    const positions = allocate();
    const { axes, origin, direction } = latticeOf(grid, memory);
    for (let start = 0; start < along.length; start += BATCH)
      placeOnLattice(axes, direction, origin, ends, along, positions, start);
    return dataArray("Points", positions, 3);
  }
  onlyFor("curvilinear", "mesh");
  const points = interpolateEdges(dataArray("Points", floats(grid.points, memory), 3), edges, memory);
  if (!precision || points.type === precision) return points;
  const converted = allocate();
  converted.set(floats(points, memory));
  return dataArray("Points", converted, 3);
}
