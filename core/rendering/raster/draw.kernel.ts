// Leaves the ids of a layer's primitives on a canvas.
import type { Floats } from "../../data/array.ts";
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { BAND_HEIGHT, LAYER_SPAN, NOTES, OPAQUE_SPAN, PROGRESS, ROUND, widen } from "./canvas.kernel.ts";
import { hasRoom } from "./fragments.kernel.ts";
import type { DrawJob } from "./layer-jobs.kernel.ts";
import { drawSegment } from "./lines.kernel.ts";
import { isHidden } from "./occlusion.kernel.ts";
import { drawPoint } from "./points.kernel.ts";
import { BOX_LENGTH, LEFT, NEAREST, RIGHT } from "./runs.kernel.ts";
import { fillTriangle } from "./scan.kernel.ts";
import { drawClipped } from "./triangles.kernel.ts";

/** @inline */
function drawTriangle<P extends Floats>(job: DrawJob<P>, band: i32, triangle: i32): void {
  const { screen, connectivity } = job;
  const a = 3 * connectivity[3 * triangle];
  const b = 3 * connectivity[3 * triangle + 1];
  const c = 3 * connectivity[3 * triangle + 2];
  fillTriangle(job, band, screen, a, b, c, triangle);
}

/** Its progress is a place among `members`, and a primitive of that run. */
export function drawLayer<P extends Floats>(job: DrawJob<P>, chunk: i32): void {
  const { notes, slices, starts, members, firsts, boxes, size } = job;
  const note = chunk * NOTES;
  const isOpaque = job.opacity === 1;
  const span = note + (isOpaque ? OPAQUE_SPAN : LAYER_SPAN);
  const firstBin = (((job.top / BAND_HEIGHT) | 0) + chunk) * slices;
  let at = Math.max(starts[firstBin], notes[note + PROGRESS]);
  let resumed = notes[note + PROGRESS + 1];
  for (let bin = firstBin; bin < firstBin + slices; bin++) {
    notes[note + ROUND] += 1;
    for (; at < starts[bin + 1]; at++) {
      const run = members[at];
      const box = BOX_LENGTH * run;
      const first = Math.max(firsts[run], resumed);
      resumed = 0;
      if (isHidden(job, chunk, boxes, box)) continue;
      widen(job, span, boxes[box + LEFT], boxes[box + RIGHT]);
      const isPlain = size === 3 && boxes[box + NEAREST] < Infinity;
      for (let primitive = first; primitive < firsts[run + 1]; primitive++) {
        if (!isOpaque && !hasRoom(job, chunk, job.width * BAND_HEIGHT)) {
          notes[note + PROGRESS] = at;
          notes[note + PROGRESS + 1] = primitive;
          return;
        }
        if (isPlain) drawTriangle<P>(job, chunk, primitive);
        else if (size === 3) drawClipped<P>(job, chunk, primitive);
        else if (size === 2) drawSegment<P>(job, chunk, primitive);
        else drawPoint<P>(job, chunk, primitive);
      }
    }
  }
  notes[note + PROGRESS] = at;
}
