// An implicit shape as a level to cut at.
import { pointCount } from "../../data/counts.ts";
import type { Dataset, Image, RectilinearGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { latticeOf } from "../../data/points.ts";
import { type ImplicitShape, implicitFunction, implicitValues, type Plane } from "../geometry/implicit.ts";
import { crossing, emptySigns, type Level, levelOf, setSigns, thresholdOf } from "./signs.ts";

/** A shape's function on one grid. */
export interface ShapeField {
  /** Values closer to a level than this differ from it only by the rounding of the grid's coordinates. */
  readonly tolerance: number;
  /** The least value at any point. */
  least(): number;
  /** Points on the level count as above it, or as below if `strict`. */
  level(value: number, strict: boolean): Level;
}

/** A plane meant to lie on a layer of points at 0.3 should do so, although 3 * 0.1 is not 0.3. */
export function roundingOf(shape: ImplicitShape, grid: Dataset): number {
  if (shape.type !== "Plane") return 0;
  const stored =
    "points" in grid ? grid.points : grid.kind === "rectilinear" ? grid.coordinates[0] : undefined;
  const reach = shape.normal.reduce((sum, part, axis) => {
    const start = grid.kind === "image" ? Math.abs(grid.origin[axis]) : 0;
    return sum + Math.abs(part) * (Math.abs(shape.origin[axis] + shape.offset * part) + start);
  }, 0);
  return reach * (stored?.type === "Float32" ? 2 ** -23 : 2 ** -50);
}

/** On a lattice a plane's function is a sum of one term for each axis, so no point needs a value of its own. */
function planeOnLattice(plane: Plane, grid: Image | RectilinearGrid, memory: Memory): ShapeField {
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

  function signsAt(threshold: number): Int32Array {
    const signs = emptySigns(pointCount(grid), memory);
    for (let row = 0; row < ny * zs.length; row++) {
      const start = rowValue(row);
      let [low, high] = [0, nx];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (start + xs[middle] >= threshold === rising) high = middle;
        else low = middle + 1;
      }
      setSigns(signs, row * nx + (rising ? low : 0), row * nx + (rising ? nx : low));
    }
    return signs;
  }

  return {
    tolerance,
    least: () =>
      [ys, zs, xs].reduce((sum, terms) => sum + terms.reduce((a, b) => Math.min(a, b), Infinity), base),
    level: (value, strict) => ({
      signs: signsAt(thresholdOf(value, tolerance, strict)),
      locate(ends, along) {
        for (let point = 0; point < along.length; point++) {
          along[point] = crossing(
            valueAt(ends[2 * point]) - value,
            valueAt(ends[2 * point + 1]) - value,
            tolerance,
          );
        }
      },
    }),
  };
}

export function shapeField(shape: ImplicitShape, grid: Dataset, memory: Memory): ShapeField {
  if (shape.type === "Plane" && !("points" in grid)) return planeOnLattice(shape, grid, memory);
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
