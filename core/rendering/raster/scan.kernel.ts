// Finds the samples that a triangle covers, row by row.
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { BAND_HEIGHT } from "./canvas.kernel.ts";
import { ALPHA, addFragment, BACK, COLOR, FRONT, MASK } from "./fragments.kernel.ts";
import { type Brush, CORNER_ROOM } from "./layer-jobs.kernel.ts";

/** All samples of one translucent primitive in one pixel make one fragment. */
function cover(brush: Brush, band: i32, sample: i32, nearness: f64, id: i32): void {
  const { ints, floats } = brush;
  const pixel = sample >> brush.shift;
  const bit = 1 << (sample & (brush.samples - 1));
  const latest = brush.heads[pixel];
  if (latest > 0 && ints[latest + COLOR] === id) {
    ints[latest + MASK] |= bit;
    floats[latest + FRONT] = Math.max(nearness, floats[latest + FRONT]);
    floats[latest + BACK] = Math.min(nearness, floats[latest + BACK]);
    return;
  }
  const fragment = addFragment(brush, band, pixel, bit, id);
  floats[fragment + ALPHA] = brush.opacity;
  floats[fragment + FRONT] = nearness;
  floats[fragment + BACK] = nearness;
}

/**
 * `screen` holds x, the sample row, and nearness for each point, and `a`, `b` and `c` are positions in it. An opaque
 * triangle leaves its id where it is nearest, and a translucent one leaves it in fragments.
 *
 * A sample on the left or top edge is inside, and one on the right or bottom edge is not. Both triangles of an edge
 * work out the same x from its upper end, so that no sample falls between them and none is covered twice.
 */
export function fillTriangle(
  brush: Brush,
  band: i32,
  screen: Readonly<Float32Array>,
  a: i32,
  b: i32,
  c: i32,
  primitive: i32,
): void {
  let top = screen[a + 1] <= screen[b + 1] ? a : b;
  let middle = a + b - top;
  let bottom = c;
  if (screen[c + 1] < screen[middle + 1]) {
    bottom = middle;
    middle = screen[c + 1] < screen[top + 1] ? top : c;
    top = a + b + c - middle - bottom;
  }
  const { shift } = brush;
  const topY = screen[top + 1];
  const middleY = screen[middle + 1];
  const bottomY = screen[bottom + 1];
  const firstRow = (brush.top + band * BAND_HEIGHT) << shift;
  const endRow = Math.min(firstRow + (BAND_HEIGHT << shift), brush.height << shift);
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

  const { width, samples, offsets, nearness, colors } = brush;
  const id = brush.firstId + primitive;
  const isOpaque = brush.opacity === 1;
  const topPixel = brush.top * width;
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
    let at = (((row >> shift) * width - topPixel + x) << shift) + sample;
    if (!isOpaque) {
      for (; x < right && x < width; x++, at += samples, value += across) cover(brush, band, at, value, id);
      continue;
    }
    for (; x < right && x < width; x++, at += samples, value += across) {
      if (!(value >= nearness[at])) continue;
      nearness[at] = value;
      colors[at] = id;
    }
  }
}

/** Draws the convex polygon of the band's first `count` corners. */
export function fillPolygon(brush: Brush, band: i32, count: i32, primitive: i32): void {
  const first = band * CORNER_ROOM;
  for (let corner = first + 6; corner < first + 3 * count; corner += 3)
    fillTriangle(brush, band, brush.corners, first, corner - 3, corner, primitive);
}

/** Makes a projected point a corner. */
export function copyCorner(brush: Brush, screen: Readonly<Float32Array>, point: i32, corner: i32): void {
  for (let part = 0; part < 3; part++) brush.corners[corner + part] = screen[point + part];
}
