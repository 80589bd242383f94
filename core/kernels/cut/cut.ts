import type { Dataset, PolyData } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { Feature } from "../../pipeline/feature.ts";
import type { EdgePoints } from "../arrays/transfer.ts";

/** Cells of one size: vertices, segments or triangles. */
export interface Simplices {
  readonly connectivity: Int32Array;
  /** The input cell that each came from. */
  readonly sources: Int32Array;
}

export interface Crossings extends EdgePoints {
  readonly along: Float64Array;
}

/** Where a level meets a dataset: points on its edges, and the cells between them. It holds no position or field. */
export interface Cut extends Crossings {
  /** By their number of points, less one. */
  readonly simplices: readonly Simplices[];
}

/** A cut before its points have been placed along their edges. */
export type CutTopology = Omit<Cut, "along">;

const NO_SIMPLICES: Simplices = { connectivity: new Int32Array(0), sources: new Int32Array(0) };

export const NO_CUT: Cut = {
  ends: new Int32Array(0),
  along: new Float64Array(0),
  simplices: [NO_SIMPLICES, NO_SIMPLICES, NO_SIMPLICES],
};

export interface UnmergedPointsFeature extends Feature {
  readonly feature: "UnmergedPoints";
  /** Gives each cell of a surface that was cut from `grid` points of its own. With `flatNormals`, they get its normal. */
  separate(surface: PolyData, grid: Dataset, memory: Memory, flatNormals?: boolean): PolyData;
}

export interface CrinkleSliceFeature extends Feature {
  readonly feature: "CrinkleSlice";
  /** The whole cells that a cut passes through. `sources` leads from the cells that were cut to those of `data`. */
  crossedCells(data: Dataset, cut: Cut, sources: Int32Array | undefined, memory: Memory): Dataset;
}
