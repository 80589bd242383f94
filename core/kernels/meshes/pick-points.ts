import { type DataArray, dataArray } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf } from "../../data/points.ts";
import { pickTuples } from "../arrays/transfer.ts";
import { inChunks } from "../chunks/in-chunks.ts";
import { CHUNK_POINTS, placeLatticePoints } from "./lattice-points.kernel.ts";

export function latticePoints(
  { axes, origin, direction }: Lattice,
  ids: Int32Array,
  memory: Memory,
): Float64Array {
  const [xs, ys, zs] = axes;
  const count = ids.length;
  const points = memory.empty(Float64Array, 3 * count, true);
  const frame = Float64Array.of(...direction, ...origin);
  const job = { xs, ys, zs, nx: xs.length, ny: ys.length, frame, ids, count, points };
  inChunks({ placeLatticePoints }, job, Math.ceil(count / CHUNK_POINTS), memory);
  return points;
}

/** The positions of some points. Those of an image or a rectilinear grid are computed for these alone. */
export function pickPoints(data: Dataset, ids: Int32Array, memory: Memory): DataArray {
  if ("points" in data) return pickTuples(data.points, ids, memory);
  return dataArray("Points", latticePoints(latticeOf(data, memory), ids, memory), 3);
}
