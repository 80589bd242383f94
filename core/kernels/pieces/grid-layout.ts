// Where the pieces of a structured grid lie in the whole, and which of them are near each other.
import type { Extent, StructuredGrid, Vector3 } from "../../data/dataset.ts";
import { distinctEverywhere } from "../../parallel/combine.ts";
import { findNeighbours, type Posted, type Survey } from "../../parallel/neighbours.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { type Frame, shiftBetween, shifted, solidCells } from "./grid-frame.ts";

const NO_POINTS: Extent = [0, -1, 0, -1, 0, -1];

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

/** A piece of a grid, with the extent that it owns in the indices of the first piece. */
export type Member = Posted<{ readonly box: Extent }>;

/** One of this rank's pieces of the grid `group`, which `all` describes. */
export interface Framed {
  readonly group: number;
  readonly grid: StructuredGrid;
  readonly own: Frame;
  readonly all: Frame;
}

/** Where a piece lies. All is in the indices of the grid's first piece. */
export interface Layout {
  /** Of its own ghost cells, none is read. */
  readonly grid: StructuredGrid;
  readonly member: Member;
  readonly whole: Extent;
  /** The other members that have a point within reach of it, by rank and place. */
  readonly near: readonly Member[];
}

/** Pieces that each count from their own corner may have more cells than the box around them. */
function mayFit({ isRegular, survey, cells }: Frame): boolean {
  const [dimension, count] = solidCells(survey.bounds);
  return isRegular && survey.count > 0 && (cells[0] < dimension || cells[1] <= count);
}

/** If their sizes add up all the same, some still start at one point. */
function collides({ member: { box }, whole, near }: Layout): boolean {
  const startsAlike = (other: Extent): boolean => [0, 2, 4].every((low) => other[low] === box[low]);
  return (
    cellsIn(box, whole) > 0 && near.some((other) => startsAlike(other.box) && cellsIn(other.box, whole) > 0)
  );
}

/**
 * The layout of each piece with the members within `layers` of cells, or nothing if the pieces of its group are not
 * those of one grid. Images may each have an origin of their own, if they lie on one lattice. Collective.
 */
export function layoutsOf(pieces: readonly Framed[], layers: number, ranks: Ranks): (Layout | undefined)[] {
  const { rank } = ranks.communicator;
  const shifts = pieces.map(({ own, all }) => (mayFit(all) ? shiftBetween(all, own) : undefined));
  const notices = pieces.map(({ group, own }, at) => {
    const shift = shifts[at];
    return { group, box: shift && own.survey.count > 0 ? shifted(own.survey.bounds, shift) : NO_POINTS };
  });
  const surveys = new Map(pieces.map(({ group, all }) => [group, all.survey]));
  const near = findNeighbours(
    notices,
    (group) => ({ survey: surveys.get(group) as Survey, margin: layers }),
    ranks,
  );
  const layouts = pieces.map(({ grid, all }, piece): Layout => {
    const shift = shifts[piece];
    const isMoved = grid.kind === "image" && !!shift && shift.some(Boolean);
    return {
      grid: isMoved ? { ...grid, origin: all.origin, extent: shifted(grid.extent, shift) } : grid,
      member: { rank, piece, box: notices[piece].box },
      whole: all.survey.bounds as Extent,
      near: near[piece],
    };
  });
  const misfits = pieces.filter((_, at) => !shifts[at] || collides(layouts[at])).map(({ group }) => group);
  const loose = new Set(distinctEverywhere(misfits, ranks));
  return layouts.map((layout, at) => (loose.has(pieces[at].group) ? undefined : layout));
}
