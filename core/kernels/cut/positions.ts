import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { interpolateEdges } from "../arrays/transfer.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import type { Crossings } from "./cut.ts";
import { placePoints } from "./lattice.kernel.ts";

export type Precision = "Float32" | "Float64";

/** The positions of points on a grid's edges, whose lower ends come first. By default in the grid's own precision. */
export function edgePositions(
  grid: Dataset,
  edges: Crossings,
  memory: Memory,
  precision?: Precision,
): DataArray {
  const { ends, along } = edges;
  const count = along.length;
  const allocate = (): Floats =>
    memory.empty<Floats>(precision === "Float32" ? Float32Array : Float64Array, 3 * count, true);
  if (!("points" in grid)) {
    onlyFor("lattice");
    const target = allocate();
    const { axes, origin, direction } = latticeOf(grid, memory);
    const [xs, ys, zs] = axes;
    const frame = Float64Array.of(...direction, ...origin);
    inRanges({ placePoints }, count, memory, xs, ys, zs, xs.length, ys.length, frame, ends, along, target);
    return dataArray("Points", target, 3);
  }
  onlyFor("curvilinear", "mesh");
  const points = interpolateEdges(dataArray("Points", floats(grid.points, memory), 3), edges, memory);
  if (!precision || points.type === precision) return points;
  const converted = allocate();
  converted.set(floats(points, memory));
  return dataArray("Points", converted, 3);
}
