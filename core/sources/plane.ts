import { dataArray } from "../data/array.ts";
import { perAxis } from "../data/counts.ts";
import type { CellArray, Vector3 } from "../data/dataset.ts";
import { EMPTY_POLYDATA } from "../data/empty.ts";
import type { Memory } from "../data/memory.ts";
import { uniformCells } from "../data/meshes.ts";
import { CatalyzeError } from "../diagnostics/problem.ts";
import { checkShapeSize } from "../kernels/shapes/sketch.ts";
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

function fillRow(
  xyz: Float64Array,
  start: number,
  steps: number,
  [x, y, z]: Vector3,
  [dx, dy, dz]: Vector3,
): void {
  for (let step = 0, at = start; step <= steps; step++) {
    xyz[at++] = x + (step / steps) * dx;
    xyz[at++] = y + (step / steps) * dy;
    xyz[at++] = z + (step / steps) * dz;
  }
}

function fillTexture(texture: Float32Array, start: number, steps: number, t: number): void {
  for (let step = 0, at = start; step <= steps; step++) {
    texture[at++] = step / steps;
    texture[at++] = t;
  }
}

function quads(columns: number, rows: number, memory: Memory): CellArray {
  const ids = memory.empty(Int32Array, 4 * columns * rows);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const first = row * (columns + 1) + column;
      ids[at++] = first;
      ids[at++] = first + 1;
      ids[at++] = first + columns + 2;
      ids[at++] = first + columns + 1;
    }
  }
  return uniformCells(ids, 4, memory);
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
    const count = (xResolution + 1) * (yResolution + 1);
    const xyz = context.empty(Float64Array, 3 * count);
    const normals = context.empty(Float32Array, 3 * count);
    const texture = context.empty(Float32Array, 2 * count);
    for (let row = 0; row <= yResolution; row++) {
      const t = row / yResolution;
      fillRow(
        xyz,
        3 * row * (xResolution + 1),
        xResolution,
        perAxis((axis) => origin[axis] + t * v[axis]),
        u,
      );
      fillTexture(texture, 2 * row * (xResolution + 1), xResolution, t);
    }
    normals.set(normal);
    for (let filled = 3; filled < normals.length; filled *= 2) normals.copyWithin(filled, 0, filled);
    return {
      ...EMPTY_POLYDATA,
      points: dataArray("Points", xyz, 3),
      polys: quads(xResolution, yResolution, context),
      pointData: [
        dataArray("Normals", normals, 3, ["normals"]),
        dataArray("TextureCoordinates", texture, 2, ["tcoords"]),
      ],
    };
  },
});
