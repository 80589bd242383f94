// Filters on polydata, filters that rebuild a mesh, and sources.
import { on } from "../case.mjs";

/** @typedef {import("../case.mjs").Case} Case */

const V = ["POINTS", "v"];
const ARROWS = { orientationArray: V, scaleArray: V, scaleFactor: 0.01 };
const FEW_SIDES = "It has a handful of cells, or one for each of its few sides.";

/** @type {(label: string, glyphMode: string, input: string) => Case[]} */
const glyphs = (label, glyphMode, input) => on(input, "Glyph", { ...ARROWS, glyphMode }, { label });

/** A source, whose properties follow from the count of its cells along each of `axes` axes. */
/** @type {(type: string, axes: number, properties: (cells: number) => Record<string, unknown>) => Case} */
const source = (type, axes, properties) => ({
  type,
  properties: (scale) => properties(Math.round((1e6 * scale) ** (1 / axes))),
});

/** @type {import("../case.mjs").Group} */
export const surfaces = {
  ratio: 1,
  untimed: { Arrow: FEW_SIDES, Box: FEW_SIDES, Cone: FEW_SIDES, Cylinder: FEW_SIDES },
  cases: [
    { type: "AppendDatasets", input: ["hex", "tet"] },
    { type: "AppendGeometry", input: ["surface", "lines"] },
    ...on("surface soup", "Clean"),
    ...on("soup", "Clean", { tolerance: 1e-6 }, { label: "tolerance" }),
    ...on("image hex", "CleanToGrid"),
    ...on("hex surface", "Connectivity"),
    ...on("surface", "Curvature"),
    ...on("surface", "Curvature", { curvatureType: "Mean" }, { label: "mean" }),
    ...on("surface", "Decimate"),
    ...on("cloud30k", "Delaunay2D"),
    ...on("cloud30k", "Delaunay3D"),
    ...on("cloud500k", "Delaunay2D", {}, { alone: "It takes minutes." }),
    ...on("cloud150k", "Delaunay3D", {}, { alone: "It takes minutes." }),
    ...on("image hex tet surface", "ExtractEdges"),
    ...on("surface sheet", "FeatureEdges"),
    ...on("surface sheet", "GenerateSurfaceNormals"),
    ...on("image hex surface", "Glyph", ARROWS),
    ...glyphs("all", "All Points", "cloud30k"),
    ...glyphs("surface", "Uniform Spatial Distribution (Surface Sampling)", "surface"),
    ...glyphs("volume", "Uniform Spatial Distribution (Volume Sampling)", "hex"),
    ...on("lines sheet", "LinearExtrusion"),
    ...on("surface", "LoopSubdivision"),
    ...on("blocks", "MergeBlocks"),
    ...on(
      "surface",
      "NormalGlyphs",
      {},
      { alone: "It passes over its limit, and puts an arrow on every face." },
    ),
    ...on("surface", "QuadricClustering"),
    ...on("hex surface", "Reflect"),
    ...on("lines", "RotationalExtrusion", { resolution: 4, angle: 90 }),
    ...on("image hex", "Shrink"),
    ...on("surface", "Smooth"),
    ...on("surface", "Subdivide"),
    ...on("surface", "SurfaceFlow", { selectInputVectors: V }),
    ...on("surface", "SurfaceVectors", { selectInputVectors: V }),
    ...on("tet quadratic", "Tessellate"),
    ...on("image hex", "Tetrahedralize"),
    ...on("surface", "TriangleStrips"),
    ...on("surface sheet", "Triangulate"),
    ...on("lines", "Tube"),
    { ...source("Line", 1, (resolution) => ({ resolution })), largestScale: 1 },
    source("Plane", 2, (cells) => ({ xResolution: cells, yResolution: cells })),
    source("PointSource", 1, (numberOfPoints) => ({ numberOfPoints, radius: 1 })),
    source("Sphere", 2, (cells) => ({ thetaResolution: cells, phiResolution: cells >> 1 })),
    source("Wavelet", 3, (cells) => ({ wholeExtent: [0, cells, 0, cells, 0, cells] })),
  ],
};
