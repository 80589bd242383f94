import { dataArray } from "../../data/array.ts";
import type { PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { integer, vector3 } from "../../pipeline/property-types.ts";
import { everyId } from "../ids/id-lists.ts";
import { checkShapeSize, MAX_RESOLUTION } from "./sketch.ts";

export const LINE_SEGMENT = {
  /** Where the line starts. */
  point1: vector3([-0.5, 0, 0]),
  /** Where the line ends. */
  point2: vector3([0.5, 0, 0]),
  /** The number of segments. There is one point more. */
  resolution: integer(6, { min: 1, max: MAX_RESOLUTION }),
};

/** One poly-line. Its points lie evenly, or else at these `fractions` of the way. */
export function line(
  { point1, point2, resolution }: ValuesOf<typeof LINE_SEGMENT>,
  memory: Memory,
  fractions?: readonly number[],
): PolyData {
  const count = fractions?.length ?? resolution + 1;
  checkShapeSize(count);
  const xyz = memory.empty(Float64Array, 3 * count);
  const texture = memory.zeros(Float32Array, 2 * count);
  const [first, last] = fractions ? [fractions[0], fractions[count - 1]] : [0, 1];
  const [start, end] = [point1, point2].map((point) => Float64Array.from(point));
  for (let point = 0; point < count; point++) {
    const along = fractions ? fractions[point] : point / resolution;
    // Rounding must not carry the end past a boundary that it lies on.
    for (let axis = 0; axis < 3; axis++)
      xyz[3 * point + axis] = along === 1 ? end[axis] : start[axis] + along * (end[axis] - start[axis]);
    texture[2 * point] = (along - first) / (last - first || 1);
  }
  return {
    ...EMPTY_POLYDATA,
    points: dataArray("Points", xyz, 3),
    lines: uniformCells(everyId(count, memory), count, memory),
    pointData: [dataArray("Texture Coordinates", texture, 2, ["tcoords"])],
  };
}
