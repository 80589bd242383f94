import { CONE, cone } from "../kernels/shapes/cone.ts";
import { defineSource } from "../pipeline/define.ts";

/** A cone of triangles on a polygon. */
export const Cone = defineSource({ name: "Cone", properties: CONE, execute: cone });
