// Describes pieces of a structured grid in a few numbers, which can be combined in any grouping.
import { perAxis } from "../../data/counts.ts";
import type { Extent, Image, StructuredGrid, Vector3 } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { joinSurveys, type Survey, surveyOf } from "../../parallel/neighbours.ts";
import { extentOfOwnCells, isRagged } from "./own-cells.ts";

/** As a part of a cell: how far the origins of two images may be from whole cells apart. */
const ORIGIN_TOLERANCE = 1e-4;

/** One piece or several, in the indices of the first. */
export interface Frame {
  readonly origin: Vector3;
  /** Only images have one. */
  readonly lattice?: Pick<Image, "spacing" | "direction">;
  /** Of the extents that they own. */
  readonly survey: Survey;
  /** The cells of the pieces that have the most dimensions. */
  readonly cells: readonly [dimension: number, count: number];
  /** Each owns a box of cells, and all lie on one lattice. */
  readonly isRegular: boolean;
}

export function solidCells(extent: readonly number[]): Frame["cells"] {
  const sides = [0, 2, 4].map((low) => extent[low + 1] - extent[low]).filter((side) => side !== 0);
  return sides.some((side) => side < 0)
    ? [0, 0]
    : [sides.length, sides.reduce((cells, side) => cells * side, 1)];
}

export function frameOf(grid: StructuredGrid, memory: Memory): Frame {
  const owned = extentOfOwnCells(grid, memory);
  const common = { survey: surveyOf(owned), cells: solidCells(owned), isRegular: !isRagged(grid, memory) };
  if (grid.kind !== "image") return { ...common, origin: [0, 0, 0] };
  const { origin, spacing, direction } = grid;
  return { ...common, origin, lattice: { spacing, direction } };
}

function nearestShift({ origin, lattice }: Frame, other: Frame): Vector3 {
  return perAxis((axis) => {
    if (!lattice) return 0;
    const along = origin.reduce(
      (sum, start, row) => sum + (other.origin[row] - start) * lattice.direction[3 * row + axis],
      0,
    );
    return along && Math.round(along / lattice.spacing[axis]);
  });
}

/** How many cells from the first frame's origin another one's is, if that is a whole number along each axis. */
export function shiftBetween(first: Frame, other: Frame): Vector3 | undefined {
  const shift = nearestShift(first, other);
  if (!first.lattice) return shift;
  const { spacing, direction } = first.lattice;
  const tolerance = ORIGIN_TOLERANCE * Math.min(...spacing.filter(Boolean).map(Math.abs));
  const fits = (start: number, row: number): boolean => {
    const made = shift.reduce(
      (sum, cells, axis) => sum + cells * spacing[axis] * direction[3 * row + axis],
      0,
    );
    return Math.abs(made - (other.origin[row] - start)) <= tolerance;
  };
  return first.origin.every(fits) ? shift : undefined;
}

export const shifted = (extent: readonly number[], by: Vector3): Extent =>
  extent.map((index, at) => index + by[at >> 1]) as unknown as Extent;

/** Whether origins are whole cells apart is left to each piece, so that it does not depend on the grouping. */
export function joinFrames(a: Frame, b: Frame): Frame {
  const digest = ({ lattice }: Frame): number =>
    lattice
      ? [...lattice.spacing, ...lattice.direction].reduce(
          (sum, value, at) => sum + value * Math.log(at + 2.5),
          0,
        )
      : 0;
  const dimension = Math.max(a.cells[0], b.cells[0]);
  const count = ({ cells }: Frame): number => (cells[0] === dimension ? cells[1] : 0);
  return {
    ...a,
    survey: joinSurveys(a.survey, { ...b.survey, bounds: shifted(b.survey.bounds, nearestShift(a, b)) }),
    cells: [dimension, count(a) + count(b)],
    isRegular: a.isRegular && b.isRegular && digest(a) === digest(b),
  };
}
