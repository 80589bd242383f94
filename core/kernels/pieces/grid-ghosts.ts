// Gives the pieces of a structured grid the cells of their neighbours, which their extents tell.

import { findArray } from "../../data/attributes.ts";
import { cellDimensions, extentAround, pointDimensions } from "../../data/counts.ts";
import type { Extent, StructuredGrid } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY, HIDDEN_CELL, HIDDEN_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { exchangeValues } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { eachRowOf, overlay, type Patch } from "../meshes/stitch.ts";
import { cropGrid } from "../meshes/subgrid.ts";
import { contiguous } from "./contiguous.ts";
import { compareAddresses } from "./directory.ts";
import { cellsIn, grown, intersection, type Layout, type Member, product } from "./grid-layout.ts";
import { groupBy } from "./groups.ts";
import { clearBits, setBits, withMarks } from "./marks.ts";

/** Sending one more part of a piece costs about as much as this many more points in another. */
const POINTS_FOR_A_PART = 512;

/** A piece, or a part of one, with its place in its rank's list. */
interface Source {
  readonly piece: number;
  readonly grid: StructuredGrid;
}

const pointsIn = (extent: Extent): number => product(pointDimensions(extent));

/** The part of one member that lies in the ghost layers of another, if it has cells. */
function wanted(of: Member, by: Member, whole: Extent, layers: number): Extent | undefined {
  const region = intersection(grown(by.box, layers), of.box);
  return cellsIn(region, whole) > 0 && cellsIn(by.box, whole) > 0 ? region : undefined;
}

/** What the pieces of each other rank need of these. A small piece goes once, however many of them it touches. */
function outgoingParts(pieces: readonly Layout[], layers: number, ranks: Ranks): Map<number, Source[]> {
  const outgoing = new Map<number, Source[]>();
  if (ranks.communicator.size === 1) return outgoing;
  for (const { grid, member, whole, near } of pieces) {
    for (const [rank, others] of groupBy(near, (other) => other.rank)) {
      if (rank === member.rank) continue;
      const regions = others.map((other) => wanted(member, other, whole, layers)).filter((part) => !!part);
      if (regions.length === 0) continue;
      const around = extentAround(regions);
      const cost = regions.reduce((sum, region) => sum + pointsIn(region) + POINTS_FOR_A_PART, 0);
      const parts = outgoing.get(rank) ?? [];
      for (const region of pointsIn(around) < cost ? [around] : regions)
        parts.push({ piece: member.piece, grid: cropGrid({ ...grid, fieldData: [] }, region, ranks) });
      outgoing.set(rank, parts);
    }
  }
  return outgoing;
}

/** Clears `DUPLICATE` within `own`, and sets it elsewhere. What no region has is hidden, as in an L-shaped domain. */
function markGhosts(
  marks: Uint8Array,
  extent: Extent,
  regions: readonly Extent[],
  dimensionsOf: typeof pointDimensions,
  hidden: number,
): void {
  const own = regions[regions.length - 1];
  if (regions.reduce((cells, region) => cells + cellsIn(region, extent), 0) < cellsIn(extent, extent)) {
    const known = marks.slice();
    marks.fill(hidden);
    for (const region of regions)
      eachRowOf(region, extent, dimensionsOf, (start, end) => marks.set(known.subarray(start, end), start));
  }
  setBits(marks, DUPLICATE);
  eachRowOf(own, extent, dimensionsOf, (start, end) => clearBits(marks, DUPLICATE, start, end));
}

/** The last patch is the piece's own, and so keeps its values on the points that it shares. */
function joinPatches(patches: readonly Patch[], memory: Memory): StructuredGrid {
  const { piece, region } = patches[patches.length - 1];
  if (patches.length === 1) return cropGrid(piece, region, memory);
  const joined = overlay(patches, extentAround(patches.map((patch) => patch.region)), memory);
  const ours = (key: "pointData" | "cellData") => {
    const names = [...piece[key].map(({ name }) => name), GHOST_ARRAY];
    return [...new Set(names)].flatMap((name) => findArray(joined[key], name) ?? []);
  };
  const { fieldData, wholeExtent } = piece;
  return { ...joined, fieldData, wholeExtent, pointData: ours("pointData"), cellData: ours("cellData") };
}

function widen(
  { grid, member, whole, near }: Layout,
  layers: number,
  sourcesOf: (member: Member) => readonly Source[],
  memory: Memory,
): StructuredGrid {
  const own = member.box;
  const patches: Patch[] = [];
  for (const other of layers > 0 ? near : []) {
    const region = wanted(other, member, whole, layers);
    const holds = ({ grid: { extent } }: Source): boolean =>
      intersection(extent, region ?? extent).every((index, at) => index === region?.[at]);
    const source = region && sourcesOf(other).find(holds);
    if (source) patches.push({ piece: source.grid, region });
  }
  patches.push({ piece: grid, region: own });
  const regions = patches.map(({ region }) => region);
  const joined = joinPatches(patches, memory);
  const { extent } = joined;
  const marked = withMarks(joined, "POINTS", memory, (marks) => {
    markGhosts(marks, extent, regions, pointDimensions, HIDDEN_POINT);
    // A shared point belongs to the first piece that has it.
    for (const other of near) {
      if (compareAddresses(other, member) > 0) break;
      eachRowOf(intersection(other.box, own), extent, pointDimensions, (start, end) =>
        setBits(marks, DUPLICATE, start, end),
      );
    }
  });
  if (patches.length === 1) return marked;
  return withMarks(marked, "CELLS", memory, (marks) =>
    markGhosts(marks, extent, regions, cellDimensions, HIDDEN_CELL),
  );
}

/** Each piece with `layers` of cells around it, and with the points that it does not own marked. Collective. */
export function widenGrids(pieces: readonly Layout[], layers: number, ranks: Ranks): StructuredGrid[] {
  if (layers === 0) return pieces.map((piece) => widen(piece, 0, () => [], ranks));
  const own = pieces.map((piece) => ({ ...piece, grid: contiguous(piece.grid, ranks) }));
  const sources = new Map<number, Map<number, Source[]>>();
  const here = own.map(({ member: { piece }, grid }) => ({ piece, grid }));
  const received = exchangeValues(outgoingParts(own, layers, ranks), ranks);
  for (const [rank, parts] of received.set(ranks.communicator.rank, here))
    sources.set(
      rank,
      groupBy(parts, ({ piece }) => piece),
    );
  return own.map((layout) =>
    widen(layout, layers, ({ rank, piece }) => sources.get(rank)?.get(piece) ?? [], ranks),
  );
}
