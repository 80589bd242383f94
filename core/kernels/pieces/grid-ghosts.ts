// Gives the pieces of a structured grid the cells of their neighbours, which their extents tell.
import { cellDimensions, extentAround, pointDimensions } from "../../data/counts.ts";
import type { Extent, StructuredGrid, Vector3 } from "../../data/dataset.ts";
import { DUPLICATE, HIDDEN_CELL, HIDDEN_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { eachRowOf, overlay } from "../meshes/stitch.ts";
import { cropGrid } from "../meshes/subgrid.ts";
import { contiguous } from "./contiguous.ts";
import { type Address, compareAddresses, type Letter, post } from "./directory.ts";
import { clearBits, setBits, withMarks } from "./marks.ts";

/** A piece without ghost cells, and the extent of each piece of its grid, its own too. */
export interface GridPiece {
  readonly grid: StructuredGrid;
  readonly members: readonly Letter<Extent>[];
}

const product = ([x, y, z]: Vector3): number => x * y * z;

function intersection(a: Extent, b: Extent): Extent {
  return a.map((index, at) => (at % 2 ? Math.min : Math.max)(index, b[at])) as unknown as Extent;
}

/** The cells of a part of `whole`. It has none if it is thinner. */
export function cellsIn(part: Extent, whole: Extent): number {
  const [points, needed] = [pointDimensions(part), pointDimensions(whole)];
  return points.every((count, axis) => count >= Math.min(2, needed[axis]))
    ? product(cellDimensions(part))
    : 0;
}

/** An extent with `layers` more cells on each side, as far as `whole` has them. */
export function grown(extent: Extent, layers: number, whole: Extent): Extent {
  return intersection(
    extent.map((index, at) => index + (at % 2 ? layers : -layers)) as unknown as Extent,
    whole,
  );
}

/** A shared point belongs to the first piece that has it. */
function withOwners({ grid, members }: GridPiece, own: Address, memory: Memory): StructuredGrid {
  return withMarks(grid, "POINTS", memory, (marks) => {
    clearBits(marks, DUPLICATE);
    for (const [other, extent] of members) {
      if (compareAddresses(other, own) >= 0) continue;
      const common = intersection(extent, grid.extent);
      if (product(pointDimensions(common)) === 0) continue;
      eachRowOf(common, grid.extent, pointDimensions, (start, end) =>
        setBits(marks.subarray(start, end), DUPLICATE),
      );
    }
  });
}

function ghostsFor({ grid, members }: GridPiece, own: Address, layers: number, memory: Memory) {
  const whole = extentAround(members.map(([, extent]) => extent));
  const mark = (marks: Uint8Array): void => setBits(marks, DUPLICATE);
  return members.flatMap(([other, extent]): Letter<StructuredGrid>[] => {
    const wanted = intersection(grown(extent, layers, whole), grid.extent);
    if (compareAddresses(other, own) === 0 || cellsIn(wanted, whole) === 0) return [];
    const part = cropGrid({ ...grid, fieldData: [] }, wanted, memory);
    return [[other, withMarks(withMarks(part, "CELLS", memory, mark), "POINTS", memory, mark)]];
  });
}

/** Where the pieces do not fill their box, as in an L-shaped domain, what none of them has is hidden. */
function withGapsHidden(grid: StructuredGrid, regions: readonly Extent[], memory: Memory): StructuredGrid {
  const { extent } = grid;
  if (regions.reduce((cells, region) => cells + cellsIn(region, extent), 0) >= cellsIn(extent, extent))
    return grid;
  const hide = (dimensionsOf: typeof pointDimensions, hidden: number) => (marks: Uint8Array) => {
    const known = marks.slice();
    marks.fill(DUPLICATE | hidden);
    for (const region of regions)
      eachRowOf(region, extent, dimensionsOf, (start, end) => marks.set(known.subarray(start, end), start));
  };
  const withHiddenCells = withMarks(grid, "CELLS", memory, hide(cellDimensions, HIDDEN_CELL));
  return withMarks(withHiddenCells, "POINTS", memory, hide(pointDimensions, HIDDEN_POINT));
}

function attach(grid: StructuredGrid, ghosts: readonly StructuredGrid[], memory: Memory): StructuredGrid {
  if (ghosts.length === 0) return grid;
  const own = withMarks(grid, "CELLS", memory, () => {});
  // The piece comes last, to keep its own values on the points that it shares.
  const patches = [...ghosts, own].map((piece) => ({ piece, region: piece.extent }));
  const regions = patches.map(({ region }) => region);
  const widened = overlay(patches, extentAround(regions), memory);
  // An array that only a neighbour has would hold zeros here.
  const ours = (key: "pointData" | "cellData") =>
    own[key].flatMap((array) => widened[key].filter(({ name }) => name === array.name));
  const { fieldData, wholeExtent } = own;
  const joined = {
    ...widened,
    fieldData,
    wholeExtent,
    pointData: ours("pointData"),
    cellData: ours("cellData"),
  };
  return withGapsHidden(joined, regions, memory);
}

/**
 * Each piece with `layers` of cells around it, and with the points that it does not own marked. Collective.
 * A rank's list has a place for each address in `members`, which is empty where a piece takes no part.
 */
export function widenGrids(
  pieces: readonly (GridPiece | undefined)[],
  layers: number,
  ranks: Ranks,
): (StructuredGrid | undefined)[] {
  const addressOf = (piece: number): Address => ({ rank: ranks.communicator.rank, piece });
  const own = pieces.map((piece, at) => piece && { ...piece, grid: withOwners(piece, addressOf(at), ranks) });
  if (layers === 0) return own.map((piece) => piece?.grid);
  const packed = own.map((piece) => piece && { ...piece, grid: contiguous(piece.grid, ranks) });
  const outgoing = packed.map((piece, at) => (piece ? ghostsFor(piece, addressOf(at), layers, ranks) : []));
  return post(outgoing, ranks).map((letters, at) => {
    const ghosts = letters.map(([, part]) => part);
    return packed[at] && attach(packed[at].grid, ghosts, ranks);
  });
}
