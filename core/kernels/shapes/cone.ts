import type { PolyData, Vector3 } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, integer, number, vector3 } from "../../pipeline/property-types.ts";
import { type Affine, inTurn, rotation, translation } from "../math/affine.ts";
import { direction } from "../math/direction.ts";
import { circle, MAX_RESOLUTION, Sketch } from "./sketch.ts";

export const CONE = {
  /** The number of sides. 0 makes a line, 1 a triangle, and 2 two crossed triangles. */
  resolution: integer(6, { min: 0, max: MAX_RESOLUTION }),
  /** The radius of the base. */
  radius: number(0.5, { min: 0 }),
  /** The distance from the base to the tip. */
  height: number(1, { min: 0 }),
  /** The point halfway between the base and the tip. */
  center: vector3([0, 0, 0]),
  /** From the base towards the tip. */
  direction: direction([1, 0, 0]),
  /** Closes the base with a polygon. */
  capping: boolean(true),
};

/** How many points `drawCone` adds. */
export function conePoints(resolution: number): number {
  return 1 + ([1, 2, 4][resolution] ?? resolution);
}

/** Adds a cone around the x axis, with its base at `base` and its tip further on, at `tip`. */
export function drawCone(
  sketch: Sketch,
  [base, tip]: readonly number[],
  { resolution, radius, capping }: Pick<ValuesOf<typeof CONE>, "resolution" | "radius" | "capping">,
): void {
  const apex = sketch.point([tip, 0, 0]);
  const onBase = (y: number, z: number): number => sketch.point([base, radius * y, radius * z]);
  if (resolution === 0) sketch.cell("lines", [apex, onBase(0, 0)]);
  if (resolution === 2) sketch.cell("polys", [apex, onBase(0, -1), onBase(0, 1)]);
  if (resolution === 1 || resolution === 2) sketch.cell("polys", [apex, onBase(-1, 0), onBase(1, 0)]);
  if (resolution < 3) return;
  const rim = circle(resolution).map(([y, z]) => onBase(y, z));
  if (capping) sketch.cell("polys", rim.toReversed());
  for (const [at, point] of rim.entries()) sketch.cell("polys", [apex, point, rim[(at + 1) % resolution]]);
}

/** Takes the x axis to a direction by a half turn about their bisector, from whichever end of the axis is nearer. */
function aim([x, y, z]: Vector3): Affine {
  const length = Math.hypot(x, y, z);
  if (x < 0) return inTurn(rotation([0, 1, 0], 180), rotation([x - length, y, z], 180));
  return rotation([x + length, y, z], 180);
}

export function cone(properties: ValuesOf<typeof CONE>, memory: Memory): PolyData {
  const { resolution, height, center } = properties;
  const sketch = new Sketch(conePoints(resolution), memory);
  drawCone(sketch, [-height / 2, height / 2], properties);
  const [x, y, z] = properties.direction;
  if (x < 0 || y !== 0 || z !== 0) sketch.move(aim(properties.direction));
  sketch.move(translation(center));
  return sketch.finish();
}
