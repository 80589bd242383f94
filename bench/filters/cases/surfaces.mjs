// Filters on polydata, filters that rebuild a mesh, and sources.
import { on } from "../case.mjs";

/** @type {import("../case.mjs").Group} */
export const surfaces = {
  ratio: 1,
  cases: [
    { type: "AppendDatasets", input: ["hex", "tet"] },
    { type: "AppendGeometry", input: ["surface", "lines"] },
    ...on("surface", "Clean"),
    ...on("hex", "CleanToGrid"),
    ...on("hex", "Connectivity"),
    ...on("surface", "Curvature"),
    ...on("surface", "Decimate"),
    ...on("surface", "Delaunay2D"),
    ...on("surface", "Delaunay3D"),
    ...on("hex", "ExtractEdges"),
    ...on("surface", "FeatureEdges"),
    ...on("surface", "GenerateSurfaceNormals"),
    ...on("surface", "Glyph"),
    ...on("lines", "LinearExtrusion"),
    ...on("surface", "LoopSubdivision"),
    ...on("blocks", "MergeBlocks"),
    ...on("surface", "NormalGlyphs"),
    ...on("surface", "QuadricClustering"),
    ...on("hex", "Reflect"),
    ...on("lines", "RotationalExtrusion"),
    ...on("hex", "Shrink"),
    ...on("surface", "Smooth"),
    ...on("surface", "Subdivide"),
    ...on("surface", "SurfaceFlow", { selectInputVectors: ["POINTS", "v"] }),
    ...on("surface", "SurfaceVectors", { selectInputVectors: ["POINTS", "v"] }),
    ...on("tet", "Tessellate"),
    ...on("hex", "Tetrahedralize"),
    ...on("surface", "TriangleStrips"),
    ...on("surface", "Triangulate"),
    ...on("lines", "Tube"),
    {
      type: "Sphere",
      properties: (scale) => ({
        thetaResolution: Math.round(1000 * Math.sqrt(scale)),
        phiResolution: Math.round(500 * Math.sqrt(scale)),
      }),
    },
  ],
};
