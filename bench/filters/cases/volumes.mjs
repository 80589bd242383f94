// Filters on volumes, tables and composite data: on each kind of input that takes a path of its own.
import { on } from "../case.mjs";

const F = ["POINTS", "f"];
const V = ["POINTS", "v"];
const C = ["CELLS", "c"];
const PLANE = { type: "Plane", origin: [0.501, 0.502, 0.503], normal: [1, 2, 3] };
const SPHERE = { type: "Sphere", center: [0.5, 0.5, 0.5], radius: 0.41 };
const LINE = { point1: [0.01, 0.02, 0.03], point2: [0.99, 0.97, 0.98] };
const SEEDS = { type: "Line", point1: [0.55, 0.5, 0.1], point2: [0.9, 0.5, 0.2], resolution: 99 };
const FLOW = { computeVorticity: true, computeDivergence: true, computeQCriterion: true };

/** @type {(scale: number) => Record<string, unknown>} */
const sampling = (scale) => ({ samplingDimensions: Array(3).fill(Math.round(100 * Math.cbrt(scale))) });

/** @type {import("../case.mjs").Group} */
export const volumes = {
  ratio: 1,
  untimed: {
    AnnotateTime: "It formats one label, whatever its input.",
    AverageProfile: "ParaView has no such filter.",
    ProbePoints: "ParaView has no such filter.",
    ...Object.fromEntries(
      ["ParticlePath", "ParticleTracer", "PlotDataOverTime", "StreakLine", "TemporalStatistics"].map(
        (name) => [name, 'ParaView needs all steps at once. The benchmark "time" has these.'],
      ),
    ),
  },
  cases: [
    { type: "AppendAttributes", input: ["hex", "hex"] },
    ...on("blocks", "BlockScalars"),
    ...on("image hex table", "Calculator", { function: "f*f+1" }),
    ...on("hex", "Calculator", { function: "cross(v,coords)+norm(v)*f" }, { label: "vector" }),
    ...on("image hex tet", "CellCenters"),
    ...on("image hex tet amr", "CellDataToPointData"),
    ...on("image tet", "CellSize"),
    ...on("hex100k", "CellSize"),
    ...on("image hex tet", "ComputeDerivatives", { scalars: F, vectors: V }),
    ...on("hex", "D3"),
    ...on("image hex", "Elevation"),
    ...on("amr", "ExtractAMRBlocks", { selectedDataSets: [1, 0] }),
    ...on("blocks", "ExtractBlock", { selectors: ["/Root"] }),
    ...on(
      "materials",
      "ExtractCTHFragments",
      { selectMaterialFractionArrays: ["fraction"] },
      { alone: "ParaView finds fragments only in AMR from its SPCTH reader." },
    ),
    ...on("materials", "ExtractCTHParts", { volumeArrays: ["fraction"], volumeFractionValue: 0.5 }),
    ...on("image hex tet", "ExtractCellsByRegion", { intersectWith: SPHERE }),
    ...on("amr", "ExtractLevel", { levels: [1] }, { alone: "ParaView 5.11 does not offer it." }),
    ...on(
      "image hex",
      "ExtractSelection",
      { selection: { type: "Query", queryString: "c > 2" } },
      { alone: "ParaView takes the selection from a second proxy." },
    ),
    ...on("image curvilinear", "ExtractSubset", { voi: [1, 999, 1, 999, 1, 999], sampleRateI: 2 }),
    ...on("image curvilinear hex tet blocks", "ExtractSurface"),
    ...on("image", "GenerateIds"),
    ...on("image rectilinear curvilinear hex100k tet", "Gradient", { scalarArray: F }),
    ...on("image hex100k", "Gradient", { scalarArray: V, ...FLOW }, { label: "vector" }),
    ...on("image hex", "Gradient", { scalarArray: C }, { label: "cells" }),
    { type: "GroupDatasets", input: ["image", "hex"] },
    ...on("blocks", "Histogram", { selectInputArray: F }),
    ...on("table", "Histogram", { selectInputArray: ["ROWS", "f"] }),
    ...on("image", "Histogram", { selectInputArray: F, calculateAverages: true }, { label: "averages" }),
    ...on("image curvilinear hex tet amr", "IntegrateVariables"),
    ...on("image hex tet", "IsoVolume", { inputScalars: F, thresholdRange: [0, 1] }, { tolerance: 0.8 }),
    ...on("amr", "LevelScalars", {}, { paraview: { type: "LevelScalarsOverlappingAMR" } }),
    ...on("image hex", "MaskPoints", { onRatio: 2, maximumNumberOfPoints: 1e8, generateVertices: true }),
    ...on("hex", "MaskPoints", { randomSampling: true }, { label: "random" }),
    ...on("scalars", "Median", { selectInputScalars: F, kernelSize: [3, 3, 3] }),
    ...on("hex tet", "MeshQuality"),
    ...on("image curvilinear hex blocks", "Outline"),
    ...on("hex", "OutlineCorners"),
    ...on("curvilinear", "OutlineCurvilinearDataSet"),
    ...on("hex", "PassArrays", { pointDataArrays: ["f"] }),
    ...on("image hex tet scattered blocks", "PlotOverLine", LINE),
    ...on("image hex tet", "PointDataToCellData"),
    ...on("image hex tet", "ProbeLocation", {
      probeType: { type: "Fixed Radius Point Source", center: [0.31, 0.52, 0.73] },
    }),
    ...on("image", "ProcessIdScalars"),
    ...on("image", "RandomVectors"),
    ...on("image rectilinear curvilinear hex tet scattered amr", "ResampleToImage", sampling),
    { type: "ResampleWithDataset", input: { sourceDataArrays: "image", destinationMesh: "surface" } },
    { type: "ResampleWithDataset", input: { sourceDataArrays: "hex", destinationMesh: "surface" } },
    { type: "ResampleWithDataset", input: { sourceDataArrays: "tet", destinationMesh: "hex" } },
    ...on("image curvilinear hex tet", "StreamTracer", {
      vectors: V,
      seedType: SEEDS,
      maximumStreamlineLength: 5,
    }),
    ...on("hex tet", "Threshold", { scalars: F, lowerThreshold: 0, upperThreshold: 2 }),
    ...on("image", "Threshold", { scalars: C, lowerThreshold: 2, upperThreshold: 3 }, { label: "cells" }),
    ...on("image hex", "Transform", { transform: { type: "Transform", rotate: [10, 20, 30] } }),
    ...on("hex", "WarpByScalar", { scalars: F }),
    ...on("image hex", "WarpByVector", { vectors: V }),
    ...on("hex", "Slice", { sliceType: PLANE, crinkleSlice: true }, { label: "crinkle" }),
  ],
};
