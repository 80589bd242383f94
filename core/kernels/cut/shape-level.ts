// An implicit shape as a level to cut at.

import { pointCount } from "../../data/counts.ts";
import type { Dataset, Image, RectilinearGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf } from "../../data/points.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { type ImplicitShape, implicitFunction, implicitValues, type Plane } from "../geometry/implicit.ts";
import { crossing, emptySigns, type Level, levelOf, type Signs, setSigns, thresholdOf } from "./signs.ts";

/** A shape's function on one grid. */
export interface ShapeField {
  /** Values closer to a level than this differ from it only by the rounding of the grid's coordinates. */
  readonly tolerance: number;
  /** The least value at any point. */
  least(): number;
  /** Points on the level count as above it, or as below if `strict`. */
  level(value: number, strict: boolean): Level;
}

/** The relative error of a coordinate that is stored in single precision, and of a few sums in double precision. */
const SINGLE_ROUNDING = 2 ** -23;
const DOUBLE_ROUNDING = 2 ** -50;

function hasSinglePrecision(grid: Dataset): boolean {
  if (grid.kind === "image") return false;
  const stored = grid.kind === "rectilinear" ? grid.coordinates[0] : grid.points;
  return stored.type === "Float32";
}

/** A plane meant to lie on a layer of points at 0.3 should do so, although 3 * 0.1 is not 0.3. */
export function roundingOf(shape: ImplicitShape, grid: Dataset): number {
  if (shape.type !== "Plane") return 0;
  // The size of the terms that cancel where the plane's function is zero.
  let magnitude = 0;
  for (const [axis, slope] of shape.normal.entries()) {
    const onPlane = shape.origin[axis] + shape.offset * slope;
    const gridOrigin = grid.kind === "image" ? grid.origin[axis] : 0;
    magnitude += Math.abs(slope) * (Math.abs(onPlane) + Math.abs(gridOrigin));
  }
  return magnitude * (hasSinglePrecision(grid) ? SINGLE_ROUNDING : DOUBLE_ROUNDING);
}

function leastOf(terms: Float64Array): number {
  return terms.reduce((least, term) => Math.min(least, term), Infinity);
}

/** On a lattice a plane's function is a sum of one term for each axis, so no point needs a value of its own. */
function planeOnLattice(plane: Plane, grid: Image | RectilinearGrid, memory: Memory): ShapeField {
  onlyFor("lattice");
  const { axes, origin, direction } = latticeOf(grid, memory);
  const [xs, ys, zs] = axes.map((planes, axis) => {
    const slope = plane.normal.reduce((sum, part, row) => sum + part * direction[3 * row + axis], 0);
    return planes.map((position) => slope * position);
  });
  const base = implicitFunction(plane)(...origin);
  const [nx, ny] = [xs.length, ys.length];
  const rowValue = (row: number): number => base + ys[row % ny] + zs[(row / ny) | 0];
  const valueAt = (point: number): number => rowValue((point / nx) | 0) + xs[point % nx];
  const tolerance = roundingOf(plane, grid);
  const rising = xs[nx - 1] >= xs[0];

  /** The first point of a row that is past the threshold. Values rise or fall all along a row, so this bisects. */
  function turningPoint(row: number, threshold: number): number {
    const start = rowValue(row);
    let low = 0;
    let high = nx;
    while (low < high) {
      const middle = (low + high) >> 1;
      const isAbove = start + xs[middle] >= threshold;
      if (isAbove === rising) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  function signsAt(threshold: number): Signs {
    const signs = emptySigns(pointCount(grid), memory);
    for (let row = 0; row < ny * zs.length; row++) {
      const first = row * nx;
      const turn = first + turningPoint(row, threshold);
      if (rising) setSigns(signs, turn, first + nx);
      else setSigns(signs, first, turn);
    }
    return signs;
  }

  return {
    tolerance,
    // In the order of `valueAt`, so that the sums round alike.
    least: () => base + leastOf(ys) + leastOf(zs) + leastOf(xs),
    level: (value, strict) => ({
      signs: signsAt(thresholdOf(value, tolerance, strict)),
      locate(ends, along) {
        for (let point = 0; point < along.length; point++) {
          const from = valueAt(ends[2 * point]) - value;
          const to = valueAt(ends[2 * point + 1]) - value;
          along[point] = crossing(from, to, tolerance);
        }
      },
    }),
  };
}

export function shapeField(shape: ImplicitShape, grid: Dataset, memory: Memory): ShapeField {
  if (shape.type === "Plane" && !("points" in grid)) return planeOnLattice(shape, grid, memory);
  onlyFor("curvilinear", "mesh", { type: ["Sphere", "Box", "Cylinder"] });
  const values = implicitValues(shape, grid, memory);
  const tolerance = roundingOf(shape, grid);
  return {
    tolerance,
    least() {
      let least = Infinity;
      for (let point = 0; point < values.length; point++) if (values[point] < least) least = values[point];
      return least;
    },
    level: (value, strict) => levelOf(values, value, memory, tolerance, strict),
  };
}
