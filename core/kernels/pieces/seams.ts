// Finds the points that pieces have in common, by a rendezvous (Plimpton, Hendrickson and Stewart, 2004).
// A point that lies in the boxes of several pieces is sent to one of them, which all its holders choose alike.
// So a rank sends each of its points at most once, however the boxes overlap, and only to ranks near it.

import { dataArray } from "../../data/array.ts";
import { boundsOf } from "../../data/bounds.ts";
import type { Dataset } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { combineByKey } from "../../parallel/combine.ts";
import {
  findNeighbours,
  joinSurveys,
  type Notice,
  type Posted,
  type Survey,
  surveyOf,
  type Terms,
} from "../../parallel/neighbours.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { scramble } from "../math/random.ts";
import { type Address, compareAddresses, type Letter, post } from "./directory.ts";
import { matchPoints, type Points, somePoints, TOLERANCE_WITH_IDS } from "./match-points.ts";

/** The points of one piece of the dataset `group`. One whose position is not finite is shared with none. */
export interface Cloud extends Points {
  readonly group: number;
}

/** Another piece, and our ids of the points that it has too. It lists them in the same order. */
export type Seam = Letter<Int32Array>;

/** What the pieces of a group that have points are like together. */
interface Census {
  readonly survey: Survey;
  readonly hasIds: boolean;
}

/** What all the pieces of a group agree on. */
interface Space extends Census, Terms {
  readonly scale: number;
  /** Points without ids choose their meeting place by the tile of this width that they lie in. */
  readonly tile: number;
}

interface Visitors extends Points {
  readonly points: Int32Array;
}

const TILES_ACROSS_A_PIECE = 8;
/** Moves the walls of boxes and tiles off round coordinates, where rounding would put a point on either side. */
const SHIFT = 1.381966;

export function pointsWithIds(data: Dataset, memory: Memory): Points {
  const ids = data.pointData.find(
    ({ roles, components, type }) => roles.includes("globalIds") && components === 1 && type !== "String",
  );
  return { xyz: pointsOf(data, memory), ids: ids && floats(ids, memory) };
}

function joinCensuses(a: Census, b: Census): Census {
  return { survey: joinSurveys(a.survey, b.survey), hasIds: a.hasIds && b.hasIds };
}

function spaceOf(census: Census): Space {
  const { count } = census.survey;
  const bounds = census.survey.bounds.map((bound) => (count > 0 ? bound : 0));
  const width = Math.max(...[0, 2, 4].map((low) => bounds[low + 1] - bounds[low]));
  const scale = Math.max(...bounds.map(Math.abs));
  const margin = SHIFT * TOLERANCE_WITH_IDS * scale;
  return { ...census, scale, margin, tile: width / (TILES_ACROSS_A_PIECE * Math.cbrt(count)) };
}

/** Lists in `found` the boxes that hold a position, and counts them. */
function boxesAround(x: number, y: number, z: number, boxes: Float64Array, found: Int32Array): number {
  let count = 0;
  for (let at = 0; at < boxes.length; at += 6) {
    if (!(x >= boxes[at] && x <= boxes[at + 1] && y >= boxes[at + 2] && y <= boxes[at + 3])) continue;
    if (z >= boxes[at + 4] && z <= boxes[at + 5]) found[count++] = at / 6;
  }
  return count;
}

function tileHash(x: number, y: number, z: number, tile: number): number {
  const mixed = scramble(Math.floor(x / tile + SHIFT)) ^ Math.floor(y / tile + SHIFT);
  return scramble(scramble(mixed) ^ Math.floor(z / tile + SHIFT));
}

/** The points that may be shared, addressed to their meeting places. `near` has the piece itself and those that it touches. */
function visitorsOf(
  cloud: Cloud,
  near: readonly Posted<Notice>[],
  space: Space,
  memory: Memory,
): Letter<Visitors>[] {
  if (near.length < 2) return [];
  const widened = (value: number, at: number): number => value + (at % 2 ? space.margin : -space.margin);
  const boxes = Float64Array.from(near.flatMap(({ box }) => box.map(widened)));
  const { xyz } = cloud;
  const ids = space.hasIds ? cloud.ids : undefined;
  const lists = near.map((): number[] => []);
  const found = new Int32Array(near.length);
  for (let point = 0, at = 0; at < xyz.length; point++, at += 3) {
    const count = boxesAround(xyz[at], xyz[at + 1], xyz[at + 2], boxes, found);
    if (count < 2) continue;
    const hash = ids ? scramble(ids[point] | 0) : tileHash(xyz[at], xyz[at + 1], xyz[at + 2], space.tile);
    lists[found[(hash >>> 0) % count]].push(point);
  }
  return lists.flatMap((list, host): Letter<Visitors>[] => {
    const points = Int32Array.from(list);
    const { rank, piece } = near[host];
    return list.length > 0
      ? [
          [
            { rank, piece },
            { points, ...somePoints({ xyz, ids }, points, memory) },
          ],
        ]
      : [];
  });
}

/** Tells each piece which of the points that it sent here each other piece has too. */
function introduce(guests: readonly Letter<Visitors>[], scale: number, memory: Memory): Letter<Seam>[] {
  if (guests.length < 2) return [];
  const firsts = matchPoints(
    guests.map(([, visitors]) => visitors),
    scale,
    memory,
  );
  const [senders, points, earlier, latest] = [0, 1, 2, 3].map(() => memory.empty(Int32Array, firsts.length));
  const shared = guests.map(() => new Map<number, number[]>());
  const note = (own: number, other: number): void => {
    const list = shared[senders[own]].get(senders[other]);
    if (list) list.push(points[own]);
    else shared[senders[own]].set(senders[other], [points[own]]);
  };
  let entry = 0;
  for (const [sender, [, visitors]] of guests.entries()) {
    points.set(visitors.points, entry);
    for (const end = entry + visitors.points.length; entry < end; entry++) {
      senders[entry] = sender;
      earlier[entry] = firsts[entry] === entry ? -1 : latest[firsts[entry]];
      latest[firsts[entry]] = entry;
      for (let other = earlier[entry]; other >= 0; other = earlier[other]) {
        note(entry, other);
        note(other, entry);
      }
    }
  }
  return guests.flatMap(([guest], sender) =>
    Array.from(
      shared[sender],
      ([other, list]): Letter<Seam> => [guest, [guests[other][0], Int32Array.from(list)]],
    ),
  );
}

/** Joins what the hosts told of each other piece. Both ends hear from the hosts in one order. */
function joinSeams(parts: readonly Letter<Seam>[]): Seam[] {
  const seams = new Map<string, [Address, Int32Array[]]>();
  for (const [, [other, points]] of parts) {
    const key = `${other.rank} ${other.piece}`;
    if (!seams.get(key)?.[1].push(points)) seams.set(key, [other, [points]]);
  }
  return Array.from(
    seams.values(),
    ([other, lists]): Seam => [other, Int32Array.from(lists.flatMap((list) => Array.from(list)))],
  ).sort(([a], [b]) => compareAddresses(a, b));
}

export interface Surroundings {
  readonly seams: readonly Seam[];
  /** The greatest coordinate of the whole dataset. */
  readonly scale: number;
}

/** What each of this rank's pieces shares with others. Global ids count if all pieces have them. Collective. */
export function findSeams(clouds: readonly Cloud[], ranks: Ranks): Surroundings[] {
  const { rank } = ranks.communicator;
  const notices = clouds.map(({ group, xyz }) => ({
    group,
    box: boundsOf({ ...EMPTY_POLYDATA, points: dataArray("", xyz, 3) }, ranks),
  }));
  const told = notices.map(({ group, box }, at): [number, Census] => {
    const survey = surveyOf(box);
    return [group, { survey, hasIds: survey.count === 0 || !!clouds[at].ids }];
  });
  const censuses = combineByKey(told, joinCensuses, ranks);
  const spaceOfGroup = (group: number): Space => spaceOf(censuses.get(group) as Census);
  const spaces = clouds.map(({ group }) => spaceOfGroup(group));
  const guests = post(
    findNeighbours(notices, spaceOfGroup, ranks).map((others, piece) => {
      const near = [{ ...notices[piece], rank, piece }, ...others].sort(compareAddresses);
      return visitorsOf(clouds[piece], near, spaces[piece], ranks);
    }),
    ranks,
  );
  const answers = post(
    guests.map((letters, at) => introduce(letters, spaces[at].scale, ranks)),
    ranks,
  );
  return answers.map((parts, at) => ({ seams: joinSeams(parts), scale: spaces[at].scale }));
}
