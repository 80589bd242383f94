// Puts the blocks of all ranks on one set of numbered planes, so that where a cell lies is a matter of integers.

import { leavesOf } from "../../../data/composite.ts";
import { cellCount, cellDimensions, perAxis, pointDimensions } from "../../../data/counts.ts";
import type { DataObject, Image, RectilinearGrid, Vector3 } from "../../../data/dataset.ts";
import { ghostsOf } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { latticeOf } from "../../../data/points.ts";
import { CatalyzeError } from "../../../diagnostics/problem.ts";
import { pickArrays } from "../../../kernels/arrays/transfer.ts";
import { type Affine, determinant, translation } from "../../../kernels/math/affine.ts";
import { combineEverywhere } from "../../../parallel/combine.ts";
import type { Ranks } from "../../../parallel/statistics.ts";

export const LATTICE_KINDS = ["image", "rectilinear"] as const;
export const AXES = [0, 1, 2];

/** Planes that are nearer than this share of the narrowest cell are one. */
const SAME_PLANE = 0.01;

/** A block's cells. */
export interface Patch {
  /** Along each axis, the numbers of the planes between its cells, which rise. */
  readonly planes: readonly Int32Array[];
  readonly ghosts?: Uint8Array;
}

export interface OwnPatch extends Patch {
  /** It gives the arrays, in the order of `planes`, but not the positions. */
  readonly grid: Image | RectilinearGrid;
}

export interface Tiling {
  readonly patches: readonly OwnPatch[];
  /** Along each axis, where each plane lies. Where the data is flat, two planes coincide to make a layer of cells. */
  readonly positions: readonly Float64Array[];
  readonly flat: readonly boolean[];
  /** From those positions to the world. It never mirrors. */
  readonly placement: Affine;
}

export function sizeOf({ planes }: Patch): Vector3 {
  return perAxis((axis) => planes[axis].length - 1);
}

/** The ids of the members of a block of `size` that lie at these indices along each axis. */
export function idsAt(
  [is, js, ks]: readonly (readonly number[])[],
  size: Vector3,
  memory: Memory,
): Int32Array {
  const ids = memory.empty(Int32Array, is.length * js.length * ks.length);
  let at = 0;
  for (const k of ks) for (const j of js) for (const i of is) ids[at++] = i + size[0] * (j + size[1] * k);
  return ids;
}

/** A block's planes along its own axes, measured from the world's origin. */
function frameOf(grid: OwnPatch["grid"], memory: Memory): { axes: Float64Array[]; placement: Affine } {
  const { axes, origin, direction: d } = latticeOf(grid, memory);
  const matrix = AXES.flatMap((row) => [d[3 * row], d[3 * row + 1], d[3 * row + 2], 0]);
  const sign = Math.sign(determinant(matrix));
  const placement = matrix.map((entry, at) => (at % 4 === 0 ? sign * entry : entry));
  const shifted = axes.map((along, axis) => {
    // Cramer's rule.
    const replaced = placement.map((entry, at) => (at % 4 === axis ? origin[at >> 2] : entry));
    const start = determinant(replaced) / determinant(placement);
    return along.map((position) => start + (axis === 0 ? sign : 1) * position);
  });
  return { axes: shifted, placement };
}

/** The arrays in the order that they would have if all coordinates rose. */
function inRisingOrder(grid: OwnPatch["grid"], falls: readonly boolean[], memory: Memory): OwnPatch["grid"] {
  if (!falls.includes(true)) return grid;
  const order = (size: Vector3): Int32Array => {
    const indices = size.map((length, axis) =>
      Array.from({ length }, (_, at) => (falls[axis] ? length - 1 - at : at)),
    );
    return idsAt(indices, size, memory);
  };
  return {
    ...grid,
    pointData: pickArrays(grid.pointData, order(pointDimensions(grid.extent)), memory),
    cellData: pickArrays(grid.cellData, order(cellDimensions(grid.extent)), memory),
  };
}

function distinct(positions: readonly number[], tolerance: number): Float64Array {
  return Float64Array.from(positions)
    .sort()
    .filter((position, at, sorted) => at === 0 || position - sorted[at - 1] > tolerance);
}

function distinctLayouts(layouts: readonly number[][]): number[][] {
  return [...new Map(layouts.map((layout) => [layout.join(), layout])).values()];
}

/** The last plane that is not beyond a position. */
function planeAt(positions: Float64Array, position: number): number {
  let [low, high] = [0, positions.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (positions[middle] <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

function narrowest(along: Float64Array): number {
  return along.reduce(
    (least, position, at) => (at ? Math.min(least, position - along[at - 1]) : least),
    Infinity,
  );
}

/** Collective. The leaves must be images or rectilinear grids. */
export function tilingOf(data: DataObject, ranks: Ranks): Tiling {
  const blocks = (leavesOf(data) as OwnPatch["grid"][])
    .filter((grid) => cellCount(grid) > 0)
    .map((grid) => {
      const { axes, placement } = frameOf(grid, ranks);
      const falls = axes.map((along) => along[1] < along[0]);
      for (const axis of AXES) if (falls[axis]) axes[axis].reverse();
      const layout = [...placement, ...axes.map((along) => Number(along.length === 1))];
      return { grid: inRisingOrder(grid, falls, ranks), axes, layout };
    });
  const own = {
    layouts: distinctLayouts(blocks.map(({ layout }) => layout)),
    positions: AXES.map((axis) =>
      distinct(
        blocks.flatMap(({ axes }) => [...axes[axis]]),
        0,
      ),
    ),
    width: blocks.reduce((least, { axes }) => Math.min(least, ...axes.map(narrowest)), Infinity),
  };
  const join = (parts: readonly (typeof own)[]): typeof own => ({
    layouts: distinctLayouts(parts.flatMap(({ layouts }) => layouts)),
    positions: AXES.map((axis) =>
      distinct(
        parts.flatMap(({ positions }) => [...positions[axis]]),
        0,
      ),
    ),
    width: Math.min(...parts.map(({ width }) => width)),
  });
  const { layouts, positions: everywhere, width } = combineEverywhere(own, join, ranks);
  const [layout = translation([0, 0, 0]), ...others] = layouts;
  if (!(width > 0)) {
    throw new CatalyzeError(
      `A block has a cell of width ${width}, so its coordinates repeat or are out of order.`,
      {
        remedy: "Give coordinates that rise, or fall, all along each axis.",
      },
    );
  }
  if (others.some((other) => other.some((entry, at) => Math.abs(entry - layout[at]) > 1e-6))) {
    throw new CatalyzeError("The blocks differ in the directions of their axes, or in which axes are flat.", {
      remedy: "Choose blocks of one kind with ExtractBlock.",
    });
  }

  const flat = AXES.map((axis) => layout[12 + axis] === 1);
  const merged = AXES.map((axis) => distinct([...everywhere[axis]], SAME_PLANE * width));
  const patches = blocks.map(({ grid, axes }): OwnPatch => {
    const planes = axes.map((along, axis) => {
      const numbers = Int32Array.from(along, (position) => planeAt(merged[axis], position));
      return flat[axis] ? Int32Array.of(2 * numbers[0], 2 * numbers[0] + 1) : numbers;
    });
    return { planes, ghosts: ghostsOf(grid, "CELLS", ranks), grid };
  });
  const positions = merged.map((along, axis) =>
    flat[axis] ? Float64Array.from({ length: 2 * along.length }, (_, at) => along[at >> 1]) : along,
  );
  return { patches, positions, flat, placement: layout.slice(0, 12) };
}
