export { AverageProfile } from "./average-profile.ts";
export { PlotOverLine } from "./plot-over-line.ts";
export { ProbeLocation } from "./probe-location.ts";
export { ProbePoints } from "./probe-points.ts";
export { ResampleToImage } from "./resample-to-image.ts";
export { ResampleWithDataset } from "./resample-with-dataset.ts";
export { StreamTracer } from "./stream-tracer.ts";
