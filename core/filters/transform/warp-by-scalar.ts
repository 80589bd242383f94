import type { Floats } from "../../data/array.ts";
import { floats } from "../../data/values.ts";
import { movePoints, withoutNormals } from "../../kernels/meshes/move-points.ts";
import { pointArray } from "../../kernels/meshes/point-array.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { boolean, number, vector3 } from "../../pipeline/property-types.ts";

/** Values for one point after another, `stride` apart. With a stride of 0, all points share them. */
interface Strided {
  readonly values: Floats;
  readonly stride: number;
}

function from({ values, stride }: Strided, point: number): Strided {
  return { values: values.subarray(point * stride), stride };
}

function displace(xyz: Floats, target: Floats, heights: Strided, normals: Strided, factor: number): void {
  for (let at = 0, point = 0; at < xyz.length; at += 3, point++) {
    const distance = factor * heights.values[point * heights.stride];
    const normal = point * normals.stride;
    target[at] = xyz[at] + distance * normals.values[normal];
    target[at + 1] = xyz[at + 1] + distance * normals.values[normal + 1];
    target[at + 2] = xyz[at + 2] + distance * normals.values[normal + 2];
  }
}

/**
 * Moves each point along its normal, as far as a scalar says. An image or a rectilinear grid becomes curvilinear, and
 * normals go.
 */
export const WarpByScalar = defineFilter({
  name: "WarpByScalar",
  memory: "attributes",
  produces: "moved",
  properties: {
    /** How far each point moves. */
    scalars: pointArray({ components: 1 }),
    /** Multiplies every distance. */
    scaleFactor: number(1),
    /** The direction for data that has no normals. Its length multiplies every distance. */
    normal: vector3([0, 0, 1]),
    /** Takes `normal` even if the data has normals. */
    useNormal: boolean(false),
    /** Takes each point's z for its scalar, and the z axis for `normal`. */
    xyPlane: boolean(false),
  },
  // The normals may have any name.
  reads: ({ useNormal }) => (useNormal ? [] : "all"),
  execute(input, { scalars, scaleFactor, normal, useNormal, xyPlane }, context) {
    const own = input.pointData.find(
      ({ roles, components }) => roles.includes("normals") && components === 3,
    );
    const normals: Strided =
      own && !useNormal
        ? { values: floats(own, context), stride: 3 }
        : { values: Float64Array.from(xyPlane ? [0, 0, 1] : normal), stride: 0 };
    const field: Strided = { values: floats(scalars, context), stride: 1 };
    return movePoints(withoutNormals(input), context, (xyz, target, start) => {
      const heights = xyPlane ? { values: xyz.subarray(2), stride: 3 } : from(field, start);
      displace(xyz, target, heights, from(normals, start), scaleFactor);
    });
  },
});
