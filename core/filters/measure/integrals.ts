// Integrates arrays over the cells that a dataset owns.
import type { DataArray, Floats } from "../../data/array.ts";
import { cellCount, cellDimensions, perAxis, pointCount, pointDimensions } from "../../data/counts.ts";
import type { Dataset, Image, RectilinearGrid, Vector3 } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf, pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { windowMeans } from "../../kernels/arrays/window-means.ts";
import { centerLattice } from "../../kernels/elements/centers.ts";
import { cellWidths, layerSizes, measureCells } from "../../kernels/elements/sizes.ts";
import type { Context } from "../../pipeline/context.ts";

export interface Integrands {
  readonly pointData: readonly DataArray[];
  readonly cellData: readonly DataArray[];
}

/** The integral of 1, those of x, y and z, then those of each component of the point arrays and the cell arrays. */
export type Integrals = Float64Array;
export const FIRST_ARRAY = 4;

/** Adds each component's weighted sum to `sums` from `start` on. What has no weight is left out, even if it is `NaN`. */
function addWeighted(
  values: Floats,
  components: number,
  weights: Float64Array,
  sums: Integrals,
  start: number,
): number {
  for (let component = 0; component < components; component++) {
    let sum = 0;
    for (let tuple = 0, at = component; tuple < weights.length; tuple++, at += components)
      if (weights[tuple] !== 0) sum += weights[tuple] * values[at];
    sums[start + component] += sum;
  }
  return start + components;
}

function total(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

/** Adds a layer's size and its moments along the lattice's own axes. */
function addMoments(
  sizes: Float64Array,
  [xs, ys, zs]: readonly Float64Array[],
  layer: number,
  moments: Float64Array,
): void {
  for (let j = 0, at = 0; j < ys.length; j++) {
    let size = 0;
    let moment = 0;
    for (let i = 0; i < xs.length; i++, at++) {
      size += sizes[at];
      moment += sizes[at] * xs[i];
    }
    moments[0] += size;
    moments[1] += moment;
    moments[2] += size * ys[j];
    moments[3] += size * zs[layer];
  }
}

/** Goes one layer of cells at a time, so it needs no array of the grid's size. */
function integrateLattice(
  grid: Image | RectilinearGrid,
  arrays: Integrands,
  sums: Integrals,
  memory: Memory,
): void {
  const lattice = latticeOf(grid, memory);
  const widths = cellWidths(lattice);
  const middles = centerLattice(grid, memory).axes;
  const [px, py, pz] = pointDimensions(grid.extent);
  const [cx, cy, cz] = cellDimensions(grid.extent);
  const slab: Vector3 = [px, py, Math.min(2, pz)];
  const ghosts = ghostsOf(grid, "CELLS", memory);
  const read = (array: DataArray) => ({ values: floats(array, memory), components: array.components });
  const [onPoints, onCells] = [arrays.pointData.map(read), arrays.cellData.map(read)];
  const sizes = memory.empty(Float64Array, cx * cy);
  const means = memory.empty(
    Float64Array,
    sizes.length * Math.max(0, ...onPoints.map((array) => array.components)),
  );
  const moments = new Float64Array(4);

  for (let layer = 0; layer < cz; layer++) {
    layerSizes(widths, layer, sizes);
    for (let at = 0; ghosts && at < sizes.length; at++)
      if (ghosts[layer * sizes.length + at] & UNOWNED_CELL) sizes[at] = 0;
    addMoments(sizes, middles, layer, moments);
    let next = FIRST_ARRAY;
    for (const { values, components } of onPoints) {
      windowMeans(values.subarray(layer * px * py * components), slab, means, [cx, cy, 1], components);
      next = addWeighted(means, components, sizes, sums, next);
    }
    for (const { values, components } of onCells)
      next = addWeighted(values.subarray(layer * sizes.length * components), components, sizes, sums, next);
  }
  const [size, x, y, z] = moments;
  const { origin, direction: d } = lattice;
  const inSpace = perAxis(
    (row) => size * origin[row] + d[3 * row] * x + d[3 * row + 1] * y + d[3 * row + 2] * z,
  );
  for (const [at, value] of [size, ...inSpace].entries()) sums[at] += value;
}

/** Adds to `sums` the integrals over a dataset's cells of one dimension, which must be its greatest. */
export function addIntegrals(
  data: Dataset,
  dimension: number,
  arrays: Integrands,
  sums: Integrals,
  context: Context,
): void {
  if (!("points" in data)) {
    integrateLattice(data, arrays, sums, context);
    return;
  }
  const ghosts = ghostsOf(data, "CELLS", context);
  const needsSizes = arrays.cellData.length > 0;
  function measure(memory: Memory): { shares: Float64Array; sizes?: Float64Array } {
    const shares = memory.zeros(Float64Array, pointCount(data));
    const sizes = needsSizes ? memory.zeros(Float64Array, cellCount(data)) : undefined;
    measureCells(data, { sizes, shares, dimension, ghosts }, context);
    return { shares, sizes };
  }
  // Ghost marks are an array, which may change while the grid stays as it is.
  const { shares, sizes } = ghosts
    ? measure(context)
    : context.derive(data, `measures ${needsSizes}`, measure);
  sums[0] += total(shares);
  let next = addWeighted(pointsOf(data, context), 3, shares, sums, 1);
  for (const array of arrays.pointData)
    next = addWeighted(floats(array, context), array.components, shares, sums, next);
  if (!sizes) return;
  for (const array of arrays.cellData)
    next = addWeighted(floats(array, context), array.components, sizes, sums, next);
}
