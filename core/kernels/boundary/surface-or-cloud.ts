import { cellCount } from "../../data/counts.ts";
import type { Dataset, PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { outerSurface } from "./outer-faces.ts";

/** What can be drawn of a dataset: its outer surface, or all its points if it is a mesh with no cells. */
export function surfaceOrCloud(data: Dataset, memory: Memory): PolyData {
  const surface = outerSurface(data, memory);
  const isCloud = data.kind === "unstructured" && cellCount(data) === 0;
  return isCloud ? { ...surface, points: data.points, pointData: data.pointData } : surface;
}
