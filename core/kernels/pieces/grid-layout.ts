// Where the pieces of a structured grid lie in the whole, and which of them are near each other.
import { extentAround, perAxis, pointDimensions, startApart } from "../../data/counts.ts";
import type { Extent, Image, StructuredGrid, Vector3 } from "../../data/dataset.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { BoxTree } from "../locate/box-tree.ts";
import type { Listing } from "./directory.ts";
import { extentOfOwnCells, isRagged } from "./own-cells.ts";

/** Where each fact stands in what a piece tells the others. */
const [OWNED, ORIGIN, LATTICE, IS_RAGGED] = [0, 6, 9, 10];
export const GRID_FACTS = 11;

/** As a part of a cell: how far the origins of two images may be from whole cells apart. */
const ORIGIN_TOLERANCE = 1e-4;

export const product = ([x, y, z]: Vector3): number => x * y * z;

export function intersection(a: Extent, b: Extent): Extent {
  const { min, max } = Math;
  return [
    max(a[0], b[0]),
    min(a[1], b[1]),
    max(a[2], b[2]),
    min(a[3], b[3]),
    max(a[4], b[4]),
    min(a[5], b[5]),
  ];
}

export function grown([i0, i1, j0, j1, k0, k1]: Extent, by: number): Extent {
  return [i0 - by, i1 + by, j0 - by, j1 + by, k0 - by, k1 + by];
}

/** The cells of a part of `whole`. It has none if it is thinner. */
export function cellsIn(part: Extent, whole: Extent): number {
  let cells = 1;
  for (let low = 0; low < 6; low += 2)
    cells *= Math.max(0, part[low + 1] - part[low] + Number(whole[low + 1] === whole[low]));
  return cells;
}

/** What `layoutOf` needs to know of a piece. */
export function gridFacts(grid: StructuredGrid, memory: Memory): number[] {
  const owned = extentOfOwnCells(grid, memory);
  const [origin, lattice] =
    grid.kind === "image" ? [grid.origin, [...grid.spacing, ...grid.direction]] : [[0, 0, 0], []];
  const digest = lattice.reduce((sum, value, at) => sum + value * Math.log(at + 2.5), 0);
  return [...owned, ...origin, digest, Number(isRagged(grid, memory))];
}

/** How many cells from the first piece's origin another one's is, if that is a whole number along each axis. */
function shiftBetween(first: Listing, other: Listing, { spacing, direction }: Image): Vector3 | undefined {
  const gap = perAxis((row) => other.facts[ORIGIN + row] - first.facts[ORIGIN + row]);
  const shift = perAxis((axis) => {
    const along = gap.reduce((sum, part, row) => sum + part * direction[3 * row + axis], 0);
    return along && Math.round(along / spacing[axis]);
  });
  const tolerance = ORIGIN_TOLERANCE * Math.min(...spacing.filter(Boolean).map(Math.abs));
  const fits = (part: number, row: number): boolean => {
    const made = shift.reduce(
      (sum, cells, axis) => sum + cells * spacing[axis] * direction[3 * row + axis],
      0,
    );
    return Math.abs(made - part) <= tolerance;
  };
  return gap.every(fits) ? shift : undefined;
}

const shifted = (extent: ArrayLike<number>, by: Vector3): Extent =>
  Array.from(extent, (index, at) => index + by[at >> 1]) as unknown as Extent;

export interface Layout {
  readonly members: readonly Listing[];
  /** What each member owns, in the indices of the first. */
  readonly extents: readonly Extent[];
  readonly whole: Extent;
  /** A member's grid in those indices. */
  inWhole(grid: StructuredGrid, member: number): StructuredGrid;
  /** The other members that have a point within `layers` of cells of one, in rising order. */
  near(member: number, layers: number): number[];
}

/**
 * Nothing if the pieces are not those of one grid. Images may each have an origin of their own, if they lie on one
 * lattice. `sample` is any of the pieces.
 */
export function layoutOf(members: readonly Listing[], sample: StructuredGrid): Layout | undefined {
  const [first] = members;
  const shifts: Vector3[] = [];
  for (const member of members) {
    const shift = sample.kind === "image" ? shiftBetween(first, member, sample) : perAxis(() => 0);
    if (!shift || member.facts[LATTICE] !== first.facts[LATTICE] || member.facts[IS_RAGGED]) return undefined;
    shifts.push(shift);
  }
  const extents = members.map(({ facts }, at) => shifted(facts.subarray(OWNED, OWNED + 6), shifts[at]));
  const filled = extents.filter((extent) => product(pointDimensions(extent)) > 0);
  if (filled.length === 0) return undefined;
  const whole = extentAround(filled);
  const solid = filled.filter((extent) => cellsIn(extent, whole) > 0);
  const cells = solid.reduce((sum, extent) => sum + cellsIn(extent, whole), 0);
  if (cells > cellsIn(whole, whole) || !startApart(solid)) return undefined;

  const box = new Float64Array(6);
  const tree = new BoxTree(members.length, heap);
  for (const [member, extent] of extents.entries()) {
    box.set(extent);
    if (extent[0] <= extent[1]) tree.add(member, box);
  }
  const origin = perAxis((axis) => first.facts[ORIGIN + axis]);
  return {
    members,
    extents,
    whole,
    inWhole: (grid, member) =>
      grid.kind === "image" && shifts[member].some(Boolean)
        ? { ...grid, origin, extent: shifted(grid.extent, shifts[member]) }
        : grid,
    near(member, layers) {
      const reach = grown(extents[member], layers);
      const touches = (other: number): boolean => {
        const [i0, i1, j0, j1, k0, k1] = intersection(reach, extents[other]);
        return other !== member && i0 <= i1 && j0 <= j1 && k0 <= k1;
      };
      return extents[member][0] > extents[member][1]
        ? []
        : tree
            .touching(reach)
            .filter(touches)
            .sort((a, b) => a - b);
    },
  };
}
