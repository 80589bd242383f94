// Random choices among a dataset's points. Each takes candidates in rising order, and returns `count` in that order.
import { boundsOf } from "../../data/bounds.ts";
import { perAxis, pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { Element } from "../../kernels/elements/element.ts";
import { partition } from "../../kernels/math/partition.ts";
import type { Random } from "../../kernels/math/random.ts";

/** Every subset is as likely as any other: selection sampling (Knuth, TAOCP 3.4.2, algorithm S). */
export function sampleEvenly(candidates: Int32Array, count: number, random: Random): Int32Array {
  let taken = 0;
  for (let at = 0; taken < count; at++) {
    if (random() * (candidates.length - at) < count - taken) candidates[taken++] = candidates[at];
  }
  return candidates.subarray(0, count);
}

/** One point from each leaf of a k-d tree whose leaves hold equally many (Woodring et al., 2011). */
export function sampleByStrata(
  data: Dataset,
  candidates: Int32Array,
  count: number,
  random: Random,
  memory: Memory,
): Int32Array {
  const xyz = pointsOf(data, memory);
  const bounds = boundsOf(data, memory);
  const axes = [0, 1, 2].filter((axis) => bounds[2 * axis] < bounds[2 * axis + 1]);
  const chosen = memory.empty(Int32Array, count);
  const startOf = (stratum: number): number => Math.floor((stratum * candidates.length) / count);
  function split(first: number, end: number, depth: number): void {
    if (end - first === 1) {
      chosen[first] = candidates[startOf(first) + Math.floor(random() * (startOf(end) - startOf(first)))];
      return;
    }
    const middle = (first + end) >>> 1;
    const axis = axes[depth % axes.length] ?? 0;
    partition(candidates, startOf(first), startOf(middle), startOf(end), (point) => xyz[3 * point + axis]);
    split(first, middle, depth + 1);
    split(middle, end, depth + 1);
  }
  if (count > 0) split(0, count, 0);
  return chosen.sort();
}

/**
 * Likelier points have more weight, and those with none are never taken, so there may be fewer than `count`.
 * It takes the least of exponential keys (Efraimidis and Spirakis, 2006), and overwrites the weights with them.
 */
export function sampleByWeight(
  weights: Float64Array,
  candidates: Int32Array,
  count: number,
  random: Random,
): Int32Array {
  const weighty = candidates.filter((point) => weights[point] > 0);
  for (const point of weighty) weights[point] = -Math.log(random()) / weights[point];
  partition(weighty, 0, count, weighty.length, (point) => weights[point]);
  return weighty.subarray(0, count).sort();
}

/** Each point's share of the area or the volume of the cells of one dimension. */
export function sizeWeights(data: Dataset, dimension: number, memory: Memory): Float64Array {
  const weights = memory.zeros(Float64Array, pointCount(data));
  const ghosts = ghostsOf(data, "CELLS", memory);
  const element = new Element(data, memory);
  for (let cell = 0; cell < element.cursor.count; cell++) {
    if (ghosts && ghosts[cell] & UNOWNED_CELL) continue;
    for (let part = 0; part === 0 || part < element.parts; part++) {
      if (element.moveTo(cell, part).dimension !== dimension) break;
      const share = Math.abs(element.integrate()) / element.size;
      for (let node = 0; node < element.size; node++) weights[element.ids[node]] += share;
    }
  }
  return weights;
}

/** Each point's share of its box, when the bounds are cut into about `boxes` cubes. */
export function spaceWeights(data: Dataset, boxes: number, memory: Memory): Float64Array {
  const xyz = pointsOf(data, memory);
  const bounds = boundsOf(data, memory);
  const lengths = perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]);
  const countsFor = (side: number): number[] => lengths.map((length) => Math.ceil(length / side) || 1);
  let side = Math.max(...lengths);
  while (side > 0 && side < Infinity && countsFor(side).reduce((a, b) => a * b) < boxes) side *= 0.9;
  const [nx, ny, nz] = countsFor(side);
  const along = (point: number, axis: number, count: number): number =>
    Math.min(count - 1, (((xyz[3 * point + axis] - bounds[2 * axis]) / lengths[axis]) * count) | 0);
  const boxOf = (point: number): number =>
    along(point, 0, nx) + nx * (along(point, 1, ny) + ny * along(point, 2, nz));
  const crowds = memory.zeros(Int32Array, nx * ny * nz);
  const weights = memory.empty(Float64Array, xyz.length / 3);
  for (let point = 0; point < weights.length; point++) crowds[boxOf(point)]++;
  for (let point = 0; point < weights.length; point++) weights[point] = 1 / crowds[boxOf(point)];
  return weights;
}
