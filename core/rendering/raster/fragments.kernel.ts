// All that can be seen through in each pixel, as a list in no order: Carpenter's A-buffer (1984). A fragment is a
// piece of surface, or a stretch of a ray through a volume. It is known by its position in a canvas's `ints` and
// `floats`; 0 is none. `heads` has the latest of each pixel.
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { type Canvas, FRAGMENT_COUNT, NOTES, ROOM_END, ROOM_START, WANTED } from "./canvas.kernel.ts";

// The ints of a fragment.
export const NEXT = 0;
/** A bit for each sample that it covers, and perhaps `IS_VOLUME`. */
export const MASK = 1;
/** As in a canvas's `colors`. */
export const COLOR = 2;
// Its floats.
export const ALPHA = 0;
/** The nearness of its two ends. */
export const FRONT = 1;
export const BACK = 2;
/** It has this many of each. */
export const WORDS = 3;

export const IS_VOLUME = 1 << 16;
/** Less light than this changes no byte of a pixel. */
export const UNSEEN = 1 / 1024;

/** A kernel cannot allocate. If there is no room, it must note its progress and return, and will be run again. */
export function hasRoom(canvas: Canvas, band: i32, fragments: i32): boolean {
  const { notes } = canvas;
  const note = band * NOTES;
  if (notes[note + ROOM_END] - notes[note + ROOM_START] >= fragments * WORDS) return true;
  notes[note + WANTED] = fragments;
  return false;
}

/** The caller has made sure of room, and writes the fragment's floats. */
export function addFragment(canvas: Canvas, band: i32, pixel: i32, mask: i32, color: i32): i32 {
  const { notes, heads, ints } = canvas;
  const note = band * NOTES;
  const fragment = notes[note + ROOM_START];
  notes[note + ROOM_START] = fragment + WORDS;
  notes[note + FRAGMENT_COUNT] += 1;
  ints[fragment + NEXT] = heads[pixel];
  ints[fragment + MASK] = mask;
  ints[fragment + COLOR] = color;
  heads[pixel] = fragment;
  return fragment;
}
