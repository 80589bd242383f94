export * from "./features/index.ts";
export * from "./filters/contour/index.ts";
export * from "./filters/surface/index.ts";
export * from "./io/xml-writer/index.ts";
export * from "./sources/index.ts";
