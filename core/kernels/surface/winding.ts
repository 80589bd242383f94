// Makes the faces of a surface agree on which side is its front.

import { lengthOf } from "../../data/counts.ts";
import type { CellArray } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { IntList } from "../ids/int-list.ts";
import { PairIds } from "../ids/pair-ids.ts";
import { scramble } from "../math/random.ts";
import { type HalfEdges, NO_EDGE } from "./half-edges.ts";
import { copyIds } from "./parts.ts";

export interface Winding {
  /** 1 for each face that runs against the rest of its patch. */
  readonly turns: Uint8Array;
  /** The patch of each face. A patch is all that manifold edges connect. */
  readonly patches: Int32Array;
  readonly patchCount: number;
}

/** A test of more edges than this for each face would cost as much as it is meant to save. */
const MOST_DOUBTFUL = 1 / 8;

/** For each point, a hash of the points that its half-edges lead to, less that of those that they come from. */
function balances({ offsets, connectivity }: CellArray, pointCount: number, memory: Memory): Int32Array {
  const sums = memory.zeros(Int32Array, pointCount);
  for (let face = 1; face < offsets.length; face++) {
    const end = offsets[face];
    for (let at = offsets[face - 1], before = end - 1; at < end; before = at++) {
      sums[connectivity[before]] += scramble(connectivity[at] + 1);
      sums[connectivity[at]] -= scramble(connectivity[before] + 1);
    }
  }
  return sums;
}

/**
 * False if no two faces run along an edge the same way, which it tells without finding their neighbours. Half-edges
 * that run against each other cancel in their points' balances, so only edges between points out of balance are doubtful.
 */
export function mayDisagree(faces: CellArray, pointCount: number, memory: Memory): boolean {
  const { offsets, connectivity } = faces;
  const sums = balances(faces, pointCount, memory);
  const doubtful = new PairIds(memory);
  const tails = new IntList(memory);
  const most = MOST_DOUBTFUL * offsets.length;
  let found = false;
  for (let face = 1; face < offsets.length && !found; face++) {
    const end = offsets[face];
    for (let at = offsets[face - 1], before = end - 1; at < end; before = at++) {
      const tail = connectivity[before];
      if (sums[tail] === 0 || sums[connectivity[at]] === 0) continue;
      const edge = doubtful.idOf(tail, connectivity[at]);
      if (edge === tails.length) tails.push(tail);
      else found ||= tails.values[edge] === tail;
    }
    found ||= tails.length > most;
  }
  memory.release(sums);
  return found;
}

/** Gives the faces that `queue[0]` reaches its patch and their turns. Returns how many it queued. */
function flood(edges: HalfEdges, queue: Int32Array, patches: Int32Array, turns: Uint8Array): number {
  const { offsets } = edges;
  let length = 1;
  for (let at = 0; at < length; at++) {
    const face = queue[at];
    for (let edge = offsets[face]; edge < offsets[face + 1]; edge++) {
      const twin = edges.twin(edge);
      if (twin === NO_EDGE) continue;
      const neighbour = edges.faceOf(twin);
      if (patches[neighbour] >= 0) continue;
      patches[neighbour] = patches[face];
      turns[neighbour] = turns[face] ^ (edges.agree(edge, twin) ? 0 : 1);
      queue[length++] = neighbour;
    }
  }
  return length;
}

/**
 * Finds the fewest faces to reverse, so that each patch is wound one way. The majority decides, not the first face,
 * so the order of the cells does not matter. A patch with one side only, such as a Moebius strip, keeps one seam.
 */
export function windingOf(edges: HalfEdges, memory: Memory): Winding {
  const count = lengthOf(edges);
  const turns = memory.zeros(Uint8Array, count);
  const patches = memory.empty(Int32Array, count).fill(-1);
  const queue = memory.empty(Int32Array, count);
  let patchCount = 0;
  for (let seed = 0; seed < count; seed++) {
    if (patches[seed] >= 0) continue;
    patches[seed] = patchCount++;
    queue[0] = seed;
    const size = flood(edges, queue, patches, turns);
    let turned = 0;
    for (let at = 0; at < size; at++) turned += turns[queue[at]];
    if (2 * turned > size) for (let at = 0; at < size; at++) turns[queue[at]] ^= 1;
  }
  memory.release(queue);
  return { turns, patches, patchCount };
}

/** Reverses whole patches as well: those with a 1 in `chosen`. */
export function turnPatches({ turns, patches }: Winding, chosen: Uint8Array): void {
  for (let face = 0; face < turns.length; face++) turns[face] ^= chosen[patches[face]];
}

/**
 * Where three or more faces meet and no two of them agree, turns the later patches to agree with the earliest.
 * A junction at which two agree is left alone: it may be a fin on a sound wall, or two solids that touch.
 */
export function reconcileJunctions(edges: HalfEdges, winding: Winding, memory: Memory): void {
  const { connectivity, mates } = edges;
  const { turns, patches, patchCount } = winding;
  const chosen = memory.zeros(Uint8Array, patchCount);
  const settled = memory.zeros(Uint8Array, patchCount);
  const patchOf = (edge: number): number => patches[edges.faceOf(edge)];
  const tailOf = (edge: number): number =>
    turns[edges.faceOf(edge)] ^ chosen[patchOf(edge)] ? edges.head(edge) : connectivity[edge];
  for (let edge = 0; edge < mates.length; edge++) {
    if (mates[edge] <= edge || mates[mates[edge]] === edge) continue;
    let dissenter = mates[edge];
    while (dissenter !== edge && tailOf(dissenter) === tailOf(edge)) dissenter = mates[dissenter];
    settled[patchOf(edge)] = 1;
    for (let mate = mates[edge]; mate !== edge; mate = mates[mate]) {
      if (dissenter === edge && !settled[patchOf(mate)]) chosen[patchOf(mate)] = 1;
      settled[patchOf(mate)] = 1;
    }
  }
  turnPatches(winding, chosen);
}

/** Reverses the faces with a 1 in `turns`, or all of them. If there are none, nothing is copied. */
export function reverseFaces<Faces extends CellArray>(
  faces: Faces,
  turns: Uint8Array | "all",
  memory: Memory,
): Faces {
  if (turns !== "all" && !turns.includes(1)) return faces;
  const { offsets, connectivity: source } = faces;
  const connectivity = copyIds(source, memory);
  for (let face = 0; face + 1 < offsets.length; face++) {
    if (turns !== "all" && !turns[face]) continue;
    const start = offsets[face];
    const end = offsets[face + 1];
    for (let at = start; at < end; at++) connectivity[at] = source[start + end - 1 - at];
  }
  return { ...faces, connectivity };
}
