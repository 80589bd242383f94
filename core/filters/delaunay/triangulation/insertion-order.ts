// A biased randomized insertion order (Amenta, Choi and Rote, 2003). Chance bounds the work of each insertion, and
// sorting each round in space keeps the walk from one point to the next short.
import type { Floats } from "../../../data/array.ts";
import { partition } from "../../../kernels/math/partition.ts";
import { seededRandom } from "../../../kernels/math/random.ts";

/** Each round has this many times the points of all before it, less one. */
const GROWTH = 8;
const SMALLEST_SORTED = 4;

/** Halves at medians, axis after axis, so clusters cost nothing. Each bit of `flips` reverses an axis. */
function sortInSpace(
  xyz: Floats,
  ids: Int32Array,
  start: number,
  end: number,
  axis: number,
  flips: number,
): void {
  if (end - start <= SMALLEST_SORTED) return;
  const middle = (start + end) >>> 1;
  const sign = (flips >> axis) & 1 ? -1 : 1;
  const next = (axis + 1) % 3;
  partition(ids, start, middle, end, (point) => sign * xyz[3 * point + axis]);
  sortInSpace(xyz, ids, start, middle, next, flips);
  sortInSpace(xyz, ids, middle, end, next, flips ^ (1 << next));
}

/** Reorders `ids` in place, the same way every time. */
export function sortForInsertion(xyz: Floats, ids: Int32Array): void {
  const random = seededRandom(1);
  for (let at = ids.length - 1; at > 0; at--) {
    const other = Math.floor(random() * (at + 1));
    const id = ids[at];
    ids[at] = ids[other];
    ids[other] = id;
  }
  for (let end = ids.length; end > 0; end = Math.floor(end / GROWTH)) {
    sortInSpace(xyz, ids, Math.floor(end / GROWTH), end, 0, 0);
  }
}
