// Finds the samples that a triangle covers, row by row.
import type { Band } from "./band.ts";

/** Takes the samples of a translucent primitive. */
export interface Veil {
  cover(band: Band, sample: number, nearness: number, id: number): void;
}

/**
 * `screen` holds x, the sample row, and nearness for each point, and `a`, `b` and `c` are positions in it. Where the
 * triangle is nearest, it leaves `id`. With a `veil`, that gets its samples instead.
 *
 * A sample on the left or top edge is inside, and one on the right or bottom edge is not. Both triangles of an edge
 * work out the same x from its upper end, so that no sample falls between them and none is covered twice.
 */
export function fillTriangle(
  band: Band,
  screen: Float32Array,
  a: number,
  b: number,
  c: number,
  id: number,
  veil: Veil | undefined,
): void {
  let top = screen[a + 1] <= screen[b + 1] ? a : b;
  let middle = a + b - top;
  let bottom = c;
  if (screen[c + 1] < screen[middle + 1]) {
    bottom = middle;
    middle = screen[c + 1] < screen[top + 1] ? top : c;
    top = a + b + c - middle - bottom;
  }
  const { width, shift, samples, offsets, nearness, colors } = band;
  const topY = screen[top + 1];
  const middleY = screen[middle + 1];
  const bottomY = screen[bottom + 1];
  const firstRow = band.top << shift;
  const endRow = firstRow + (band.rows << shift);
  if (topY >= endRow || bottomY <= firstRow) return;
  const from = topY > firstRow ? Math.ceil(topY) | 0 : firstRow;
  const to = bottomY < endRow ? Math.ceil(bottomY) | 0 : endRow;
  if (from >= to) return;

  const topX = screen[top];
  const middleX = screen[middle];
  const longSlope = (screen[bottom] - topX) / (bottomY - topY);
  const upperSlope = (middleX - topX) / (middleY - topY);
  const lowerSlope = (screen[bottom] - middleX) / (bottomY - middleY);
  // Nearness changes by `down` for each row along the long edge, and by `across` for each pixel away from it.
  const topNearness = screen[top + 2];
  const down = (screen[bottom + 2] - topNearness) / (bottomY - topY);
  const breadth = middleX - (topX + (middleY - topY) * longSlope);
  if (breadth === 0) return;
  const across = (screen[middle + 2] - (topNearness + (middleY - topY) * down)) / breadth;

  for (let row = from; row < to; row++) {
    const sample = row & (samples - 1);
    const offset = offsets[sample];
    const longX = topX + (row - topY) * longSlope - offset;
    const shortX =
      (row < middleY ? topX + (row - topY) * upperSlope : middleX + (row - middleY) * lowerSlope) - offset;
    const left = breadth > 0 ? longX : shortX;
    const right = breadth > 0 ? shortX : longX;
    if (left >= width) continue;
    let x = left > 0 ? Math.ceil(left) | 0 : 0;
    let value = topNearness + (row - topY) * down + (x - longX) * across;
    let at = ((((row - firstRow) >> shift) * width + x) << shift) + sample;
    for (; x < right && x < width; x++, at += samples, value += across) {
      if (veil !== undefined) {
        veil.cover(band, at, value, id);
      } else if (value >= nearness[at]) {
        nearness[at] = value;
        colors[at] = id;
      }
    }
  }
}
