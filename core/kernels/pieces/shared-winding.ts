// Makes the pieces of a surface agree on which side is its front. A ghost face ties its patch to its owner's.

import { pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { askFirst } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { BuiltCells } from "../cells/cell-list.ts";
import { HalfEdges } from "../surface/half-edges.ts";
import { mayDisagree, reverseFaces, turnPatches, type Winding, windingOf } from "../surface/winding.ts";
import { type Letter, post } from "./directory.ts";
import { findSeams } from "./seams.ts";

/** A patch that reaches other ranks. */
interface Patch {
  /** Its own faces that stay as they are, less those that it turns. */
  readonly vote: number;
  /** Other ranks' patches by name, with 1 for each that is wound against it. */
  readonly ties: Record<string, number>;
}

const nameOf = (rank: number, patch: number): string => `${rank} ${patch}`;

function centresOf(data: Dataset, { offsets, connectivity }: BuiltCells, memory: Memory): Float64Array {
  const xyz = pointsOf(data, memory);
  const centres = memory.zeros(Float64Array, 3 * (offsets.length - 1));
  for (let face = 0; face + 1 < offsets.length; face++) {
    const size = offsets[face + 1] - offsets[face];
    for (let at = offsets[face]; at < offsets[face + 1]; at++)
      for (let axis = 0; axis < 3; axis++)
        centres[3 * face + axis] += xyz[3 * connectivity[at] + axis] / size;
  }
  return centres;
}

function sharedPatches(
  data: Dataset,
  faces: BuiltCells,
  winding: Winding,
  ranks: Ranks,
): Record<string, Patch> {
  const { turns, patches, patchCount } = winding;
  const ghosts = ghostsOf(data, "CELLS", ranks);
  const votes = ranks.zeros(Int32Array, patchCount);
  for (let face = 0; face < turns.length; face++)
    if (!(ghosts && ghosts[faces.sources[face]] & DUPLICATE)) votes[patches[face]] += turns[face] ? -1 : 1;

  const [{ seams }] = findSeams([{ group: 0, xyz: centresOf(data, faces, ranks) }], ranks);
  const told = seams.map(
    ([other, shared]): Letter<Int32Array> => [other, shared.map((face) => 2 * patches[face] + turns[face])],
  );
  const shared: Record<string, Patch> = {};
  for (const [seam, [other, theirs]] of post([told], ranks)[0].entries()) {
    for (const [at, face] of seams[seam][1].entries()) {
      const name = nameOf(ranks.communicator.rank, patches[face]);
      shared[name] ??= { vote: votes[patches[face]], ties: {} };
      shared[name].ties[nameOf(other.rank, theirs[at] >> 1)] = (theirs[at] & 1) ^ turns[face];
    }
  }
  return shared;
}

/** 1 for each patch that must turn, so that all that are tied together go with most of their faces. */
function settle(patches: Readonly<Record<string, Patch>>): Map<string, number> {
  const turns = new Map<string, number>();
  for (const seed in patches) {
    if (turns.has(seed)) continue;
    const reached = new Map([[seed, 0]]);
    let vote = 0;
    for (const [name, turn] of reached) {
      vote += turn ? -patches[name].vote : patches[name].vote;
      for (const [other, against] of Object.entries(patches[name].ties))
        if (!reached.has(other)) reached.set(other, turn ^ against);
    }
    for (const [name, turn] of reached) turns.set(name, turn ^ Number(vote < 0));
  }
  return turns;
}

/**
 * `windingOf`, decided by the faces of all ranks, each of which has a layer of ghosts. Collective.
 * Only if some face is wound against its neighbour does the first rank hear of every patch that meets a seam.
 */
export function sharedWinding(data: Dataset, faces: BuiltCells, edges: HalfEdges, ranks: Ranks): Winding {
  const winding = windingOf(edges, ranks);
  const { communicator } = ranks;
  if (communicator.size === 1 || !communicator.allReduce([Number(winding.turns.includes(1))], "max")[0])
    return winding;
  const answer = (ofRanks: readonly Record<string, Patch>[]): string[][] => {
    const turns = settle(Object.fromEntries(ofRanks.flatMap(Object.entries<Patch>)));
    return ofRanks.map((patches) => Object.keys(patches).filter((name) => turns.get(name)));
  };
  const turned = new Set(askFirst(sharedPatches(data, faces, winding, ranks), answer, ranks));
  const turnOf = (_: unknown, patch: number): number => Number(turned.has(nameOf(communicator.rank, patch)));
  turnPatches(winding, Uint8Array.from({ length: winding.patchCount }, turnOf));
  return winding;
}

/** Whether a face on any rank may be wound against its neighbour. Most surfaces have none. Collective. */
export function needsWinding(data: Dataset, faces: BuiltCells, ranks: Ranks): boolean {
  return ranks.communicator.allReduce([Number(mayDisagree(faces, pointCount(data), ranks))], "max")[0] > 0;
}

/** The same faces with every patch wound one way on all ranks. Collective. */
export function woundOneWay(data: Dataset, faces: BuiltCells, ranks: Ranks): BuiltCells {
  if (!needsWinding(data, faces, ranks)) return faces;
  const edges = new HalfEdges(faces, pointCount(data), ranks);
  const { turns } = sharedWinding(data, faces, edges, ranks);
  edges.release(ranks);
  return reverseFaces(faces, turns, ranks);
}
