import { dataArray } from "../../data/array.ts";
import type { PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { integer, number, vector3 } from "../../pipeline/property-types.ts";
import { everyId } from "../ids/id-lists.ts";
import { randomDirection, seededRandom } from "../math/random.ts";
import { MAX_SHAPE_POINTS } from "./sketch.ts";

export const POINT_CLOUD = {
  /** The middle of the ball that the points fill. */
  center: vector3([0, 0, 0]),
  /** How many points there are. */
  numberOfPoints: integer(1, { min: 1, max: MAX_SHAPE_POINTS }),
  /** The radius of the ball. */
  radius: number(0, { min: 0 }),
};

/** One poly-vertex, spread evenly at random through a ball. The points are the same on every call. */
export function pointCloud(
  { center, numberOfPoints, radius }: ValuesOf<typeof POINT_CLOUD>,
  memory: Memory,
): PolyData {
  const random = seededRandom(1);
  const xyz = memory.empty(Float64Array, 3 * numberOfPoints);
  for (let at = 0; at < xyz.length; at += 3) {
    const direction = randomDirection(random);
    const distance = radius * Math.cbrt(random());
    xyz[at] = center[0] + distance * direction[0];
    xyz[at + 1] = center[1] + distance * direction[1];
    xyz[at + 2] = center[2] + distance * direction[2];
  }
  const verts = uniformCells(everyId(numberOfPoints, memory), numberOfPoints, memory);
  return { ...EMPTY_POLYDATA, points: dataArray("Points", xyz, 3), verts };
}
