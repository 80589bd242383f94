import { type DataArray, isFloat, withValues } from "../../data/array.ts";
import { perAxis } from "../../data/counts.ts";
import { givesShape } from "../../data/shape-arrays.ts";
import { floats } from "../../data/values.ts";
import { PLACEMENT, placement } from "../../kernels/geometry/placement.ts";
import {
  type Affine,
  determinant,
  eulerRotation,
  inTurn,
  mapNormals,
  mapPoints,
  mapVectors,
  translation,
} from "../../kernels/math/affine.ts";
import { movePoints } from "../../kernels/meshes/move-points.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, type Variant, variant, vector3 } from "../../pipeline/property-types.ts";
import { mirrored } from "./mirrored.ts";

const TRANSFORMS = {
  Transform: PLACEMENT,
  RotateAroundOriginTransform: {
    /** The point that stays where it is. */
    originOfRotation: vector3([0, 0, 0]),
    rotate: PLACEMENT.rotate,
  },
};

function mapOf(transform: Variant<typeof TRANSFORMS>): Affine {
  if (transform.type === "Transform") return placement(transform);
  const { originOfRotation: pivot, rotate } = transform;
  return inTurn(translation(perAxis((axis) => -pivot[axis])), eulerRotation(rotate), translation(pivot));
}

/**
 * Scales, turns and moves the data, and its vectors and normals with it. An image or a rectilinear grid becomes
 * curvilinear. A scale that mirrors renumbers the cells of a mesh, so that its faces keep their outer side.
 */
export const Transform = defineFilter({
  name: "Transform",
  memory: "attributes",
  produces: "moved",
  properties: {
    /** The map. */
    transform: variant(TRANSFORMS, "Transform"),
    /** Takes every array of three floats for a vector. Otherwise only the active vectors and normals follow. */
    transformAllInputVectors: boolean(true),
  },
  execute(input, { transform, transformAllInputVectors }, context) {
    const map = mapOf(transform);
    function follow(array: DataArray): DataArray {
      const { components, roles } = array;
      if (components !== 3 || givesShape(array)) return array;
      if (roles.includes("normals"))
        return withValues(array, mapNormals(map, floats(array, context), context));
      const isVector =
        roles.includes("vectors") ||
        (transformAllInputVectors && isFloat(array) && !roles.includes("tcoords"));
      return isVector ? withValues(array, mapVectors(map, floats(array, context), context)) : array;
    }
    const cells =
      transform.type === "Transform" && determinant(map) < 0
        ? mirrored(
            input,
            transform.scale.findIndex((factor) => factor < 0),
            context,
          )
        : input;
    const moved = movePoints(cells, context, (xyz, target) => mapPoints(map, xyz, target));
    return { ...moved, pointData: input.pointData.map(follow), cellData: input.cellData.map(follow) };
  },
});
