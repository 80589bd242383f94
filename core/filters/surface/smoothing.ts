// Laplacian smoothing: each point moves a little towards the mean of its neighbours, again and again.
import type { Floats } from "../../data/array.ts";
import { classOf } from "../../data/memory.ts";
import { squaredDistance, turnCosine } from "../../kernels/geometry/polygon.ts";
import type { Neighbours } from "../../kernels/surface/neighbours.ts";
import type { Ranks } from "../../parallel/statistics.ts";

/** The part of the way to its neighbours' mean that a point moves in one iteration, as in ParaView. */
const RELAXATION = 0.01;
/** A rim or a line that turns by more than 15 degrees has a corner there. */
const CORNER_COSINE = Math.cos(Math.PI / 12);

/** Also pins corners, points with no neighbours, and those beside a point that is not finite, lest that spread. */
export function pinUnmovable(xyz: Floats, { offsets, ids, rims }: Neighbours, pinned: Uint8Array): void {
  for (let point = 0; point < pinned.length; point++) {
    const start = offsets[point];
    let reach = 0;
    for (let at = start; at < offsets[point + 1]; at++) reach += squaredDistance(xyz, point, ids[at]);
    if (!(reach > 0 && reach < Infinity)) pinned[point] = 1;
    else if (rims[point] && turnCosine(xyz, ids[start], point, ids[start + 1]) < CORNER_COSINE)
      pinned[point] = 1;
  }
}

/** One iteration. Returns the square of the longest move. */
function relax(
  from: Float64Array,
  to: Float64Array,
  { offsets, ids }: Neighbours,
  pinned: Uint8Array,
): number {
  let longest = 0;
  for (let point = 0; point < pinned.length; point++) {
    if (pinned[point]) continue;
    const start = offsets[point];
    const end = offsets[point + 1];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = start; at < end; at++) {
      const neighbour = 3 * ids[at];
      x += from[neighbour];
      y += from[neighbour + 1];
      z += from[neighbour + 2];
    }
    const share = 1 / (end - start);
    const own = 3 * point;
    x = RELAXATION * (share * x - from[own]);
    y = RELAXATION * (share * y - from[own + 1]);
    z = RELAXATION * (share * z - from[own + 2]);
    to[own] = from[own] + x;
    to[own + 1] = from[own + 1] + y;
    to[own + 2] = from[own + 2] + z;
    const move = x * x + y * y + z * z;
    if (move > longest) longest = move;
  }
  return longest;
}

export interface Relaxation {
  readonly neighbours: Neighbours;
  readonly pinned: Uint8Array;
  readonly iterations: number;
  /** It stops early once no point moves further than this in an iteration. */
  readonly tolerance: number;
  /** Fetches the points that other ranks move. */
  refresh?(xyz: Float64Array): void;
}

/**
 * The smoothed points, in the precision of `xyz`. All points move at once, so their order does not matter, and in
 * double precision, since a step is often too short for a single-precision coordinate to take.
 */
export function smoothPoints(
  xyz: Floats,
  { neighbours, pinned, iterations, tolerance, refresh }: Relaxation,
  ranks: Ranks,
): Floats {
  let [from, to] = [0, 1].map(() => ranks.empty(Float64Array, xyz.length));
  from.set(xyz);
  to.set(xyz);
  for (let iteration = 0; iteration < iterations; iteration++) {
    const [longest] = ranks.communicator.allReduce([relax(from, to, neighbours, pinned)], "max");
    [from, to] = [to, from];
    refresh?.(from);
    if (Math.sqrt(longest) <= tolerance) break;
  }
  ranks.release(to);
  const smoothed = ranks.empty(classOf(xyz), xyz.length);
  smoothed.set(from);
  return smoothed;
}
