// The loops of transfer.ts. Each makes `count` tuples of `width` values, and writes nothing but those.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";

/** Those of one chunk. What they read fits in the processor's cache. */
export const TUPLES = 2048;

/** @inline */
export function chunkEnd(chunk: i32, count: i32): i32 {
  return Math.min(count, (chunk + 1) * TUPLES);
}

export interface WordsJob {
  readonly source: Readonly<Int32Array>;
  readonly target: Int32Array;
  readonly ids: Readonly<Int32Array>;
  readonly count: i32;
  readonly width: i32;
}

export function copyWords(job: WordsJob, chunk: i32): void {
  const { source, target, ids, count, width } = job;
  const end = chunkEnd(chunk, count);
  let at = chunk * TUPLES;
  if (width === 1) for (; at < end; at++) target[at] = ids[at] < 0 ? 0 : source[ids[at]];
  for (let to = at * width; at < end; at++) {
    const from = ids[at] * width;
    for (let word = 0; word < width; word++) target[to++] = from < 0 ? 0 : source[from + word];
  }
}

export interface EdgesJob<V extends Floats, W extends Floats> {
  readonly source: Readonly<V>;
  readonly target: V;
  readonly ends: Readonly<Int32Array>;
  readonly along: Readonly<W>;
  readonly count: i32;
  readonly width: i32;
}

export function blendEdges<V extends Floats, W extends Floats>(job: EdgesJob<V, W>, chunk: i32): void {
  const { source, target, ends, along, count, width } = job;
  const end = chunkEnd(chunk, count);
  for (let point = chunk * TUPLES, to = point * width; point < end; point++) {
    const a = ends[2 * point] * width;
    const b = ends[2 * point + 1] * width;
    const t = along[point];
    for (let component = 0; component < width; component++) {
      const start = source[a + component];
      target[to++] = a === b ? start : start + t * (source[b + component] - start);
    }
  }
}

export interface StencilsJob<V extends Floats, W extends Floats> {
  readonly source: Readonly<V>;
  readonly target: V;
  readonly offsets: Readonly<Int32Array>;
  readonly ids: Readonly<Int32Array>;
  readonly weights: Readonly<W>;
  readonly isWeighted: boolean;
  readonly count: i32;
  readonly width: i32;
}

export function blendStencils<V extends Floats, W extends Floats>(job: StencilsJob<V, W>, chunk: i32): void {
  const { source, target, offsets, ids, weights, isWeighted, count, width } = job;
  const last = chunkEnd(chunk, count);
  for (let tuple = chunk * TUPLES, to = tuple * width; tuple < last; tuple++) {
    const start = offsets[tuple];
    const end = offsets[tuple + 1];
    for (let component = 0; component < width; component++) {
      let sum: f64 = 0;
      for (let at = start; at < end; at++)
        sum += (isWeighted ? weights[at] : 1.0) * source[ids[at] * width + component];
      target[to++] = isWeighted || start === end ? sum : sum / (end - start);
    }
  }
}
