// Lets boxes on any ranks find those that they meet, by a rendezvous (Plimpton, Hendrickson and Stewart, 2004).
// Space is cut into tiles of a few boxes' width. Each box goes to the hosts of the tiles that it lies in, and they
// introduce its neighbours. So what a rank sends and hears depends on the boxes around it, and not on the size of the job.
import { combineByKey } from "./combine.ts";
import { exchangeValues } from "./gather.ts";
import type { Ranks } from "./statistics.ts";

/** The least and the greatest coordinate along each axis. It is empty if they are out of order. */
type Box = readonly number[];

/** What the boxes of one group are like together, empty ones aside. */
export interface Survey {
  readonly count: number;
  readonly bounds: Box;
  /** Along each axis, the sum of their sides, and the longest. */
  readonly sides: readonly number[];
  readonly longest: readonly number[];
}

/** Plain data that a piece tells its neighbours. */
export interface Notice {
  /** Only the boxes of one group meet. */
  readonly group: number;
  readonly box: Box;
  /** Boxes of one camp do not meet each other. */
  readonly camp?: number;
}

/** A notice, with its rank and its place in that rank's list. */
export type Posted<T> = T & { readonly rank: number; readonly piece: number };

/** What all ranks agree on for a group. Boxes meet if no more than `margin` parts them along each axis. */
export interface Terms {
  readonly survey: Survey;
  readonly margin: number;
}

const AXES = [0, 1, 2];
/** A box then lies in two or three tiles, and a tile holds some dozens of boxes. */
const BOXES_ACROSS_A_TILE = 3;
const MOST_TILES_ACROSS_A_BOX = 4;
/** Primes that spread tiles and groups over the hosts. */
const SPREAD = [73_856_093, 19_349_663, 83_492_791];

const isFilled = (box: Box): boolean => AXES.every((axis) => box[2 * axis] <= box[2 * axis + 1]);

export function surveyOf(box: Box): Survey {
  const count = Number(isFilled(box));
  const sides = AXES.map((axis) => count && box[2 * axis + 1] - box[2 * axis]);
  const bounds = count ? box : AXES.flatMap(() => [Infinity, -Infinity]);
  return { count, bounds, sides, longest: sides };
}

export function joinSurveys(a: Survey, b: Survey): Survey {
  return {
    count: a.count + b.count,
    bounds: a.bounds.map((value, at) => (at % 2 ? Math.max : Math.min)(value, b.bounds[at])),
    sides: a.sides.map((side, axis) => side + b.sides[axis]),
    longest: a.longest.map((side, axis) => Math.max(side, b.longest[axis])),
  };
}

/** A notice for a host: its box with the margin, and the first tile that this lies in along each axis. */
interface Visit<T> {
  readonly notice: Posted<T>;
  readonly reach: Box;
  readonly first: readonly number[];
  readonly tile: readonly number[];
}

function visitsOf<T extends Notice>(notice: Posted<T>, { survey, margin }: Terms): Visit<T>[] {
  if (survey.count < 2 || !isFilled(notice.box)) return [];
  const { count, bounds, sides, longest } = survey;
  const reach = notice.box.map((value, at) => value + (at % 2 ? margin : 0));
  const [first, last] = [0, 1].map((end) =>
    AXES.map((axis) => {
      const width = Math.max(
        (BOXES_ACROSS_A_TILE * sides[axis]) / count,
        longest[axis] / MOST_TILES_ACROSS_A_BOX,
        (bounds[2 * axis + 1] - bounds[2 * axis]) / count,
      );
      // An axis with no width, or with no end, has one tile.
      return Math.floor((reach[2 * axis + end] - bounds[2 * axis]) / (width + 2 * margin)) || 0;
    }),
  );
  const visits: Visit<T>[] = [];
  for (let i = first[0]; i <= last[0]; i++)
    for (let j = first[1]; j <= last[1]; j++)
      for (let k = first[2]; k <= last[2]; k++) visits.push({ notice, reach, first, tile: [i, j, k] });
  return visits;
}

function addTo<Key, T>(lists: Map<Key, T[]>, key: Key, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** A pair that shares several tiles meets in the first of them. */
function meet<T extends Notice>(a: Visit<T>, b: Visit<T>): boolean {
  if (a.notice.camp !== undefined && a.notice.camp === b.notice.camp) return false;
  for (const axis of AXES) {
    if (a.tile[axis] !== Math.max(a.first[axis], b.first[axis])) return false;
    if (a.reach[2 * axis] > b.reach[2 * axis + 1] || b.reach[2 * axis] > a.reach[2 * axis + 1]) return false;
  }
  return true;
}

/** What a host tells a rank: some notices, each with the places of the pieces there that it meets. */
type Introductions<T> = [notice: Posted<T>, pieces: number[]][];

function introduce<T extends Notice>(visits: readonly Visit<T>[]): Map<number, Introductions<T>> {
  const tiles = new Map<string, Visit<T>[]>();
  for (const visit of visits) addTo(tiles, `${visit.notice.group} ${visit.tile}`, visit);
  const answers = new Map<number, Map<Posted<T>, number[]>>();
  function tell({ rank, piece }: Posted<T>, other: Posted<T>): void {
    const known = answers.get(rank) ?? new Map<Posted<T>, number[]>();
    answers.set(rank, known);
    addTo(known, other, piece);
  }
  for (const guests of tiles.values()) {
    guests.sort((a, b) => a.reach[0] - b.reach[0]);
    for (const [at, a] of guests.entries()) {
      for (let next = at + 1; guests[next]?.reach[0] <= a.reach[1]; next++) {
        const b = guests[next];
        if (!meet(a, b)) continue;
        tell(a.notice, b.notice);
        tell(b.notice, a.notice);
      }
    }
  }
  return new Map(Array.from(answers, ([rank, known]) => [rank, [...known]]));
}

/** For each of this rank's notices, the others that it meets, by rank and place. Collective. */
export function findNeighbours<T extends Notice>(
  own: readonly T[],
  termsOf: (group: number) => Terms,
  ranks: Ranks,
): Posted<T>[][] {
  const { rank, size } = ranks.communicator;
  const outgoing = new Map<number, Visit<T>[]>();
  for (const [piece, notice] of own.entries()) {
    for (const visit of visitsOf({ ...notice, rank, piece }, termsOf(notice.group))) {
      const hash = visit.tile.reduce((mixed, at, axis) => mixed ^ Math.imul(at, SPREAD[axis]), notice.group);
      addTo(outgoing, (hash >>> 0) % size, visit);
    }
  }
  const answers = introduce([...exchangeValues(outgoing, ranks).values()].flat());
  const found = own.map((): Posted<T>[] => []);
  for (const [other, pieces] of [...exchangeValues(answers, ranks).values()].flat())
    for (const piece of pieces) found[piece].push(other);
  return found.map((others) => others.sort((a, b) => a.rank - b.rank || a.piece - b.piece));
}

/** `findNeighbours`, for boxes that have not been surveyed. Collective. */
export function neighboursWithin<T extends Notice>(
  own: readonly T[],
  margin: number,
  ranks: Ranks,
): Posted<T>[][] {
  const surveys = combineByKey(
    own.map(({ group, box }) => [group, surveyOf(box)]),
    joinSurveys,
    ranks,
  );
  return findNeighbours(own, (group) => ({ survey: surveys.get(group) as Survey, margin }), ranks);
}
