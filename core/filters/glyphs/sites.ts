// The places of one dataset that may get a glyph: its points, or the centres of its cells.
import type { Floats } from "../../data/array.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { pointMarks } from "../../kernels/cells/point-marks.ts";
import { cellCenters } from "../../kernels/elements/centers.ts";
import { emptyPoints } from "../../kernels/meshes/move-points.ts";
import { pickPoints } from "../../kernels/meshes/pick-points.ts";

export interface Sites {
  readonly data: Dataset;
  readonly onCells: boolean;
  readonly count: number;
  /** Whether a site is neither a ghost nor blanked. */
  isOwned(site: number): boolean;
}

export function sitesOf(data: Dataset, onCells: boolean, memory: Memory): Sites {
  const marks = onCells ? ghostsOf(data, "CELLS", memory) : pointMarks(data, memory);
  const unowned = onCells ? UNOWNED_CELL : UNOWNED_POINT;
  const count = onCells ? cellCount(data) : pointCount(data);
  return { data, onCells, count, isOwned: (site) => !(marks && marks[site] & unowned) };
}

/** The x, y and z of some sites, as precise as the dataset's points. */
export function positionsOf({ data, onCells }: Sites, ids: Int32Array, memory: Memory): Floats {
  if (!onCells) return floats(pickPoints(data, ids, memory), memory);
  const positions = emptyPoints(data, ids.length, memory);
  positions.set(cellCenters(data, ids, memory));
  return positions;
}

/** The owned ones of every `stride`th site. */
export function everyNth({ count, isOwned }: Sites, stride: number, memory: Memory): Int32Array {
  const ids = memory.empty(Int32Array, Math.ceil(count / stride));
  let length = 0;
  for (let site = 0; site < count; site += stride) if (isOwned(site)) ids[length++] = site;
  return ids.subarray(0, length);
}
