import { perAxis } from "../../data/counts.ts";
import { type Affine, translation } from "../../kernels/math/affine.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, number, vector3 } from "../../pipeline/property-types.ts";
import { sweep } from "./solids/sweep.ts";

/**
 * Drags polydata along a vector. Vertices become lines, lines become sheets, and a surface becomes the skin of a
 * solid, with its faces pointing outwards. Normals are dropped. Each rank judges which side is out from its own piece,
 * so a surface that folds back along the vector may differ from rank to rank.
 */
export const LinearExtrusion = defineFilter({
  name: "LinearExtrusion",
  memory: "copy",
  accepts: ["polydata"],
  produces: "polydata",
  ghostLayers: 1,
  properties: {
    /** Multiplies the vector. */
    scaleFactor: number(1),
    /** The way to go. Its length counts. */
    vector: vector3([0, 0, 1]),
    /** Closes the solid with a copy of the surface at either end. */
    capping: boolean(true),
    /** Accepted for ParaView's traces. Ghost cells are always used, so that no walls stand between ranks. */
    pieceInvariant: boolean(false),
  },
  execute(input, { scaleFactor, vector, capping }, context) {
    const motion = (fraction: number): Affine =>
      translation(perAxis((axis) => fraction * scaleFactor * vector[axis]));
    return sweep(input, { motion, steps: 1, closed: false, capping }, context);
  },
});
