export { Delaunay2D } from "./delaunay-2d.ts";
export { Delaunay3D } from "./delaunay-3d.ts";
