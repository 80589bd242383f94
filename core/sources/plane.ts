import { perAxis } from "../data/counts.ts";
import type { Vector3 } from "../data/dataset.ts";
import { CatalyzeError } from "../diagnostics/problem.ts";
import { checkShapeSize, Sketch } from "../kernels/shapes/sketch.ts";
import { defineSource } from "../pipeline/define.ts";
import { integer, vector3 } from "../pipeline/property-types.ts";

/** The two sides that leave the origin, and the unit normal: `NaN` if they are parallel. */
function frameOf({ origin, point1, point2 }: Record<"origin" | "point1" | "point2", Vector3>): Vector3[] {
  const [u, v] = [point1, point2].map((corner) => perAxis((axis) => corner[axis] - origin[axis]));
  const normal = perAxis(
    (axis) => u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3],
  );
  return [u, v, perAxis((axis) => normal[axis] / Math.hypot(...normal))];
}

/** A parallelogram of quads, with normals and texture coordinates. */
export const Plane = defineSource({
  name: "Plane",
  properties: {
    /** One corner. */
    origin: vector3([-0.5, -0.5, 0]),
    /** The corner at the end of the first side. */
    point1: vector3([0.5, -0.5, 0]),
    /** The corner at the end of the second side. */
    point2: vector3([-0.5, 0.5, 0]),
    /** The number of quads along the first side. */
    xResolution: integer(1, { min: 1 }),
    /** The number of quads along the second side. */
    yResolution: integer(1, { min: 1 }),
  },
  validate(properties) {
    checkShapeSize((properties.xResolution + 1) * (properties.yResolution + 1));
    const [, , normal] = frameOf(properties);
    if (normal.every(Number.isFinite)) return;
    throw new CatalyzeError('"origin", "point1" and "point2" lie on one line.', {
      remedy: "Give three corners of a parallelogram.",
    });
  },
  execute(properties, context) {
    const { origin, xResolution, yResolution } = properties;
    const [u, v, normal] = frameOf(properties);
    const row = xResolution + 1;
    const sketch = new Sketch(row * (yResolution + 1), context);
    for (let j = 0; j <= yResolution; j++) {
      for (let i = 0; i <= xResolution; i++) {
        const [s, t] = [i / xResolution, j / yResolution];
        const position = perAxis((axis) => origin[axis] + s * u[axis] + t * v[axis]);
        const id = sketch.point(position, normal, [s, t]);
        if (i > 0 && j > 0) sketch.cell("polys", [id - row - 1, id - row, id, id - 1]);
      }
    }
    return sketch.finish("TextureCoordinates");
  },
});
