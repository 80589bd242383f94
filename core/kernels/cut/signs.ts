import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { markAtLeast } from "../simd/compare.ts";
import { crossing, locateLevel } from "./crossings.kernel.ts";
import { BITS } from "./sweep.kernel.ts";

/** One bit for each point, set where the field is at or above a level. A spare word follows, so that 32 can be read from any point on. */
export type Signs = Int32Array;

/** How far from one point of a grid to another the level lies. */
export type Along = (from: number, to: number) => number;

/** A scalar field as a cut sees it: which side each point is on, and how far along an edge it passes the level. */
export interface Level {
  readonly signs: Signs;
  /**
   * Mostly `BITS`. On a structured grid whose rows change sides once at most, `signs` may have the point of each row at
   * which it does. Then this is -1 if the points before that are above the level, or else 0.
   */
  readonly before: number;
  /** Fills `along` for the edges of `ends`, as `EdgePoints` has them. */
  locate(ends: Int32Array, along: Float64Array): void;
  /** The same for one edge. Only a plane on a lattice lacks it. */
  readonly along?: Along;
}

function emptySigns(points: number, memory: Memory): Signs {
  return memory.zeros(Int32Array, (points >>> 5) + 2, true);
}

export function signAt(signs: Signs, point: number): number {
  return (signs[point >>> 5] >>> point) & 1;
}

/** The least value that counts as above. Values within `tolerance` are on the level: above it, or below if `strict`. */
export function thresholdOf(level: number, tolerance: number, strict: boolean): number {
  if (!strict) return level - tolerance;
  const highest = level + tolerance;
  const leastStep = Math.max(Math.abs(highest) * Number.EPSILON, Number.MIN_VALUE);
  return highest + leastStep;
}

export function levelOf(values: Floats, level: number, memory: Memory, tolerance = 0, strict = false): Level {
  const threshold = thresholdOf(level, tolerance, strict);
  return {
    signs: shortcutFor(markAtLeast, memory)(values, threshold, emptySigns(values.length, memory)),
    before: BITS,
    along: (from, to) => crossing(values[from] - level, values[to] - level, tolerance),
    locate: (ends, along) =>
      inRanges({ locateLevel }, along.length, memory, values, level, tolerance, ends, along),
  };
}
