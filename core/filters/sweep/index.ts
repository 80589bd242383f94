export { LinearExtrusion } from "./linear-extrusion.ts";
export { RotationalExtrusion } from "./rotational-extrusion.ts";
export { Tube } from "./tube.ts";
