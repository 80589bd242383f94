// Arithmetic on single vectors that live in scratch arrays, for loops that must not allocate.
import type { Floats } from "../../data/array.ts";
import { cross as crossAt, dot as dotAt } from "./frame.ts";

export const scratchVector = (): Float64Array => new Float64Array(3);

export function dot(a: Float64Array, b: Float64Array): number {
  return dotAt(a, 0, b, 0);
}

/** `target` must be neither `a` nor `b`. */
export function cross(a: Float64Array, b: Float64Array, target: Float64Array): Float64Array {
  crossAt(a, 0, 0, target, 0, b);
  return target;
}

/** The way from one point to another. */
export function between(xyz: Floats, from: number, to: number, target: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++) target[axis] = xyz[3 * to + axis] - xyz[3 * from + axis];
  return target;
}

/** One tuple of a list of vectors. */
export function vectorAt(vectors: Floats, tuple: number, target: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++) target[axis] = vectors[3 * tuple + axis];
  return target;
}

/** Scales a vector to length 1, and returns the length that it had. */
export function normalize(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  for (let axis = 0; axis < 3; axis++) vector[axis] /= length || 1;
  return length;
}
