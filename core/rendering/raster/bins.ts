// Sorts primitives into the bands that they touch, and within a band roughly from front to back. Neighbours in a mesh
// mostly follow each other, so they are sorted, and found hidden, a run at a time.
import type { Memory } from "../../data/memory.ts";
import { BAND_HEIGHT, bandCount } from "./band.ts";
import type { Frame } from "./frame.ts";
import { BOTTOM, BOX_LENGTH, LEFT, NEAREST, RIGHT, TOP } from "./occlusion.ts";
import { TOO_NEAR } from "./projection.ts";

/** With this many primitives, it pays to draw the near ones first, so that the far ones are found hidden. */
const MANY = 4096;
const DEPTH_SLICES = 16;
/** A run ends before a primitive that starts this many pixels from its first. */
const RUN_RADIUS = 6;

export interface Projected {
  readonly screen: Float32Array;
  readonly connectivity: Int32Array;
  /** The points that each primitive has. */
  readonly size: number;
  /** How many pixels beyond those it is drawn. */
  readonly reach: number;
}

/** Run `r` has the primitives from `firsts[r]` to before `firsts[r + 1]`. One that cannot be seen has a box of `NaN`. */
interface Runs {
  readonly firsts: Int32Array;
  readonly boxes: Float32Array;
}

/** Bin `band * slices + slice` holds the runs `members[starts[bin]]` to before `members[starts[bin + 1]]`. */
export interface Bins extends Runs {
  readonly slices: number;
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** Whether all points of a primitive are finite and beyond the near plane. */
function isPlain({ screen, connectivity, size }: Projected, primitive: number): boolean {
  for (let at = primitive * size; at < (primitive + 1) * size; at++)
    if (!(screen[3 * connectivity[at] + 2] > 0)) return false;
  return true;
}

function findRuns(projected: Projected, samples: number, firsts: Int32Array): Int32Array {
  const { screen, connectivity, size } = projected;
  const count = connectivity.length / size;
  const arePlain = allPlain(screen);
  let runs = 0;
  let x = Number.NaN;
  let row = 0;
  for (let primitive = 0; primitive < count; primitive++) {
    const point = 3 * connectivity[primitive * size];
    const joins = arePlain || isPlain(projected, primitive);
    if (
      joins &&
      Math.abs(screen[point] - x) < RUN_RADIUS &&
      Math.abs(screen[point + 1] - row) < RUN_RADIUS * samples
    )
      continue;
    firsts[runs++] = primitive;
    x = joins ? screen[point] : Number.NaN;
    row = screen[point + 1];
  }
  firsts[runs] = count;
  return firsts.subarray(0, runs + 1);
}

function allPlain(screen: Float32Array): boolean {
  for (let at = 2; at < screen.length; at += 3) if (!(screen[at] > 0)) return false;
  return true;
}

function measureRuns(
  { screen, connectivity, size, reach }: Projected,
  samples: number,
  { firsts, boxes }: Runs,
): void {
  for (let run = 0, box = 0; box < boxes.length; run++, box += BOX_LENGTH) {
    let left = Infinity;
    let right = -Infinity;
    let top = Infinity;
    let bottom = -Infinity;
    let nearest = 0;
    let unseen = 0;
    for (let at = firsts[run] * size, end = firsts[run + 1] * size; at < end; at++) {
      const point = 3 * connectivity[at];
      const x = screen[point];
      const row = screen[point + 1];
      const nearness = screen[point + 2];
      if (x < left) left = x;
      if (x > right) right = x;
      if (row < top) top = row;
      if (row > bottom) bottom = row;
      if (nearness > nearest) nearest = nearness;
      if (!(nearness > 0)) unseen += nearness === TOO_NEAR ? 1 : size;
    }
    // A primitive that the near plane cuts may lie anywhere.
    const margin = unseen === 0 ? reach : unseen < size ? Infinity : Number.NaN;
    if (unseen > 0) left = right = top = bottom = 0;
    boxes[box + LEFT] = left - margin;
    boxes[box + RIGHT] = right + margin;
    boxes[box + TOP] = top - margin * samples;
    boxes[box + BOTTOM] = bottom + margin * samples;
    // Lines and points are drawn in front of where they lie.
    boxes[box + NEAREST] = margin === 0 ? nearest : Infinity;
  }
}

function nearnessRange(boxes: Float32Array): [number, number] {
  let least = Infinity;
  let greatest = 0;
  for (let at = NEAREST; at < boxes.length; at += BOX_LENGTH) {
    if (boxes[at] < least) least = boxes[at];
    if (boxes[at] > greatest && boxes[at] < Infinity) greatest = boxes[at];
  }
  return [least, greatest];
}

/** Advances the counter of each bin that a run is in. With `members`, it also lists the run there. */
function tally(
  boxes: Float32Array,
  slices: number,
  frame: Frame,
  counters: Int32Array,
  members?: Int32Array,
): void {
  const lastBand = bandCount(frame) - 1;
  const bandsPerRow = 1 / (BAND_HEIGHT * frame.samples);
  const [farthest, nearest] = nearnessRange(boxes);
  const slicesPerNearness = (slices - 0.5) / (nearest - farthest);
  for (let run = 0, box = 0; box < boxes.length; run++, box += BOX_LENGTH) {
    const top = boxes[box + TOP] * bandsPerRow;
    const bottom = boxes[box + BOTTOM] * bandsPerRow;
    if (!(bottom >= 0 && top < lastBand + 1 && boxes[box + RIGHT] >= 0 && boxes[box + LEFT] < frame.width))
      continue;
    const slice = ((nearest - boxes[box + NEAREST]) * slicesPerNearness) | 0;
    for (let band = top > 0 ? top | 0 : 0; band <= bottom && band <= lastBand; band++) {
      const at = counters[band * slices + slice]++;
      if (members !== undefined) members[at] = run;
    }
  }
}

/** A counting sort. */
export function sortIntoBins(projected: Projected, frame: Frame, memory: Memory): Bins {
  const count = projected.connectivity.length / projected.size;
  const firsts = findRuns(projected, frame.samples, memory.empty(Int32Array, count + 1));
  const boxes = memory.empty(Float32Array, BOX_LENGTH * (firsts.length - 1));
  measureRuns(projected, frame.samples, { firsts, boxes });
  const slices = count >= MANY ? DEPTH_SLICES : 1;
  const starts = new Int32Array(bandCount(frame) * slices + 1);
  tally(boxes, slices, frame, starts.subarray(1));
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  const members = memory.empty(Int32Array, starts[starts.length - 1]);
  tally(boxes, slices, frame, starts.slice(), members);
  return { firsts, boxes, slices, starts, members };
}
