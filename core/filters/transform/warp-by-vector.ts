import type { Floats } from "../../data/array.ts";
import { floats } from "../../data/values.ts";
import { movePoints, withoutNormals } from "../../kernels/meshes/move-points.ts";
import { pointArray } from "../../kernels/meshes/point-array.ts";
import { defineFilter } from "../../pipeline/define.ts";
import { number } from "../../pipeline/property-types.ts";

function displace(xyz: Floats, target: Floats, vectors: Floats, factor: number): void {
  for (let at = 0; at < xyz.length; at++) target[at] = xyz[at] + factor * vectors[at];
}

/** Moves each point along a vector field. An image or a rectilinear grid becomes curvilinear, and normals go. */
export const WarpByVector = defineFilter({
  name: "WarpByVector",
  memory: "attributes",
  produces: "moved",
  properties: {
    /** The displacement at each point. */
    vectors: pointArray({ components: 3 }),
    /** Multiplies every displacement. */
    scaleFactor: number(1),
  },
  execute(input, { vectors, scaleFactor }, context) {
    const displacements = floats(vectors, context);
    return movePoints(withoutNormals(input), context, (xyz, target, start) =>
      displace(xyz, target, displacements.subarray(3 * start), scaleFactor),
    );
  },
});
