import { CYLINDER, cylinder } from "../kernels/shapes/cylinder.ts";
import { defineSource } from "../pipeline/define.ts";

/** A cylinder around the y axis, with normals and texture coordinates. */
export const Cylinder = defineSource({ name: "Cylinder", properties: CYLINDER, execute: cylinder });
