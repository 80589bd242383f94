import { checkShapeSize } from "../kernels/shapes/sketch.ts";
import { SPHERE, sphere } from "../kernels/shapes/sphere.ts";
import { defineSource } from "../pipeline/define.ts";

/** A sphere of triangles, or a part of one, with normals. */
export const Sphere = defineSource({
  name: "Sphere",
  properties: SPHERE,
  validate: ({ thetaResolution, phiResolution }) => checkShapeSize(thetaResolution * phiResolution),
  execute: sphere,
});
