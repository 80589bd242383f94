export { Tessellate } from "./tessellate.ts";
export { Tetrahedralize } from "./tetrahedralize.ts";
