export * from "./filters/contour/index.ts";
