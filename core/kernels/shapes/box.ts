import { perAxis } from "../../data/counts.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { number, vector3 } from "../../pipeline/property-types.ts";
import { Sketch } from "./sketch.ts";

export const BOX = {
  /** The size along x. */
  xLength: number(1, { min: 0 }),
  /** The size along y. */
  yLength: number(1, { min: 0 }),
  /** The size along z. */
  zLength: number(1, { min: 0 }),
  /** The middle of the box. */
  center: vector3([0, 0, 0]),
};

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Six quads, each with points of its own, so that normals are sharp. A texture fills each face once. */
export function box({ xLength, yLength, zLength, center }: ValuesOf<typeof BOX>, memory: Memory): PolyData {
  const lengths = [xLength, yLength, zLength];
  const sketch = new Sketch(24, memory);
  for (let face = 0; face < 6; face++) {
    const [across, side] = [face >> 1, face & 1];
    const normal = perAxis((axis) => (axis === across ? 2 * side - 1 : 0));
    const ids = SQUARE.map(([u, v]) => {
      const corner = side ? [side, u, v] : [side, v, u];
      const position = perAxis(
        (axis) => center[axis] + lengths[axis] * (corner[(axis + 3 - across) % 3] - 0.5),
      );
      return sketch.point(position, normal, [u, v]);
    });
    sketch.cell("polys", ids);
  }
  return sketch.finish();
}
