export { Arrow } from "./arrow.ts";
export { Box } from "./box.ts";
export { Cone } from "./cone.ts";
export { Cylinder } from "./cylinder.ts";
export { Line } from "./line.ts";
export { Plane } from "./plane.ts";
export { PointSource } from "./point-source.ts";
export { Sphere } from "./sphere.ts";
