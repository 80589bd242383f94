import type { Floats } from "../../data/array.ts";
import type { Vector3 } from "../../data/dataset.ts";

/** Writes the mean of each two neighbouring columns of four rows, so each value is read once. */
function slide(
  source: Floats,
  rows: Int32Array,
  columns: number,
  stride: number,
  target: Floats,
  start: number,
): void {
  const a = rows[0];
  const b = rows[1];
  const c = rows[2];
  const d = rows[3];
  let left = source[a] + source[b] + (source[c] + source[d]);
  for (let at = stride, to = start; at < columns * stride; at += stride, to += stride) {
    const right = source[a + at] + source[b + at] + (source[c + at] + source[d + at]);
    target[to] = 0.125 * (left + right);
    left = right;
  }
}

function columnMean(source: Floats, rows: Int32Array, at: number): number {
  return 0.25 * (source[rows[0] + at] + source[rows[1] + at] + (source[rows[2] + at] + source[rows[3] + at]));
}

/**
 * Takes values from a structured grid's points to its cells, or from its cells to its points, as the mean of the
 * 2 x 2 x 2 around each. `from` and `to` are the dimensions of the two. At a boundary, the last layer counts twice.
 */
export function windowMeans(
  source: Floats,
  from: Vector3,
  target: Floats,
  to: Vector3,
  components: number,
): void {
  const [shiftX, shiftY, shiftZ] = to.map((count, axis) => (count < from[axis] ? 0 : 1));
  const clamp = (index: number, axis: number): number => Math.min(Math.max(index, 0), from[axis] - 1);
  const rows = new Int32Array(4);
  for (let row = 0; row < to[1] * to[2]; row++) {
    for (let component = 0; component < components; component++) {
      for (let side = 0; side < 4; side++) {
        const j = clamp((row % to[1]) + (side & 1) - shiftY, 1);
        const k = clamp(Math.floor(row / to[1]) + (side >> 1) - shiftZ, 2);
        rows[side] = (j + k * from[1]) * from[0] * components + component;
      }
      const start = row * to[0] * components + component;
      slide(source, rows, from[0], components, target, start + shiftX * components);
      if (shiftX === 0) continue;
      target[start] = columnMean(source, rows, 0);
      target[start + (to[0] - 1) * components] = columnMean(source, rows, (from[0] - 1) * components);
    }
  }
}
