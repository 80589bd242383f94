export { Triangulate } from "./triangulate.ts";
