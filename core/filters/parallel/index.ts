export { D3 } from "./d3.ts";
