// Neighbours in a mesh mostly follow each other, so primitives are sorted, and found hidden, a run at a time.
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { TOO_NEAR } from "./projection.kernel.ts";

export const CHUNK_PRIMITIVES = 16_384;
/** The most that a chunk may find, and one to mark their end. Most of that room is never touched. */
export const CHUNK_RUNS = CHUNK_PRIMITIVES + 1;
/** A run ends before a primitive that starts this many pixels from its first. */
const RUN_RADIUS = 6;

// The box of a run, in pixels across and sample rows down, and its greatest nearness. It is `NaN` if none can be seen.
export const LEFT = 0;
export const RIGHT = 1;
export const TOP = 2;
export const BOTTOM = 3;
export const NEAREST = 4;
export const BOX_LENGTH = 5;

export interface RunJob {
  readonly screen: Readonly<Float32Array>;
  readonly points: i32;
  readonly connectivity: Readonly<Int32Array>;
  readonly count: i32;
  /** The points that each primitive has. */
  readonly size: i32;
  /** How many pixels beyond those it is drawn. */
  readonly reach: f64;
  readonly samples: i32;
  /** How many runs each chunk has found. Their numbers start at `chunk * CHUNK_RUNS`. */
  readonly runs: Int32Array;
  /** Run `r` has the primitives from `firsts[r]` to before `firsts[r + 1]`. */
  readonly firsts: Int32Array;
  readonly boxes: Float32Array;
}

/** Whether a primitive that is not wholly seen has a part that can be drawn. */
function isCut(job: RunJob, primitive: i32): boolean {
  const { screen, points, connectivity, size } = job;
  let isSeen = false;
  for (let at = primitive * size; at < (primitive + 1) * size; at++) {
    const point = connectivity[at];
    if (point < 0 || point >= points) return false;
    if (screen[3 * point + 2] > 0) isSeen = true;
    else if (screen[3 * point + 2] !== TOO_NEAR) return false;
  }
  return isSeen;
}

function setBox(job: RunJob, box: i32, left: f64, right: f64, top: f64, bottom: f64, nearest: f64): void {
  const { boxes, reach, samples } = job;
  boxes[box + LEFT] = left - reach;
  boxes[box + RIGHT] = right + reach;
  boxes[box + TOP] = top - reach * samples;
  boxes[box + BOTTOM] = bottom + reach * samples;
  // Lines and points are drawn in front of where they lie.
  boxes[box + NEAREST] = reach === 0 ? nearest : Infinity;
}

/** Gives the primitive after the run. That is `first` itself, if it is not wholly seen. */
function followRun(job: RunJob, first: i32, end: i32, box: i32): i32 {
  const { screen, points, connectivity, size, samples } = job;
  let left: f64 = Infinity;
  let right: f64 = -Infinity;
  let top: f64 = Infinity;
  let bottom: f64 = -Infinity;
  let nearest: f64 = 0;
  let startX: f64 = 0;
  let startRow: f64 = 0;
  let at = first * size;
  for (let corner = 0; at < end * size; at++, corner = corner + 1 < size ? corner + 1 : 0) {
    const point = connectivity[at];
    if (point < 0 || point >= points) break;
    const x = screen[3 * point];
    const row = screen[3 * point + 1];
    const nearness = screen[3 * point + 2];
    if (!(nearness > 0)) break;
    if (at === first * size) {
      startX = x;
      startRow = row;
    } else if (
      corner === 0 &&
      !(Math.abs(x - startX) < RUN_RADIUS && Math.abs(row - startRow) < RUN_RADIUS * samples)
    )
      break;
    if (x < left) left = x;
    if (x > right) right = x;
    if (row < top) top = row;
    if (row > bottom) bottom = row;
    if (nearness > nearest) nearest = nearness;
  }
  setBox(job, box, left, right, top, bottom, nearest);
  return (at / size) | 0;
}

export function findRuns(job: RunJob, chunk: i32): void {
  const { firsts, boxes } = job;
  const end = Math.min(job.count, (chunk + 1) * CHUNK_PRIMITIVES);
  let run = chunk * CHUNK_RUNS;
  for (let first = chunk * CHUNK_PRIMITIVES; first < end; run++) {
    const box = BOX_LENGTH * run;
    firsts[run] = first;
    first = followRun(job, first, end, box);
    if (first > firsts[run]) continue;
    // A primitive that the near plane cuts is a run by itself, and may lie anywhere.
    if (isCut(job, first++)) setBox(job, box, -Infinity, Infinity, -Infinity, Infinity, Infinity);
    else boxes.fill(Number.NaN, box, box + BOX_LENGTH);
  }
  firsts[run] = end;
  job.runs[chunk] = run - chunk * CHUNK_RUNS;
}
