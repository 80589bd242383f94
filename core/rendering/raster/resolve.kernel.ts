// Turns the samples and fragments of finished bands into pixels.
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import {
  BAND_HEIGHT,
  type Canvas,
  endRowOf,
  FRAGMENT_COUNT,
  hiddenBehind,
  NOTES,
  OPAQUE_SPAN,
  PROGRESS,
  ROOM_START,
} from "./canvas.kernel.ts";
import {
  ALPHA,
  BACK,
  COLOR,
  FRONT,
  hasRoom,
  IS_VOLUME,
  MASK,
  NEXT,
  UNSEEN,
  WORDS,
} from "./fragments.kernel.ts";
import { packed } from "./palette.kernel.ts";
import { power } from "./powers.kernel.ts";

const EVERY_OTHER_BYTE = 0x00ff00ff;

export interface ResolveJob extends Canvas {
  /** The packed colour behind each row of the image. */
  readonly backdrop: Readonly<Int32Array>;
  /** Those of the canvas's rows. */
  readonly pixels: Int32Array;
}

/** The opacity of a share of an even medium. */
function partOf(alpha: f64, share: f64): f64 {
  return 1 - power(1 - alpha, share);
}

/** @inline */
function isVolume(canvas: Canvas, fragment: i32): boolean {
  return (canvas.ints[fragment + MASK] & IS_VOLUME) !== 0;
}

/** The nearness by which a fragment is sorted. */
function keyOf(canvas: Canvas, fragment: i32): f64 {
  const front = canvas.floats[fragment + FRONT];
  return isVolume(canvas, fragment) ? front : (front + canvas.floats[fragment + BACK]) / 2;
}

function surfacesIn(canvas: Canvas, pixel: i32): i32 {
  let count = 0;
  for (let fragment = canvas.heads[pixel]; fragment > 0; fragment = canvas.ints[fragment + NEXT])
    if (!isVolume(canvas, fragment)) count++;
  return count;
}

/** Links the fragments that may be seen from front to back, and gives the first. The farthest mostly came last. */
function sortFragments(canvas: Canvas, pixel: i32): i32 {
  const { ints, floats } = canvas;
  const wall = hiddenBehind(canvas, pixel);
  let first = 0;
  let unsorted = canvas.heads[pixel];
  while (unsorted > 0) {
    const fragment = unsorted;
    unsorted = ints[fragment + NEXT];
    if (floats[fragment + FRONT] < wall) continue;
    const key = keyOf(canvas, fragment);
    let before = 0;
    let after = first;
    for (; after > 0 && keyOf(canvas, after) > key; after = ints[after + NEXT]) before = after;
    ints[fragment + NEXT] = after;
    if (before > 0) ints[before + NEXT] = fragment;
    else first = fragment;
  }
  return first;
}

/** A surface within a stretch of volume cuts it in two, as in OpenEXR's deep images. Each surface cuts at most one. */
function splitVolumes(canvas: Canvas, first: i32, room: i32): void {
  const { ints, floats } = canvas;
  let rest = room;
  for (let fragment = first; fragment > 0; fragment = ints[fragment + NEXT]) {
    let surface = ints[fragment + NEXT];
    if (surface === 0 || !isVolume(canvas, fragment) || isVolume(canvas, surface)) continue;
    const cut = keyOf(canvas, surface);
    const back = floats[fragment + BACK];
    if (!(cut > back)) continue;
    const share = (floats[fragment + FRONT] - cut) / (floats[fragment + FRONT] - back);
    floats[rest + ALPHA] = partOf(floats[fragment + ALPHA], 1 - share);
    floats[rest + FRONT] = cut;
    floats[rest + BACK] = back;
    floats[fragment + ALPHA] = partOf(floats[fragment + ALPHA], share);
    floats[fragment + BACK] = cut;
    while (ints[surface + NEXT] > 0 && keyOf(canvas, ints[surface + NEXT]) >= cut)
      surface = ints[surface + NEXT];
    ints[rest + NEXT] = ints[surface + NEXT];
    ints[rest + MASK] = ints[fragment + MASK];
    ints[rest + COLOR] = ints[fragment + COLOR];
    ints[surface + NEXT] = rest;
    rest += WORDS;
  }
}

/** Porter and Duff's "over", from front to back at each sample, and then the mean of the samples. */
function blendPixel(canvas: Canvas, pixel: i32, first: i32, backdrop: i32): i32 {
  const { samples, nearness, colors, ints, floats } = canvas;
  let red: f64 = 0;
  let green: f64 = 0;
  let blue: f64 = 0;
  let clear: f64 = 0;
  for (let sample = 0; sample < samples; sample++) {
    const wall = nearness[pixel * samples + sample];
    let light: f64 = 1;
    for (let fragment = first; fragment > 0 && light > UNSEEN; fragment = ints[fragment + NEXT]) {
      const front = floats[fragment + FRONT];
      const back = floats[fragment + BACK];
      if ((ints[fragment + MASK] & (1 << sample)) === 0 || front < wall) continue;
      const alpha = floats[fragment + ALPHA];
      const weight = light * (back < wall ? partOf(alpha, (front - wall) / (front - back)) : alpha);
      const color = ints[fragment + COLOR];
      red += weight * (color & 255);
      green += weight * ((color >> 8) & 255);
      blue += weight * ((color >> 16) & 255);
      light -= weight;
    }
    const opaque = colors[pixel * samples + sample];
    const behind = opaque === 0 ? backdrop : opaque;
    red += light * (behind & 255);
    green += light * ((behind >> 8) & 255);
    blue += light * ((behind >> 16) & 255);
    clear += light * (255 - ((behind >> 24) & 255));
  }
  const share = 1 / samples;
  return packed(red * share, green * share, blue * share) | (((255.5 - clear * share) | 0) << 24);
}

/** The mean of each pixel's samples, two channels at a time. */
function averageRow(job: ResolveJob, row: i32, left: i32, right: i32): void {
  const { width, samples, shift, colors, pixels } = job;
  const backdrop = job.backdrop[job.top + row];
  const half = (samples >> 1) * 0x00010001;
  pixels.fill(backdrop, row * width, (row + 1) * width);
  for (let pixel = row * width + left; pixel < row * width + right; pixel++) {
    let redBlue = half;
    let greenAlpha = half;
    for (let at = pixel << shift; at < (pixel + 1) << shift; at++) {
      const color = colors[at] === 0 ? backdrop : colors[at];
      redBlue = (redBlue + (color & EVERY_OTHER_BYTE)) | 0;
      greenAlpha = (greenAlpha + ((color >> 8) & EVERY_OTHER_BYTE)) | 0;
    }
    pixels[pixel] =
      ((redBlue >> shift) & EVERY_OTHER_BYTE) | (((greenAlpha >> shift) & EVERY_OTHER_BYTE) << 8);
  }
}

/** Gives the column at which it ran out of room, or the width. */
function blendRow(job: ResolveJob, band: i32, row: i32, from: i32): i32 {
  const { width, heads, pixels } = job;
  for (let x = from; x < width; x++) {
    const pixel = row * width + x;
    if (heads[pixel] === 0) continue;
    const surfaces = surfacesIn(job, pixel);
    if (!hasRoom(job, band, surfaces)) return x;
    const first = sortFragments(job, pixel);
    if (surfaces > 0) splitVolumes(job, first, job.notes[band * NOTES + ROOM_START]);
    pixels[pixel] = blendPixel(job, pixel, first, job.backdrop[job.top + row]);
  }
  return width;
}

/** Its progress is a row and a column. It uses up the lists of fragments. */
export function resolveBands(job: ResolveJob, chunk: i32): void {
  const { width, notes } = job;
  const note = chunk * NOTES;
  let x = notes[note + PROGRESS + 1];
  let row = Math.max(chunk * BAND_HEIGHT, notes[note + PROGRESS]);
  for (; row < endRowOf(job, chunk); row++) {
    if (x === 0) averageRow(job, row, notes[note + OPAQUE_SPAN], notes[note + OPAQUE_SPAN + 1]);
    if (notes[note + FRAGMENT_COUNT] === 0) continue;
    x = blendRow(job, chunk, row, x);
    if (x < width) break;
    x = 0;
  }
  notes[note + PROGRESS] = row;
  notes[note + PROGRESS + 1] = x;
}
