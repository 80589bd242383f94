// Prepares the rows of a PNG for deflating.
import type { i32 } from "../../kernels/chunks/numbers.ts";

export const CHUNK_ROWS = 16;
/** Each byte is stored as its difference from the pixel to its left. */
const SUB_FILTER = 1;

export interface RowJob {
  readonly pixels: Readonly<Int32Array>;
  readonly width: i32;
  readonly height: i32;
  readonly hasAlpha: boolean;
  readonly rows: Uint8Array;
}

/** PNG's channels are not multiplied by alpha. */
function straightened(color: i32): i32 {
  const alpha = (color >> 24) & 255;
  if (alpha === 0 || alpha === 255) return color;
  let straight = alpha << 24;
  for (let shift = 0; shift < 24; shift += 8)
    straight |= Math.min(((255 * ((color >> shift) & 255)) / alpha + 0.5) | 0, 255) << shift;
  return straight;
}

export function filterRows(job: RowJob, chunk: i32): void {
  const { pixels, width, hasAlpha, rows } = job;
  const end = Math.min(job.height, (chunk + 1) * CHUNK_ROWS);
  for (let y = chunk * CHUNK_ROWS; y < end; y++) {
    let at = y * (1 + width * (hasAlpha ? 4 : 3));
    let left = 0;
    rows[at++] = SUB_FILTER;
    for (let pixel = y * width; pixel < (y + 1) * width; pixel++) {
      const color = hasAlpha ? straightened(pixels[pixel]) : pixels[pixel];
      rows[at++] = color - left;
      rows[at++] = (color >> 8) - (left >> 8);
      rows[at++] = (color >> 16) - (left >> 16);
      if (hasAlpha) rows[at++] = (color >> 24) - (left >> 24);
      left = color;
    }
  }
}
