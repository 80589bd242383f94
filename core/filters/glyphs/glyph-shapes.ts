// The shapes that Glyph can copy.
import { withValues } from "../../data/array.ts";
import type { PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { type Affine, determinant, mapNormals, mapPoints } from "../../kernels/math/affine.ts";
import { movePoints } from "../../kernels/meshes/move-points.ts";
import { ARROW, arrow } from "../../kernels/shapes/arrow.ts";
import { BOX, box } from "../../kernels/shapes/box.ts";
import { CONE, cone } from "../../kernels/shapes/cone.ts";
import { CYLINDER, cylinder } from "../../kernels/shapes/cylinder.ts";
import { LINE_SEGMENT, line } from "../../kernels/shapes/line.ts";
import { SPHERE, sphere } from "../../kernels/shapes/sphere.ts";
import type { Variant } from "../../pipeline/property-types.ts";
import { MARKER, marker } from "./marker.ts";

export const GLYPH_SHAPES = {
  Arrow: ARROW,
  Cone: CONE,
  Box: BOX,
  Cylinder: CYLINDER,
  Line: LINE_SEGMENT,
  Sphere: SPHERE,
  "2D Glyph": MARKER,
};

const BUILDERS = {
  Arrow: arrow,
  Cone: cone,
  Box: box,
  Cylinder: cylinder,
  Line: line,
  Sphere: sphere,
  "2D Glyph": marker,
};

/** The shape after `map`, with its normals if it has any. */
export function glyphShape(shape: Variant<typeof GLYPH_SHAPES>, map: Affine, memory: Memory): PolyData {
  const built = BUILDERS[shape.type](shape as never, memory);
  const { offsets, connectivity } = built.polys;
  // A map that mirrors would turn it inside out.
  for (let face = 1; determinant(map) < 0 && face < offsets.length; face++)
    connectivity.subarray(offsets[face - 1], offsets[face]).reverse();
  const pointData = built.pointData
    .filter(({ roles }) => roles.includes("normals"))
    .map((normals) => withValues(normals, mapNormals(map, floats(normals, memory), memory)));
  return movePoints({ ...built, pointData }, memory, (xyz, target) =>
    mapPoints(map, xyz, target),
  ) as PolyData;
}
