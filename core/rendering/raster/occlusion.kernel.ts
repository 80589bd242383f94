// Tells that a box is hidden without visiting its samples: one level of the hierarchical z-buffer of Greene, Kass and
// Miller (1993). A canvas's `floors` has the least nearness of each tile's samples, and `measured` the round in which
// that was taken. Things only come nearer, so an old measurement may fail to hide a box, but never hides one wrongly.
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { BAND_HEIGHT, type Canvas, endRowOf, NOTES, ROUND } from "./canvas.kernel.ts";
import { BOTTOM, LEFT, NEAREST, RIGHT, TOP } from "./runs.kernel.ts";

/** A tile is four pixels wide and high. */
const TILE_SHIFT = 2;
const TILE = 1 << TILE_SHIFT;

function tilesAcross(width: i32): i32 {
  return (width + TILE - 1) >> TILE_SHIFT;
}

/** The tiles of one band. */
export function tilesIn(width: i32): i32 {
  return tilesAcross(width) * (BAND_HEIGHT >> TILE_SHIFT);
}

function measure(canvas: Canvas, row: i32, column: i32, tile: i32): void {
  const { width, shift, nearness } = canvas;
  const length = Math.min(width - column * TILE, TILE) << shift;
  const end = Math.min(canvas.height - canvas.top, (row + 1) * TILE);
  let least: f64 = Infinity;
  for (let y = row * TILE; y < end && least > 0; y++) {
    const start = (y * width + column * TILE) << shift;
    for (let at = start; at < start + length; at++) if (nearness[at] < least) least = nearness[at];
  }
  canvas.floors[tile] = least;
}

/** The box must reach into the band. */
export function isHidden(canvas: Canvas, band: i32, boxes: Readonly<Float32Array>, box: i32): boolean {
  const { width, shift, floors, measured } = canvas;
  const nearest = boxes[box + NEAREST];
  if (nearest === Infinity) return false;
  const round = canvas.notes[band * NOTES + ROUND];
  const firstRow = (canvas.top + band * BAND_HEIGHT) << shift;
  const lastRow = ((canvas.top + endRowOf(canvas, band)) << shift) - 1;
  const top = boxes[box + TOP] > firstRow ? boxes[box + TOP] | 0 : firstRow;
  const bottom = boxes[box + BOTTOM] < lastRow ? boxes[box + BOTTOM] | 0 : lastRow;
  const left = (boxes[box + LEFT] > 0 ? boxes[box + LEFT] | 0 : 0) >> TILE_SHIFT;
  const right = (boxes[box + RIGHT] < width ? boxes[box + RIGHT] | 0 : width - 1) >> TILE_SHIFT;
  const end = ((bottom >> shift) - canvas.top) >> TILE_SHIFT;
  const columns = tilesAcross(width);
  for (let row = ((top >> shift) - canvas.top) >> TILE_SHIFT; row <= end; row++) {
    for (let column = left; column <= right; column++) {
      const tile = row * columns + column;
      if (nearest < floors[tile]) continue;
      if (measured[tile] === round) return false;
      measure(canvas, row, column, tile);
      measured[tile] = round;
      if (nearest >= floors[tile]) return false;
    }
  }
  return true;
}
