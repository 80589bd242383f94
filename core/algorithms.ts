export * from "./filters/contour/index.ts";
export * from "./filters/surface/index.ts";
