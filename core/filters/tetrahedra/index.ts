export { Tetrahedralize } from "./tetrahedralize.ts";
