import { BOX, box } from "../kernels/shapes/box.ts";
import { defineSource } from "../pipeline/define.ts";

/** A box of six quads along the axes, with normals and texture coordinates. */
export const Box = defineSource({ name: "Box", properties: BOX, execute: box });
