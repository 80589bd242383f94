import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, integer, number, vector3 } from "../../pipeline/property-types.ts";
import { circle, MAX_RESOLUTION, Sketch } from "./sketch.ts";

export const CYLINDER = {
  /** The number of sides. */
  resolution: integer(6, { min: 3, max: MAX_RESOLUTION }),
  /** The size along its axis, which is parallel to y. */
  height: number(1, { min: 0 }),
  /** The distance from its axis. */
  radius: number(0.5, { min: 0 }),
  /** The middle of its axis. */
  center: vector3([0, 0, 0]),
  /** Closes both ends with polygons. */
  capping: boolean(true),
};

/** Adds a point of the rim at the far end (1) or the near end (-1), for the wall or for a cap. */
type RimPoint = (cosine: number, sine: number, end: number, onCap: boolean) => number;

/** Adds the wall and the caps. Each has points of its own, so that normals are sharp. */
export function drawCylinder(sketch: Sketch, sides: number, capping: boolean, add: RimPoint): void {
  const rim = circle(sides);
  const wall = rim.map(([cosine, sine]) => [add(cosine, sine, 1, false), add(cosine, sine, -1, false)]);
  for (const [at, edge] of wall.entries())
    sketch.cell("polys", [...edge, ...wall[(at + 1) % sides].toReversed()]);
  for (const end of capping ? [1, -1] : []) {
    const cap = (end > 0 ? rim : rim.toReversed()).map(([cosine, sine]) => add(cosine, sine, end, true));
    sketch.cell("polys", cap);
  }
}

export function cylinder(properties: ValuesOf<typeof CYLINDER>, memory: Memory): PolyData {
  const { resolution, height, radius, center, capping } = properties;
  const sketch = new Sketch((capping ? 4 : 2) * resolution, memory);
  drawCylinder(sketch, resolution, capping, (cosine, sine, end, onCap) => {
    const [x, z] = [radius * cosine, -radius * sine];
    const position = [center[0] + x, center[1] + (end * height) / 2, center[2] + z];
    if (onCap) return sketch.point(position, [0, end, 0], [x, z]);
    return sketch.point(position, [cosine, 0, -sine], [Math.acos(-cosine) / Math.PI, (1 - end) / 2]);
  });
  return sketch.finish();
}
