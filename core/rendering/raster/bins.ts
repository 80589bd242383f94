// Sorts runs of primitives into the bands that they touch, and within a band roughly from front to back.
import type { Memory } from "../../data/memory.ts";
import { inChunks } from "../../kernels/chunks/in-chunks.ts";
import { bandCount } from "./bands.ts";
import { BAND_HEIGHT } from "./canvas.kernel.ts";
import type { Frame } from "./frame.ts";
import {
  BOTTOM,
  BOX_LENGTH,
  CHUNK_PRIMITIVES,
  CHUNK_RUNS,
  findRuns,
  LEFT,
  NEAREST,
  RIGHT,
  type RunJob,
  TOP,
} from "./runs.kernel.ts";

/** With this many primitives, it pays to draw the near ones first, so that the far ones are found hidden. */
const MANY = 4096;
const DEPTH_SLICES = 16;

type Projected = Pick<RunJob, "screen" | "connectivity" | "size" | "reach">;
type Runs = Pick<RunJob, "runs" | "firsts" | "boxes">;

/** Bin `band * slices + slice` holds the runs `members[starts[bin]]` to before `members[starts[bin + 1]]`. */
export interface Bins extends Omit<Runs, "runs"> {
  readonly slices: number;
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

function runsOf({ screen, connectivity, size, reach }: Projected, samples: number, memory: Memory): Runs {
  const count = connectivity.length / size;
  const chunks = Math.ceil(count / CHUNK_PRIMITIVES);
  const runs = new Int32Array(chunks);
  const firsts = memory.empty(Int32Array, count + chunks);
  const boxes = memory.empty(Float32Array, BOX_LENGTH * firsts.length);
  const points = screen.length / 3;
  inChunks(
    { findRuns },
    { screen, points, connectivity, count, size, reach, samples, runs, firsts, boxes },
    chunks,
    memory,
  );
  return { runs, firsts, boxes };
}

function nearnessRange({ runs, boxes }: Runs): [number, number] {
  let least = Infinity;
  let greatest = 0;
  for (let chunk = 0; chunk < runs.length; chunk++) {
    for (let run = chunk * CHUNK_RUNS; run < chunk * CHUNK_RUNS + runs[chunk]; run++) {
      const nearest = boxes[BOX_LENGTH * run + NEAREST];
      if (nearest < least) least = nearest;
      if (nearest > greatest && nearest < Infinity) greatest = nearest;
    }
  }
  return [least, greatest];
}

/** Advances the counter of each bin that a run is in. With `members`, it also lists the run there. */
function tally(
  { runs, boxes }: Runs,
  [farthest, nearest]: readonly number[],
  slices: number,
  frame: Frame,
  counters: Int32Array,
  members?: Int32Array,
): void {
  const lastBand = bandCount(frame) - 1;
  const bandsPerRow = 1 / (BAND_HEIGHT * frame.samples);
  const slicesPerNearness = (slices - 0.5) / (nearest - farthest);
  for (let chunk = 0; chunk < runs.length; chunk++) {
    for (let run = chunk * CHUNK_RUNS; run < chunk * CHUNK_RUNS + runs[chunk]; run++) {
      const box = BOX_LENGTH * run;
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
}

/** A counting sort. */
export function sortIntoBins(projected: Projected, frame: Frame, memory: Memory): Bins {
  const count = projected.connectivity.length / projected.size;
  const runs = runsOf(projected, frame.samples, memory);
  const range = nearnessRange(runs);
  const slices = count >= MANY ? DEPTH_SLICES : 1;
  const starts = new Int32Array(bandCount(frame) * slices + 1);
  tally(runs, range, slices, frame, starts.subarray(1));
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  const members = memory.empty(Int32Array, starts[starts.length - 1]);
  tally(runs, range, slices, frame, starts.slice(), members);
  return { firsts: runs.firsts, boxes: runs.boxes, slices, starts, members };
}
