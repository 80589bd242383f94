import type { Memory } from "../../data/memory.ts";
import { IntList } from "../ids/int-list.ts";
import type { HalfEdges } from "./half-edges.ts";
import { NO_EDGE } from "./half-edges.ts";
import { joinIds } from "./parts.ts";

/** Point `p` has the neighbours from `ids[offsets[p]]` to before `ids[offsets[p + 1]]`. */
export interface Neighbours {
  readonly offsets: Int32Array;
  readonly ids: Int32Array;
  /** How many rim edges meet at each point. */
  readonly rims: Int32Array;
}

/** The two ends of each edge where a sheet stops: on the boundary, or where three or more faces meet. */
export function rimEdges(edges: HalfEdges, memory: Memory): Int32Array {
  const ends = new IntList(memory);
  for (let edge = 0; edge < edges.mates.length; edge++) {
    if (!edges.leads(edge) || edges.twin(edge) !== NO_EDGE) continue;
    ends.push(edges.connectivity[edge]);
    ends.push(edges.head(edge));
  }
  return ends.finish();
}

/**
 * The points that each point may be averaged with, without pulling a rim into its sheet. That is all its neighbours
 * inside a sheet, the two beside it on a rim, and none where rims end or branch. `segments` count as rims too.
 */
export function slidingNeighbours(edges: HalfEdges, segments: Int32Array, memory: Memory): Neighbours {
  const { connectivity, mates, pointCount } = edges;
  const rimEnds = joinIds(rimEdges(edges, memory), segments, memory);
  const rims = memory.zeros(Int32Array, pointCount);
  for (let at = 0; at < rimEnds.length; at++) if (rimEnds[at] !== rimEnds[at ^ 1]) rims[rimEnds[at]]++;

  // Inside a sheet, a point has as many neighbours as corners.
  const offsets = memory.zeros(Int32Array, pointCount + 1);
  for (let edge = 0; edge < mates.length; edge++) if (mates[edge] !== NO_EDGE) offsets[connectivity[edge]]++;
  let total = 0;
  for (let point = 0; point < pointCount; point++) {
    total += rims[point] === 0 ? offsets[point] : rims[point] === 2 ? 2 : 0;
    offsets[point] = total;
  }
  offsets[pointCount] = total;

  // Each offset now marks the end of its list. Filling backwards leaves it at the start.
  const ids = memory.empty(Int32Array, total);
  for (let edge = 0; edge < mates.length; edge++) {
    if (!edges.leads(edge)) continue;
    const tail = connectivity[edge];
    const head = edges.head(edge);
    if (rims[tail] === 0) ids[--offsets[tail]] = head;
    if (rims[head] === 0) ids[--offsets[head]] = tail;
  }
  for (let at = 0; at < rimEnds.length; at++) {
    const point = rimEnds[at];
    if (rims[point] === 2 && point !== rimEnds[at ^ 1]) ids[--offsets[point]] = rimEnds[at ^ 1];
  }
  return { offsets, ids, rims };
}
