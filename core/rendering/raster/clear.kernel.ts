import type { i32 } from "../../kernels/chunks/numbers.ts";
import {
  BAND_HEIGHT,
  type Canvas,
  FRAGMENT_COUNT,
  NOTES,
  OPAQUE_SPAN,
  ROOM_END,
  ROOM_START,
} from "./canvas.kernel.ts";
import { tilesIn } from "./occlusion.kernel.ts";

/** Wipes only what was drawn on. */
export function clearBands(job: Canvas, chunk: i32): void {
  const { width, shift, notes } = job;
  const note = chunk * NOTES;
  const left = notes[note + OPAQUE_SPAN];
  const right = notes[note + OPAQUE_SPAN + 1];
  const first = chunk * BAND_HEIGHT * width;
  const end = first + BAND_HEIGHT * width;
  for (let start = first; start < end; start += width) {
    job.nearness.fill(0, (start + left) << shift, (start + right) << shift);
    job.colors.fill(0, (start + left) << shift, (start + right) << shift);
  }
  job.floors.fill(0, chunk * tilesIn(width), (chunk + 1) * tilesIn(width));
  if (notes[note + FRAGMENT_COUNT] > 0) job.heads.fill(0, first, end);
  notes[note + OPAQUE_SPAN] = width;
  notes[note + OPAQUE_SPAN + 1] = 0;
  notes[note + FRAGMENT_COUNT] = 0;
  notes[note + ROOM_START] = 0;
  notes[note + ROOM_END] = 0;
}
