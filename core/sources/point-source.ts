import { POINT_CLOUD, pointCloud } from "../kernels/shapes/point-cloud.ts";
import { defineSource } from "../pipeline/define.ts";

/** Points spread at random through a ball. They are the same on every run. */
export const PointSource = defineSource({
  name: "PointSource",
  properties: POINT_CLOUD,
  execute: pointCloud,
});
