// The properties that move, turn and scale a shape.
import type { ValuesOf } from "../../pipeline/property.ts";
import { vector3 } from "../../pipeline/property-types.ts";
import { type Affine, eulerRotation, inTurn, scaling, translation } from "../math/affine.ts";

export const PLACEMENT = {
  /** Added to every point, last. */
  translate: vector3([0, 0, 0]),
  /** Degrees about x, y and z. The turn about y comes first, then x, then z. */
  rotate: vector3([0, 0, 0]),
  /** Multiplies x, y and z, first. */
  scale: vector3([1, 1, 1]),
};

export function placement({ translate, rotate, scale }: ValuesOf<typeof PLACEMENT>): Affine {
  return inTurn(scaling(scale), eulerRotation(rotate), translation(translate));
}
