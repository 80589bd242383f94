import { ARROW, arrow } from "../kernels/shapes/arrow.ts";
import { defineSource } from "../pipeline/define.ts";

/** An arrow from the origin to (1, 0, 0). */
export const Arrow = defineSource({ name: "Arrow", properties: ARROW, execute: arrow });
