// Finds, for positions on any rank, the position on any rank that coincides with each. They meet on the rank that a
// hash of their place picks, so no rank gets more than its share, however the pieces are shaped.
import type { Floats } from "../../../data/array.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { mergePoints } from "../../../kernels/geometry/merge-points.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { scramble } from "../../../kernels/math/scramble.kernel.ts";
import { exchangeValues } from "../../../parallel/gather.ts";
import type { Ranks } from "../../../parallel/statistics.ts";

/** Some points or cell centres of one piece. */
export interface Sites {
  /** Its place in this rank's list of pieces, and among the leaves of a composite. */
  readonly piece: number;
  readonly block: number;
  readonly xyz: Floats;
  /** The point or cell that each is. */
  readonly ids: Int32Array;
  /** By id: not 0 for a copy, which counts only where the original is not found. */
  readonly copies?: Uint8Array;
}

/** For each point or cell of a piece, three numbers: the rank, the piece and the id that it comes from. -1 for none. */
export type Origins = Int32Array;
export const ORIGIN = 3;

/** Boxes are this many tolerances wide, so that few sites need be sent to two. Their walls are off round numbers. */
const BOX_WIDTH = 256;
const BOX_SHIFT = 0.381966;

/** A site on its way: x, y, z, and then these. */
const [PIECE, BLOCK, ID, IS_COPY, ROW] = [3, 4, 5, 6, 7];

/** The sites for each rank. With a `reach`, one goes to every rank whose boxes come that near. */
function deal(
  lists: readonly Sites[],
  width: number,
  reach: number,
  ranks: Ranks,
): Map<number, Float64Array> {
  const { size } = ranks.communicator;
  const box = (value: number): number => (Math.floor(value / width + BOX_SHIFT) % 2 ** 31) | 0;
  const chosen = new Map<number, IntList>();
  const homes = new Int32Array(8);
  for (const [list, { xyz, ids }] of lists.entries()) {
    for (let site = 0; site < ids.length; site++) {
      let count = 0;
      for (let corner = 0; corner < (reach > 0 && size > 1 ? 8 : 1); corner++) {
        let hash = 0;
        for (let axis = 0; axis < 3; axis++)
          hash = scramble(hash ^ box(xyz[3 * site + axis] + ((corner >> axis) & 1 ? reach : -reach)));
        const home = (hash >>> 0) % size;
        let known = 0;
        while (known < count && homes[known] !== home) known++;
        if (known < count) continue;
        homes[count++] = home;
        const bag = chosen.get(home) ?? new IntList(ranks);
        chosen.set(home, bag);
        bag.push(list);
        bag.push(site);
      }
    }
  }
  return new Map(Array.from(chosen, ([home, bag]) => [home, rowsOf(lists, bag.finish(), ranks)]));
}

function rowsOf(lists: readonly Sites[], chosen: Int32Array, ranks: Ranks): Float64Array {
  const rows = ranks.empty(Float64Array, (chosen.length / 2) * ROW);
  for (let at = 0, to = 0; at < chosen.length; at += 2, to += ROW) {
    const { piece, block, xyz, ids, copies } = lists[chosen[at]];
    const site = chosen[at + 1];
    for (let axis = 0; axis < 3; axis++) rows[to + axis] = xyz[3 * site + axis];
    rows[to + PIECE] = piece;
    rows[to + BLOCK] = block;
    rows[to + ID] = ids[site];
    rows[to + IS_COPY] = copies?.[ids[site]] ? 1 : 0;
  }
  return rows;
}

/** The rows of all senders in turn, and the sender of each. */
function joined(
  mail: readonly [number, Float64Array][],
  ranks: Ranks,
): { rows: Float64Array; senders: Int32Array } {
  const rows = ranks.empty(
    Float64Array,
    mail.reduce((sum, [, own]) => sum + own.length, 0),
  );
  const senders = ranks.empty(Int32Array, rows.length / ROW);
  let start = 0;
  for (const [sender, own] of mail) {
    rows.set(own, start);
    senders.fill(sender, start / ROW, (start + own.length) / ROW);
    start += own.length;
  }
  return { rows, senders };
}

/** For each rank that asked: the piece and the id of each of its sites that was found, and then its origin. */
function answer(
  offers: Map<number, Float64Array>,
  questions: Map<number, Float64Array>,
  tolerance: number,
  ranks: Ranks,
): Map<number, Int32Array> {
  const offered = [...offers.values()].reduce((sum, own) => sum + own.length / ROW, 0);
  const { rows, senders } = joined([...offers, ...questions], ranks);
  const xyz = ranks.empty(Float64Array, 3 * senders.length);
  for (let at = 0; at < xyz.length; at++) xyz[at] = rows[ROW * Math.floor(at / 3) + (at % 3)];
  const classes = mergePoints(xyz, tolerance, ranks).newIds;
  // The offers at one place, as a chain.
  const [firsts, nexts] = [
    ranks.empty(Int32Array, senders.length).fill(-1),
    ranks.empty(Int32Array, offered),
  ];
  for (let offer = offered - 1; offer >= 0; offer--) {
    nexts[offer] = firsts[classes[offer]];
    firsts[classes[offer]] = offer;
  }

  const answers = new Map(Array.from(questions.keys(), (rank) => [rank, new IntList(ranks)]));
  for (let site = offered; site < senders.length; site++) {
    let best = -1;
    let least = Infinity;
    for (let offer = firsts[classes[site]]; offer >= 0; offer = nexts[offer]) {
      const cost =
        2 * rows[ROW * offer + IS_COPY] + Number(rows[ROW * offer + BLOCK] !== rows[ROW * site + BLOCK]);
      if (
        cost === least &&
        senders[offer] === senders[best] &&
        rows[ROW * offer + PIECE] === rows[ROW * best + PIECE]
      ) {
        refuse(
          `Several points or cells of one piece lie at (${xyz.subarray(3 * site, 3 * site + 3).join(", ")}), so it is not known which is which`,
          "Restart with the ranks and the pieces of the run that was saved",
        );
      }
      if (cost >= least) continue;
      best = offer;
      least = cost;
    }
    if (best < 0) continue;
    const found = [
      rows[ROW * site + PIECE],
      rows[ROW * site + ID],
      senders[best],
      rows[ROW * best + PIECE],
      rows[ROW * best + ID],
    ];
    for (const value of found) answers.get(senders[site])?.push(value);
  }
  return new Map(Array.from(answers, ([rank, list]) => [rank, list.finish()]));
}

/** Writes to the `origins` of each piece where its `sought` sites are found, within `tolerance`. Collective. */
export function matchSites(
  offered: readonly Sites[],
  sought: readonly Sites[],
  tolerance: number,
  origins: readonly Origins[],
  ranks: Ranks,
): void {
  const width = BOX_WIDTH * tolerance;
  const offers = exchangeValues(deal(offered, width, 2 * tolerance, ranks), ranks);
  const questions = exchangeValues(deal(sought, width, 0, ranks), ranks);
  for (const found of exchangeValues(answer(offers, questions, tolerance, ranks), ranks).values())
    for (let at = 0; at < found.length; at += 2 + ORIGIN)
      for (let part = 0; part < ORIGIN; part++)
        origins[found[at]][ORIGIN * found[at + 1] + part] = found[at + 2 + part];
}
