import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { markAtLeast } from "../simd/compare.ts";

/** One bit for each point, set where the field is at or above a level. A spare word follows, for `wordAt` to read. */
export type Signs = Int32Array;

/** A scalar field as a cut sees it: which side each point is on, and how far along an edge it passes the level. */
export interface Level {
  readonly signs: Signs;
  /** Fills `along` for the edges of `ends`, as `EdgePoints` has them. */
  locate(ends: Int32Array, along: Float64Array): void;
}

export function emptySigns(points: number, memory: Memory): Signs {
  return memory.zeros(Int32Array, (points >>> 5) + 2);
}

export function signAt(signs: Signs, point: number): number {
  return (signs[point >>> 5] >>> point) & 1;
}

/** The signs of 32 points from `point` on. Shifts count modulo 32, so the far word takes two of them. */
export function wordAt(signs: Signs, point: number): number {
  const word = point >>> 5;
  return (signs[word] >>> point) | ((signs[word + 1] << 1) << ~point);
}

/** Sets the signs from `start` to before `end`. */
export function setSigns(signs: Signs, start: number, end: number): void {
  let point = start;
  while (point < end) {
    const bit = point & 31;
    const count = Math.min(32 - bit, end - point);
    const ones = -1 >>> (32 - count);
    signs[point >>> 5] |= ones << bit;
    point += count;
  }
}

/** How far from `a` to `b` a line passes zero. An end within `tolerance` of zero is hit exactly. */
export function crossing(a: number, b: number, tolerance: number): number {
  if (Number.isNaN(a + b)) return Number.NaN;
  if (Math.abs(a) <= tolerance) return 0;
  if (Math.abs(b) <= tolerance) return 1;
  return a / (a - b);
}

/** The least value that counts as above. Values within `tolerance` are on the level: above it, or below if `strict`. */
export function thresholdOf(level: number, tolerance: number, strict: boolean): number {
  if (!strict) return level - tolerance;
  const highest = level + tolerance;
  const leastStep = Math.max(Math.abs(highest) * Number.EPSILON, Number.MIN_VALUE);
  return highest + leastStep;
}

/**
 * The edges whose values fit in the processor's cache together. A function that takes one batch of plain arrays is also
 * compiled once, in the first step. One long loop is compiled anew for several steps.
 */
export const BATCH = 2048;
/** With an edge for every so many values, it pays to fetch them all. */
const DENSE = 64;
/** The singles in a line of the cache. */
const LINE = 16;

/**
 * Brings a stretch of values into the cache, if it is short: memory is far quicker read in order than here and there.
 * The caller stores the sum, so that the compiler keeps the reads.
 */
function prefetch(values: Floats, from: number, to: number): number {
  let sum = 0;
  if (to - from < DENSE * BATCH) for (let at = from; at < to; at += LINE) sum += values[at];
  return sum;
}

function locateBatch(
  values: Floats,
  level: number,
  tolerance: number,
  ends: Int32Array,
  along: Float64Array,
  start: number,
): void {
  const end = Math.min(start + BATCH, along.length);
  along[start] = prefetch(values, ends[2 * start + 1], ends[2 * end - 1]);
  for (let point = start; point < end; point++)
    along[point] = crossing(values[ends[2 * point]] - level, values[ends[2 * point + 1]] - level, tolerance);
}

export function levelOf(values: Floats, level: number, memory: Memory, tolerance = 0, strict = false): Level {
  const signs = emptySigns(values.length, memory);
  markAtLeast(values, thresholdOf(level, tolerance, strict), signs);
  return {
    signs,
    locate(ends, along) {
      for (let start = 0; start < along.length; start += BATCH)
        locateBatch(values, level, tolerance, ends, along, start);
    },
  };
}
