import { perAxis } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { integer, number, vector3 } from "../../pipeline/property-types.ts";
import { randomDirection, seededRandom } from "../random.ts";
import { MAX_SHAPE_POINTS, Sketch } from "./sketch.ts";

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
  const sketch = new Sketch(numberOfPoints, memory);
  const ids = Array.from({ length: numberOfPoints }, () => {
    const direction = randomDirection(random);
    const distance = radius * Math.cbrt(random());
    return sketch.point(perAxis((axis) => center[axis] + distance * direction[axis]));
  });
  sketch.cell("verts", ids);
  return sketch.finish();
}
