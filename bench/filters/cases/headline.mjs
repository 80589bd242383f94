// The workloads behind the headline figure.
import { on } from "../case.mjs";

const F = ["POINTS", "f"];
const PLANE = { type: "Plane", origin: [0.501, 0.502, 0.503], normal: [1, 2, 3] };
const CONTOUR = { contourBy: F, isosurfaces: [0.1], computeNormals: false };

/** @type {import("../case.mjs").Group} */
export const headline = {
  mean: 10,
  ratio: 3,
  cases: [
    ...on("image256", "Contour", CONTOUR, { ratio: 8 }),
    ...on("hex1M tet1M", "Contour", CONTOUR),
    ...on("image256 hex1M", "Slice", { sliceType: PLANE }),
    ...on("hex1M", "Clip", { clipType: PLANE }),
    ...on("image128", "Threshold", { scalars: F, lowerThreshold: 0, upperThreshold: 2 }),
    ...on("image128", "Calculator", { function: "sqrt(f*f+coordsX)*2+sin(f)" }),
    ...on("image128", "Gradient", { scalarArray: F }),
    ...on("image128", "PointDataToCellData"),
    ...on("image256", "Histogram", { selectInputArray: F, binCount: 64 }),
    ...on("hex1M", "ExtractSurface"),
    ...on("tet1M", "IntegrateVariables"),
  ],
};
