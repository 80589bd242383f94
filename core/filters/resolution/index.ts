export { Decimate } from "./decimate.ts";
export { LoopSubdivision } from "./loop-subdivision.ts";
export { QuadricClustering } from "./quadric-clustering.ts";
export { Subdivide } from "./subdivide.ts";
