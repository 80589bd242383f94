// Cleans a cut that passes exactly through points of the grid, through `NaN`, or through cells that must not count.
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { PairIds } from "../ids/pair-ids.ts";
import type { Cut, Simplices } from "./cut.ts";

const NONE = -1;

export function needsWelding(along: Cut["along"]): boolean {
  for (let point = 0; point < along.length; point++) if (!(along[point] > 0 && along[point] < 1)) return true;
  return false;
}

/** For each point, the first one at the same grid point, or itself if it lies between two. */
function twinsOf({ ends, along }: Cut, memory: Memory): Int32Array {
  const twins = memory.empty(Int32Array, along.length);
  const corners = new PairIds(memory);
  const firsts = memory.empty(Int32Array, along.length);
  for (let point = 0; point < along.length; point++) {
    const t = along[point];
    twins[point] = Number.isNaN(t) ? NONE : point;
    if (t !== 0 && t !== 1) continue;
    const known = corners.count;
    const gridPoint = ends[2 * point + t];
    const corner = corners.idOf(gridPoint, gridPoint);
    if (corner === known) firsts[corner] = point;
    twins[point] = firsts[corner];
  }
  return twins;
}

/** Drops the simplices that collapsed or that come from unowned cells, in place. */
function keepSound(
  { connectivity, sources }: Simplices,
  size: number,
  twins: Int32Array,
  ghosts?: Uint8Array,
): number {
  let kept = 0;
  for (let simplex = 0; simplex < sources.length; simplex++) {
    let sound = !ghosts || (ghosts[sources[simplex]] & UNOWNED_CELL) === 0;
    for (let corner = 0; corner < size; corner++) {
      const point = twins[connectivity[size * simplex + corner]];
      sound &&= point !== NONE;
      for (let other = 0; other < corner; other++) sound &&= connectivity[size * kept + other] !== point;
      connectivity[size * kept + corner] = point;
    }
    if (sound) sources[kept++] = sources[simplex];
  }
  return kept;
}

/**
 * Where a field only touches the level on a face, the cells on both sides give that face. Keeps the first, in place.
 * The two may have split it differently, so a face is known by its lowest, second lowest and highest point.
 */
function keepSingle(
  { connectivity, sources }: Simplices,
  size: number,
  count: number,
  cut: Cut,
  memory: Memory,
): number {
  const [pairs, faces] = [new PairIds(memory), new PairIds(memory)];
  let kept = 0;
  for (let first = 0, end = 0; first < count; first = end) {
    while (end < count && sources[end] === sources[first]) end++;
    let lowest = Infinity;
    let second = Infinity;
    let highest = 0;
    let onFace = true;
    for (let at = size * first; onFace && at < size * end; at++) {
      const point = connectivity[at];
      onFace = cut.along[point] === 0 || cut.along[point] === 1;
      if (point !== lowest) second = Math.min(second, Math.max(point, lowest));
      lowest = Math.min(lowest, point);
      highest = Math.max(highest, point);
    }
    if (onFace) {
      const known = faces.count;
      // Pairs are unordered, so the id of the outer two is made negative, to tell it from the third point.
      const outer = -1 - pairs.idOf(lowest, highest);
      const isRepeated = faces.idOf(outer, Math.min(second, highest)) < known;
      if (isRepeated) continue;
    }
    for (let at = size * first; at < size * end; at++)
      connectivity[at + size * (kept - first)] = connectivity[at];
    for (let simplex = first; simplex < end; simplex++) sources[kept++] = sources[simplex];
  }
  return kept;
}

/** Merges coincident points, then drops what is degenerate, doubled or unused. It overwrites the cut's cells. */
export function weld(cut: Cut, ghosts: Uint8Array | undefined, memory: Memory): Cut {
  const twins = twinsOf(cut, memory);
  const numbers = memory.empty(Int32Array, twins.length).fill(NONE);
  const ends = memory.empty(Int32Array, cut.ends.length, true);
  const along = memory.empty(Float64Array, twins.length, true);
  let points = 0;
  const simplices = cut.simplices.map((cells, dimension) => {
    const size = dimension + 1;
    const count = keepSingle(cells, size, keepSound(cells, size, twins, ghosts), cut, memory);
    const connectivity = cells.connectivity.subarray(0, size * count);
    for (let at = 0; at < connectivity.length; at++) {
      const point = connectivity[at];
      if (numbers[point] === NONE) {
        // A point on the grid names that grid point twice, so that it takes its values exactly.
        const t = cut.along[point];
        const from = cut.ends[2 * point];
        const to = cut.ends[2 * point + 1];
        ends[2 * points] = t === 1 ? to : from;
        ends[2 * points + 1] = t === 0 ? from : to;
        along[points] = t;
        numbers[point] = points++;
      }
      connectivity[at] = numbers[point];
    }
    return { connectivity, sources: cells.sources.subarray(0, count) };
  });
  return { ends: ends.subarray(0, 2 * points), along: along.subarray(0, points), simplices };
}
