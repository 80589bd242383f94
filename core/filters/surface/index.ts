export { Curvature } from "./curvature.ts";
export { FeatureEdges } from "./feature-edges.ts";
export { GenerateSurfaceNormals } from "./generate-surface-normals.ts";
export { Smooth } from "./smooth.ts";
export { SurfaceFlow } from "./surface-flow.ts";
export { SurfaceVectors } from "./surface-vectors.ts";
export { TriangleStrips } from "./triangle-strips.ts";
export { Triangulate } from "./triangulate.ts";
