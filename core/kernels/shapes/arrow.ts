import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, integer, number } from "../../pipeline/property-types.ts";
import { inTurn, rotation, translation } from "../math/affine.ts";
import { conePoints, drawCone } from "./cone.ts";
import { drawCylinder } from "./cylinder.ts";
import { Sketch } from "./sketch.ts";

export const ARROW = {
  /** The number of sides of the tip. */
  tipResolution: integer(6, { min: 1, max: 128 }),
  /** The radius of the tip's base. */
  tipRadius: number(0.1, { min: 0 }),
  /** The tip's share of the length. */
  tipLength: number(0.35, { min: 0, max: 1 }),
  /** The number of sides of the shaft. Fewer than 3 count as 3. */
  shaftResolution: integer(6, { min: 0, max: 128 }),
  /** The radius of the shaft. */
  shaftRadius: number(0.03, { min: 0 }),
  /** Points at the origin, not away from it. */
  invert: boolean(false),
};

/** An arrow from the origin to (1, 0, 0). */
export function arrow(properties: ValuesOf<typeof ARROW>, memory: Memory): PolyData {
  const { tipResolution, tipRadius, tipLength, shaftRadius, invert } = properties;
  const sides = Math.max(3, properties.shaftResolution);
  const neck = 1 - tipLength;
  const sketch = new Sketch(4 * sides + conePoints(tipResolution), memory);
  drawCylinder(sketch, sides, true, (cosine, sine, end) =>
    sketch.point([end > 0 ? neck : 0, -shaftRadius * cosine, -shaftRadius * sine]),
  );
  drawCone(sketch, [neck, 1], { resolution: tipResolution, radius: tipRadius, capping: true });
  // The arrow is symmetric in z, so a half turn gives its mirror image with the faces still outward.
  if (invert) sketch.move(inTurn(rotation([0, 1, 0], 180), translation([1, 0, 0])));
  return sketch.finish();
}
