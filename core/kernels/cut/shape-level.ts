// An implicit shape as a level to cut at.

import type { Floats } from "../../data/array.ts";
import type { Dataset, Image, RectilinearGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf } from "../../data/points.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { type ImplicitShape, implicitFunction, implicitValues, type Plane } from "../geometry/implicit.ts";
import { findTurns, locatePlane } from "./lattice.kernel.ts";
import { type Level, levelOf, thresholdOf } from "./signs.ts";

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
  onlyFor("rectilinear", "curvilinear", "mesh");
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

/** It passes over `NaN`. */
export function leastOf(values: Floats): number {
  let least = Infinity;
  for (let at = 0; at < values.length; at++) if (values[at] < least) least = values[at];
  return least;
}

/** On a lattice a plane's function is a sum of one term for each axis, so no point needs a value of its own. */
function planeOnLattice(plane: Plane, grid: Image | RectilinearGrid, memory: Memory): ShapeField {
  onlyFor("lattice");
  const { axes, origin, direction } = latticeOf(grid, memory);
  const terms = axes.map((planes, axis) => {
    const slope = plane.normal.reduce((sum, part, row) => sum + part * direction[3 * row + axis], 0);
    return planes.map((position) => slope * position);
  });
  // Rows run along the first axis that has more than one point.
  const [xs, ys, zs] = terms.sort((a, b) => Number(a.length === 1) - Number(b.length === 1));
  const base = implicitFunction(plane)(...origin);
  const nx = xs.length;
  const tolerance = roundingOf(plane, grid);
  const rows = ys.length * zs.length;
  const bases = memory.empty(Float64Array, rows, true);
  const rising = xs[nx - 1] >= xs[0];
  return {
    tolerance,
    // In the order of `findTurns`, so that the sums round alike.
    least: () => base + leastOf(ys) + leastOf(zs) + leastOf(xs),
    level(value, strict) {
      const signs = memory.empty(Int32Array, rows, true);
      const threshold = thresholdOf(value, tolerance, strict);
      inRanges({ findTurns }, rows, memory, xs, ys, zs, nx, ys.length, base, threshold, rising, bases, signs);
      return {
        signs,
        before: rising ? 0 : -1,
        locate: (ends, along) =>
          inRanges({ locatePlane }, along.length, memory, bases, xs, nx, value, tolerance, ends, along),
      };
    },
  };
}

export function shapeField(shape: ImplicitShape, grid: Dataset, memory: Memory): ShapeField {
  if (shape.type === "Plane" && !("points" in grid)) return planeOnLattice(shape, grid, memory);
  onlyFor("curvilinear", "mesh", { type: ["Sphere", "Box", "Cylinder"] });
  const values = implicitValues(shape, grid, memory);
  const tolerance = roundingOf(shape, grid);
  return {
    tolerance,
    least: () => shortcutFor(leastOf, memory)(values),
    level: (value, strict) => levelOf(values, value, memory, tolerance, strict),
  };
}
