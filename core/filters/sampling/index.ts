export { PlotOverLine } from "./plot-over-line.ts";
export { ProbeLocation } from "./probe-location.ts";
export { ResampleToImage } from "./resample-to-image.ts";
export { ResampleWithDataset } from "./resample-with-dataset.ts";
export { StreamTracer } from "./stream-tracer.ts";
