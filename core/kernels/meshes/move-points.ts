// Gives a dataset's points new positions, and keeps its cells.
import type { DataArray, Floats } from "../../data/array.ts";
import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { withPoints } from "../../data/points.ts";
import { eachPointBlock } from "../arrays/blocks.ts";

/** Room for the x, y and z of `count` points, as precise as those of `like`. */
export function emptyPoints(like: Dataset, count: number, memory: Memory): Floats {
  const single = "points" in like && like.points.type === "Float32";
  return memory.empty<Floats>(single ? Float32Array : Float64Array, 3 * count);
}

/** `move` fills `target` with the new positions of a block of points, the first of which is point `start`. */
export function movePoints(
  data: Dataset,
  memory: Memory,
  move: (xyz: Floats, target: Floats, start: number) => void,
): Dataset {
  const moved = emptyPoints(data, pointCount(data), memory);
  eachPointBlock(data, memory, (xyz, start) => move(xyz, moved.subarray(3 * start), start));
  return withPoints(data, moved);
}

/** For a dataset that was bent, so that its normals no longer hold. */
export function withoutNormals(data: Dataset): Dataset {
  const others = (arrays: readonly DataArray[]): DataArray[] =>
    arrays.filter(({ roles }) => !roles.includes("normals"));
  return { ...data, pointData: others(data.pointData), cellData: others(data.cellData) };
}
