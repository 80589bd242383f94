// The few bands of an image that are being drawn. Each is one chunk of every pass, and is known by its place among them.
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import type { Lens } from "./projection.kernel.ts";

/** Rows of pixels in a band. Its samples fit a processor's cache, and memory does not grow with the image. */
export const BAND_HEIGHT = 16;

// What is noted of each band. A span is a first column, and then the column after the last.
/** The span outside which nothing is opaque. */
export const OPAQUE_SPAN = 0;
/** The span in which the layer at hand needs shading. */
export const LAYER_SPAN = 2;
/** Rises when measurements of occlusion should be taken anew. */
export const ROUND = 4;
export const FRAGMENT_COUNT = 5;
/** Its room for more fragments: the next position, and the one after the last. */
export const ROOM_START = 6;
export const ROOM_END = 7;
/** A pass that stops for lack of room leaves here how many fragments it wants, and two numbers to go on from. */
export const WANTED = 8;
export const PROGRESS = 9;
/** A line of the cache, so that threads do not contend. */
export const NOTES = 16;

/** Pixels are counted from the first of row `top`. Sample `s` of pixel `p` is at `p * samples + s`. */
export interface Canvas extends Lens {
  /** Of the image. */
  readonly width: i32;
  readonly height: i32;
  readonly top: i32;
  /** The base-two logarithm of `samples`. */
  readonly shift: i32;
  /** Where each sample lies across its pixel. Sample `s` lies `(s + 0.5) / samples` below the top. */
  readonly offsets: Readonly<Float64Array>;
  readonly notes: Int32Array;
  /** Of the nearest opaque thing at each sample, or 0. */
  readonly nearness: Float32Array;
  /** The id of that primitive, which is above 0, and once it is shaded its packed colour, which is below; or 0. */
  readonly colors: Int32Array;
  /** See occlusion.kernel.ts. */
  readonly floors: Float32Array;
  readonly measured: Int32Array;
  /** See fragments.kernel.ts. */
  readonly heads: Int32Array;
  readonly ints: Int32Array;
  readonly floats: Float32Array;
}

/** The row after a band's last, counted from `top`. */
export function endRowOf(canvas: Canvas, band: i32): i32 {
  return Math.min((band + 1) * BAND_HEIGHT, canvas.height - canvas.top);
}

/** Makes a span of the notes hold two positions across the image, which must not both lie beyond one side of it. */
export function widen(canvas: Canvas, span: i32, left: f64, right: f64): void {
  const { notes } = canvas;
  if (left - 1 < notes[span]) notes[span] = Math.max(left - 1, 0) | 0;
  if (right + 2 > notes[span + 1]) notes[span + 1] = Math.min(right + 2, canvas.width) | 0;
}

/** The nearness behind which nothing in a pixel can be seen. */
export function hiddenBehind(canvas: Canvas, pixel: i32): f64 {
  const { nearness, samples } = canvas;
  let least = nearness[pixel * samples];
  for (let at = pixel * samples + 1; at < (pixel + 1) * samples; at++) least = Math.min(least, nearness[at]);
  return least;
}
