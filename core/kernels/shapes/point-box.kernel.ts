import type { Floats } from "../../data/array.ts";
import type { i32 } from "../chunks/numbers.ts";
import { widenLanes } from "./lane-extremes.kernel.ts";

export const LANES = 12;
export const CHUNK_VALUES = 196_608;

export interface BoxJob<V extends Floats> {
  readonly xyz: Readonly<V>;
  /** A multiple of `LANES`. */
  readonly length: i32;
  /** For each thread, the least of each lane and then the greatest. */
  readonly found: V;
}

export function widenBox<V extends Floats>(job: BoxJob<V>, chunk: i32, thread: i32): void {
  const start = chunk * CHUNK_VALUES;
  widenLanes(
    job.xyz,
    start,
    start + Math.min(CHUNK_VALUES, job.length - start),
    job.found,
    2 * LANES * thread,
  );
}
