import { perAxis } from "../../data/counts.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { type Affine, inTurn, rotation, translation } from "../../kernels/math/affine.ts";
import { direction } from "../../kernels/math/direction.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, integer, number } from "../../pipeline/property-types.ts";
import { sweep } from "./solids/sweep.ts";

/** Multiplies every point's distance from an axis of unit length through the origin. */
function widening(axis: Vector3, factor: number): Affine {
  return axis.flatMap((part, row) => [
    ...perAxis((column) => (row === column ? factor : 0) + (1 - factor) * part * axis[column]),
    0,
  ]);
}

/**
 * Turns polydata about an axis through the origin. Vertices become lines, lines become sheets, and a surface becomes
 * the skin of a solid, with its faces pointing outwards. A full turn closes on itself, with no seam. Normals are
 * dropped, and other vectors are copied without turning. A block may get up to 200 million triangles.
 * Each rank judges which side is out from its own piece.
 */
export const RotationalExtrusion = defineFilter({
  name: "RotationalExtrusion",
  memory: "copy",
  accepts: ["polydata"],
  produces: "polydata",
  ghostLayers: 1,
  properties: {
    /** The number of steps. */
    resolution: integer(12, { min: 1, max: 1_000_000 }),
    /** Closes the solid with a copy of the surface at either end, unless the ends meet. */
    capping: boolean(true),
    /** The whole turn, in degrees. */
    angle: number(360),
    /** The axis, about which a positive angle turns counter-clockwise. */
    rotationAxis: direction([0, 0, 1]),
    /** How far it moves along the axis meanwhile, as a screw does. */
    translation: number(0),
    /** How much each point's distance from the axis grows meanwhile, as a part of it: 1 doubles it. */
    deltaRadius: number(0),
  },
  execute(input, { resolution, capping, angle, rotationAxis, translation: rise, deltaRadius }, context) {
    const axis = perAxis((index) => rotationAxis[index] / Math.hypot(...rotationAxis));
    const motion = (fraction: number): Affine =>
      inTurn(
        rotation(axis, fraction * angle),
        widening(axis, 1 + fraction * deltaRadius),
        translation(perAxis((index) => fraction * rise * axis[index])),
      );
    const closed = Math.abs(angle) === 360 && rise === 0 && deltaRadius === 0;
    return sweep(input, { motion, steps: resolution, closed, capping, reversesLines: true }, context);
  },
});
