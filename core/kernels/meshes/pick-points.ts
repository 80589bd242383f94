import { type DataArray, dataArray } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf } from "../../data/points.ts";
import { pickTuples } from "../arrays/transfer.ts";

export function fillLatticePoints(lattice: Lattice, ids: Int32Array, points: Float64Array): void {
  const { origin, direction: d } = lattice;
  const [xs, ys, zs] = lattice.axes;
  const [originX, originY, originZ] = origin;
  const [alongX, alongY, alongZ] = [d[0], d[3], d[6]];
  for (let at = 0; at < ids.length; ) {
    const row = Math.floor(ids[at] / xs.length);
    const y = ys[row % ys.length];
    const z = zs[Math.floor(row / ys.length)];
    const rowX = d[1] * y + d[2] * z;
    const rowY = d[4] * y + d[5] * z;
    const rowZ = d[7] * y + d[8] * z;
    for (const first = row * xs.length; at < ids.length; at++) {
      const i = ids[at] - first;
      if (i < 0 || i >= xs.length) break;
      points[3 * at] = originX + alongX * xs[i] + rowX;
      points[3 * at + 1] = originY + alongY * xs[i] + rowY;
      points[3 * at + 2] = originZ + alongZ * xs[i] + rowZ;
    }
  }
}

/** The positions of some points. Those of an image or a rectilinear grid are computed for these alone. */
export function pickPoints(data: Dataset, ids: Int32Array, memory: Memory): DataArray {
  if ("points" in data) return pickTuples(data.points, ids, memory);
  const points = memory.empty(Float64Array, 3 * ids.length);
  fillLatticePoints(latticeOf(data, memory), ids, points);
  return dataArray("Points", points, 3);
}
