// Replaces the ids on a canvas with colours.
import type { Floats } from "../../data/array.ts";
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { BAND_HEIGHT, type Canvas, endRowOf, LAYER_SPAN, NOTES, OPAQUE_SPAN } from "./canvas.kernel.ts";
import { COLOR, MASK, NEXT } from "./fragments.kernel.ts";
import type { ShadeJob } from "./layer-jobs.kernel.ts";
import { shadeSegment } from "./lines.kernel.ts";
import { shadePoint } from "./points.kernel.ts";
import { shadeTriangle, shareACorner } from "./triangles.kernel.ts";

export interface SurveyJob extends Canvas {
  /** The first id of each opaque layer, in rising order, and then the id after the last. */
  readonly firstIds: Readonly<Int32Array>;
  readonly layers: i32;
  /** For each band and layer, the span in which it is seen. */
  readonly spans: Int32Array;
}

function layerWith(job: SurveyJob, id: i32): i32 {
  let low = 0;
  let high = job.layers;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (job.firstIds[middle] <= id) low = middle;
    else high = middle;
  }
  return low;
}

/** Finds where each opaque layer is seen, so that a scene of many blocks is not searched whole for each. */
export function surveyLayers(job: SurveyJob, chunk: i32): void {
  const { width, shift, colors, notes, firstIds, layers, spans } = job;
  const first = 2 * chunk * layers;
  for (let span = first; span < first + 2 * layers; span += 2) {
    spans[span] = width;
    spans[span + 1] = 0;
  }
  const left = notes[chunk * NOTES + OPAQUE_SPAN];
  const right = notes[chunk * NOTES + OPAQUE_SPAN + 1];
  for (let row = chunk * BAND_HEIGHT; row < endRowOf(job, chunk); row++) {
    const end = (row * width + right) << shift;
    let at = (row * width + left) << shift;
    while (at < end) {
      if (colors[at++] === 0) continue;
      const layer = layerWith(job, colors[at - 1]);
      const span = first + 2 * layer;
      const low = firstIds[layer];
      const high = firstIds[layer + 1];
      spans[span] = Math.min(spans[span], ((at - 1) >> shift) - row * width);
      while (at < end && colors[at] >= low && colors[at] < high) at++;
      spans[span + 1] = Math.max(spans[span + 1], ((at - 1) >> shift) - row * width + 1);
    }
  }
}

/** The packed colour of a primitive at one sample of the pixel in column `x` and row `y` of the image. */
function shade<P extends Floats, V extends Floats>(
  job: ShadeJob<P, V>,
  primitive: i32,
  x: i32,
  y: i32,
  sample: i32,
): i32 {
  if (job.size === 3) return shadeTriangle<P, V>(job, primitive, x, y, sample);
  return job.size === 2 ? shadeSegment<P, V>(job, primitive, x, y) : shadePoint<P, V>(job, primitive, x, y);
}

/** Samples of one pixel share a colour if they lie on one primitive, or on neighbours in a smooth surface. */
function shadeSamples<P extends Floats, V extends Floats>(
  job: ShadeJob<P, V>,
  row: i32,
  left: i32,
  right: i32,
): void {
  const { samples, colors, connectivity, firstId, count } = job;
  const isSmooth = job.size === 3 && !job.hasCellValues && (job.hasNormals || !job.isLit);
  let at = (row * job.width + left) * samples;
  for (let x = left; x < right; x++) {
    let shaded = -1;
    let color = 0;
    for (let sample = 0; sample < samples; sample++, at++) {
      const id = colors[at];
      if (id < firstId) continue;
      const primitive = id - firstId;
      if (primitive >= count) continue;
      if (
        primitive !== shaded &&
        !(shaded >= 0 && isSmooth && shareACorner(connectivity, primitive, shaded))
      ) {
        color = shade<P, V>(job, primitive, x, job.top + row, sample);
        shaded = primitive;
      }
      colors[at] = color;
    }
  }
}

/** Those of the layer that was just drawn are the latest. Each is shaded at its first sample. */
function shadeFragments<P extends Floats, V extends Floats>(
  job: ShadeJob<P, V>,
  row: i32,
  left: i32,
  right: i32,
): void {
  const { heads, ints } = job;
  for (let x = left; x < right; x++) {
    let fragment = heads[row * job.width + x];
    for (; fragment > 0 && ints[fragment + COLOR] > 0; fragment = ints[fragment + NEXT]) {
      const mask = ints[fragment + MASK];
      const sample = 31 - Math.clz32(mask & -mask);
      ints[fragment + COLOR] = shade<P, V>(
        job,
        ints[fragment + COLOR] - job.firstId,
        x,
        job.top + row,
        sample,
      );
    }
  }
}

export function shadeLayer<P extends Floats, V extends Floats>(job: ShadeJob<P, V>, chunk: i32): void {
  const left = job.notes[chunk * NOTES + LAYER_SPAN];
  const right = job.notes[chunk * NOTES + LAYER_SPAN + 1];
  for (let row = chunk * BAND_HEIGHT; row < endRowOf(job, chunk); row++) {
    if (job.isOpaque) shadeSamples<P, V>(job, row, left, right);
    else shadeFragments<P, V>(job, row, left, right);
  }
}
