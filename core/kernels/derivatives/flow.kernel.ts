// What follows from the gradient of a vector field. Entry `3 * i + j` of a tensor is component i's derivative along j.
import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";

export const CHUNK_TENSORS = 2048;

// The bits that say which quantities are wanted.
export const DIVERGENCE = 1;
export const VORTICITY = 2;
export const Q_CRITERION = 4;

/** Each of these reads the tensors from `g[start]` to before `g[end]`, and writes from tuple `first` of `target` on. */
function divergences<G extends Floats>(g: Readonly<G>, start: i32, end: i32, target: G, first: i32): void {
  for (let at = start, to = first; at < end; at += 9, to++) target[to] = g[at] + g[at + 4] + g[at + 8];
}

export function vorticities<G extends Floats>(
  g: Readonly<G>,
  start: i32,
  end: i32,
  target: G,
  first: i32,
): void {
  for (let at = start, to = 3 * first; at < end; at += 9, to += 3) {
    target[to] = g[at + 7] - g[at + 5];
    target[to + 1] = g[at + 2] - g[at + 6];
    target[to + 2] = g[at + 3] - g[at + 1];
  }
}

/** Half of the squared rate of rotation less the squared rate of strain: Hunt, Wray and Moin (1988). */
function qCriteria<G extends Floats>(g: Readonly<G>, start: i32, end: i32, target: G, first: i32): void {
  for (let at = start, to = first; at < end; at += 9, to++) {
    const xx = g[at];
    const yy = g[at + 4];
    const zz = g[at + 8];
    const shear = g[at + 1] * g[at + 3] + g[at + 2] * g[at + 6] + g[at + 5] * g[at + 7];
    target[to] = -0.5 * (xx * xx + yy * yy + zz * zz) - shear;
  }
}

export function describeFlow<G extends Floats>(
  g: Readonly<G>,
  start: i32,
  end: i32,
  first: i32,
  wanted: i32,
  divergence: G,
  vorticity: G,
  qCriterion: G,
): void {
  if (wanted & DIVERGENCE) divergences(g, start, end, divergence, first);
  if (wanted & VORTICITY) vorticities(g, start, end, vorticity, first);
  if (wanted & Q_CRITERION) qCriteria(g, start, end, qCriterion, first);
}

export interface FlowJob<G extends Floats> {
  readonly gradients: Readonly<G>;
  readonly tuples: i32;
  readonly wanted: i32;
  readonly divergence: G;
  readonly vorticity: G;
  readonly qCriterion: G;
}

export function deriveFlow<G extends Floats>(job: FlowJob<G>, chunk: i32): void {
  const { gradients, wanted, divergence, vorticity, qCriterion } = job;
  const first = chunk * CHUNK_TENSORS;
  const end = Math.min(job.tuples, first + CHUNK_TENSORS);
  describeFlow(gradients, 9 * first, 9 * end, first, wanted, divergence, vorticity, qCriterion);
}
