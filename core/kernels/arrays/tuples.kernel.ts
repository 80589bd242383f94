// The loops of transfer.ts. Each makes tuples of `width` values, and writes nothing but those.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** @range */
export function blendEdges<V extends Floats, W extends Floats>(
  source: Readonly<V>,
  target: V,
  ends: Readonly<Int32Array>,
  along: Readonly<W>,
  width: i32,
  start: i32,
  end: i32,
): void {
  // In a loop this short, the processor fetches many tuples at once. The sum is stored so that the reads stay.
  let sum: f64 = 0;
  for (let at = 2 * start; at < 2 * end; at++) sum += source[ends[at] * width];
  target[start * width] = sum;
  for (let point = start, to = point * width; point < end; point++) {
    const a = ends[2 * point] * width;
    const b = ends[2 * point + 1] * width;
    const t = along[point];
    for (let component = 0; component < width; component++) {
      const first = source[a + component];
      target[to++] = a === b ? first : first + t * (source[b + component] - first);
    }
  }
}

/** @range */
export function blendStencils<V extends Floats, W extends Floats>(
  source: Readonly<V>,
  target: V,
  offsets: Readonly<Int32Array>,
  ids: Readonly<Int32Array>,
  weights: Readonly<W>,
  isWeighted: boolean,
  width: i32,
  start: i32,
  end: i32,
): void {
  for (let tuple = start, to = tuple * width; tuple < end; tuple++) {
    const first = offsets[tuple];
    const last = offsets[tuple + 1];
    for (let component = 0; component < width; component++) {
      let sum: f64 = 0;
      for (let at = first; at < last; at++)
        sum += (isWeighted ? weights[at] : 1.0) * source[ids[at] * width + component];
      target[to++] = isWeighted || first === last ? sum : sum / (last - first);
    }
  }
}
