// Carries arrays from the pieces of a grid to other pieces of the same grid, on any ranks. Cells are known by their
// centres, and points through their cells, so that points which coincide, as across a crack, keep their own values.
import type { Floats } from "../../../data/array.ts";
import { boundsOf } from "../../../data/bounds.ts";
import { cellCount, pointCount } from "../../../data/counts.ts";
import type { Dataset } from "../../../data/dataset.ts";
import { ghostsOf } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import type { SelectedArray } from "../../../data/select.ts";
import { floats } from "../../../data/values.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { withScratch } from "../../../kernels/arrays/scratch.ts";
import { pickTuples, placeTuples } from "../../../kernels/arrays/transfer.ts";
import { CellCursor } from "../../../kernels/cells/cell-cursor.ts";
import { cellCenters } from "../../../kernels/elements/centers.ts";
import { everyId, idsWhere } from "../../../kernels/ids/id-lists.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { pickPoints } from "../../../kernels/meshes/pick-points.ts";
import { type Address, type Letter, post } from "../../../kernels/pieces/directory.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { matchSites, ORIGIN, type Origins, type Sites } from "./sites.ts";

/** As parts of the greatest coordinate: the rounding of doubles, and then, for what is left, that of singles. */
const TOLERANCES = [2 ** -42, 2 ** -20];
/** The points of a larger cell, such as a cloud in one poly-vertex, are sought by their places. */
const MOST_CORNERS = 512;

type Place = "POINTS" | "CELLS";

export interface Block {
  readonly data: Dataset;
  /** Its place among the leaves of a composite. Where blocks overlap, each prefers the one that was in its place. */
  readonly index: number;
  /** What is carried over. */
  readonly arrays: readonly SelectedArray[];
}

function arraysAt(arrays: readonly SelectedArray[], place: Place): SelectedArray[] {
  return arrays.filter(({ association }) => association === place);
}

function countOf(data: Dataset, place: Place): number {
  return place === "POINTS" ? pointCount(data) : cellCount(data);
}

function positionsOf(data: Dataset, place: Place, ids: Int32Array, memory: Memory): Floats {
  return place === "CELLS" ? cellCenters(data, ids, memory) : floats(pickPoints(data, ids, memory), memory);
}

function withoutOrigin(origins: Origins, memory: Memory): Int32Array {
  const mask = memory.empty(Uint8Array, origins.length / ORIGIN);
  for (let id = 0; id < mask.length; id++) mask[id] = Number(origins[ORIGIN * id] < 0);
  return idsWhere(mask, memory);
}

/** Seeks by their positions the points or cells that have no origin yet. */
function seek(
  old: readonly Block[],
  now: readonly Block[],
  place: Place,
  scale: number,
  origins: readonly Origins[],
  ranks: Ranks,
): void {
  for (const tolerance of TOLERANCES) {
    withScratch(ranks, (scratch) => {
      const sitesOf = ({ data, index }: Block, piece: number, ids: Int32Array): Sites => ({
        piece,
        block: index,
        ids,
        xyz: positionsOf(data, place, ids, scratch),
        copies: ghostsOf(data, place, scratch),
      });
      const sought = now.map((block, at) => sitesOf(block, at, withoutOrigin(origins[at], scratch)));
      if (!scratch.communicator.allReduce([Number(sought.some(({ ids }) => ids.length > 0))], "max")[0])
        return;
      const offered = old.map((block, at) =>
        sitesOf(block, at, everyId(countOf(block.data, place), scratch)),
      );
      matchSites(offered, sought, tolerance * scale, origins, scratch);
    });
  }
}

/** The ids of a piece, and the ids that they come from, for each piece that they come from. */
interface Request {
  readonly to: Address;
  readonly own: Int32Array;
  readonly theirs: Int32Array;
}

function requestsOf(origins: Origins, memory: Memory): Request[] {
  const byPiece = new Map<number, { to: Address; own: IntList; theirs: IntList }>();
  for (let at = 0; at < origins.length; at += ORIGIN) {
    if (origins[at] < 0) continue;
    const key = origins[at] + 2 ** 24 * origins[at + 1];
    const request = byPiece.get(key) ?? {
      to: { rank: origins[at], piece: origins[at + 1] },
      own: new IntList(memory),
      theirs: new IntList(memory),
    };
    byPiece.set(key, request);
    request.own.push(at / ORIGIN);
    request.theirs.push(origins[at + 2]);
  }
  return Array.from(byPiece.values(), ({ to, own, theirs }) => ({
    to,
    own: own.finish(),
    theirs: theirs.finish(),
  }));
}

/** Puts each request's question to its old piece, and hands `take` the reply. Collective. */
function ask<Question, Reply>(
  requests: readonly (readonly Request[])[],
  oldCount: number,
  question: (request: Request, piece: number) => Question,
  reply: (question: Question, oldPiece: number) => Reply,
  take: (reply: Reply, request: Request, piece: number) => void,
  ranks: Ranks,
): void {
  // `post` has one list of pieces for senders and receivers alike.
  const pieces = Array.from(
    { length: Math.max(requests.length, oldCount) },
    (_, piece) => requests[piece] ?? [],
  );
  const letters = pieces.map((own, piece) =>
    own.map((request, at): Letter<[number, Question]> => [request.to, [at, question(request, piece)]]),
  );
  const replies = post(letters, ranks).map((mail, piece) =>
    mail.map(([from, [at, content]]): Letter<[number, Reply]> => [from, [at, reply(content, piece)]]),
  );
  for (const [piece, mail] of post(replies, ranks).entries())
    for (const [, [at, content]] of mail) take(content, pieces[piece][at], piece);
}

/** For each point, the origin of one of its cells, and of one that the piece owns if it can. */
function cellOfEachPoint(data: Dataset, cells: Origins, memory: Memory): Origins {
  const origins = memory.empty(Int32Array, ORIGIN * pointCount(data)).fill(-1);
  const ghosts = ghostsOf(data, "CELLS", memory);
  const cursor = new CellCursor(data);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    if (cells[ORIGIN * cell] < 0 || size > MOST_CORNERS) continue;
    for (let at = start; at < start + size; at++) {
      if (origins[ORIGIN * ids[at]] >= 0 && ghosts?.[cell]) continue;
      for (let part = 0; part < ORIGIN; part++)
        origins[ORIGIN * ids[at] + part] = cells[ORIGIN * cell + part];
    }
  }
  return origins;
}

/** The point of each cell that is nearest to its position, or -1 if that is further away than `reach`. */
function cornersAt(
  data: Dataset,
  cells: Int32Array,
  positions: Floats,
  reach: number,
  memory: Memory,
): Int32Array {
  const xyz = pointsOf(data, memory);
  const cursor = new CellCursor(data);
  const points = memory.empty(Int32Array, cells.length).fill(-1);
  for (let site = 0; site < cells.length; site++) {
    const { ids, start, size } = cursor.moveTo(cells[site]);
    for (let at = start, least = reach * reach; at < start + size; at++) {
      let squares = 0;
      for (let axis = 0; axis < 3; axis++)
        squares += (xyz[3 * ids[at] + axis] - positions[3 * site + axis]) ** 2;
      if (!(squares < least)) continue;
      least = squares;
      points[site] = ids[at];
    }
  }
  return points;
}

function pointsThroughCells(
  old: readonly Block[],
  now: readonly Block[],
  cells: readonly Origins[],
  scale: number,
  ranks: Ranks,
): Origins[] {
  const origins = now.map(({ data }, at) => cellOfEachPoint(data, cells[at], ranks));
  const reach = scale * TOLERANCES[TOLERANCES.length - 1];
  ask(
    origins.map((own) => requestsOf(own, ranks)),
    old.length,
    ({ own, theirs }, piece) => ({
      cells: theirs,
      positions: positionsOf(now[piece].data, "POINTS", own, ranks),
    }),
    (asked, piece) => cornersAt(old[piece].data, asked.cells, asked.positions, reach, ranks),
    (points, { own }, piece) => {
      for (let at = 0; at < own.length; at++)
        origins[piece][ORIGIN * own[at] + (points[at] < 0 ? 0 : 2)] = points[at];
    },
    ranks,
  );
  return origins;
}

function checkFound({ data }: Block, place: Place, origins: Origins, memory: Memory): void {
  const lost = withoutOrigin(origins, memory);
  if (lost.length === 0) return;
  const where = positionsOf(data, place, lost.subarray(0, 1), memory).join(", ");
  refuse(
    `This is not the grid that was saved: that had no ${place === "POINTS" ? "point" : "cell"} at (${where})`,
    "Restart with the same grid, which may be divided otherwise, or start anew in another output folder",
  );
}

/**
 * Fills in the arrays of the pieces `now` from those of the `old` pieces of all ranks. Every piece must have the same
 * arrays in the same order. The ghost marks of the old `data` tell originals from copies. Collective.
 */
export function carryOver(old: readonly Block[], now: readonly Block[], ranks: Ranks): void {
  const extents = [...old, ...now].flatMap(({ data }) => boundsOf(data, ranks).filter(Number.isFinite));
  const [scale] = ranks.communicator.allReduce(
    [extents.reduce((a, b) => Math.max(a, Math.abs(b)), 1e-100)],
    "max",
  );
  const cells = now.map(({ data }) => ranks.empty(Int32Array, ORIGIN * cellCount(data)).fill(-1));
  seek(old, now, "CELLS", scale, cells, ranks);
  const points = pointsThroughCells(old, now, cells, scale, ranks);
  seek(old, now, "POINTS", scale, points, ranks);

  for (const [place, origins] of [
    ["POINTS", points],
    ["CELLS", cells],
  ] as const) {
    const wanted = now.map(({ arrays }) => arraysAt(arrays, place));
    for (const [at, block] of now.entries())
      if (wanted[at].length > 0) checkFound(block, place, origins[at], ranks);
    const requests = origins.map((own) => requestsOf(own, ranks));
    const [count] = ranks.communicator.allReduce([wanted[0]?.length ?? 0], "max");
    // One array at a time, so that the messages are no larger than that.
    for (let index = 0; index < count; index++) {
      withScratch(ranks, (scratch) =>
        ask(
          requests,
          old.length,
          ({ theirs }) => theirs,
          (ids, piece) => pickTuples(arraysAt(old[piece].arrays, place)[index], ids, scratch),
          (array, { own }, piece) => placeTuples(array, own, wanted[piece][index].buffers[0], scratch),
          scratch,
        ),
      );
    }
  }
}
