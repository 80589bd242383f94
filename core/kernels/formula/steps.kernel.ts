// Runs a whole program on one block of tuples after another.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../chunks/numbers.ts";
import { add, divide, multiply, squareRoot, subtract } from "./arithmetic.kernel.ts";
import { absolute, atMost, choose, equal, greatest, least, less, roundDown } from "./choices.kernel.ts";
import { loadRun } from "./contiguous.kernel.ts";
import { scatter } from "./scatter.kernel.ts";
import { QUARTER_TURN } from "./sine-table.kernel.ts";
import { tabledSines } from "./sines.kernel.ts";

export const BLOCK = 512;
export const CHUNK_TUPLES = 16_384;

// A step is five numbers: one of these codes, the block that it fills, and the blocks of its operands.
export const STEP_LENGTH = 5;
/** In place of operands it has an input, the place of its first value there, and its stride. */
export const READ = 0;
/** It empties its block into the component that its first operand is. */
export const WRITE = 1;
export const ADD = 2;
export const SUBTRACT = 3;
export const MULTIPLY = 4;
export const DIVIDE = 5;
export const SQUARE_ROOT = 6;
export const LEAST = 7;
export const GREATEST = 8;
export const LESS = 9;
export const AT_MOST = 10;
export const EQUAL = 11;
export const CHOOSE = 12;
export const ABSOLUTE = 13;
export const ROUND_DOWN = 14;
export const SINE = 15;
export const COSINE = 16;

export const MOST_INPUTS = 8;

export interface StepsJob<V extends Floats, R extends Floats> {
  readonly steps: Readonly<Int32Array>;
  readonly stepCount: i32;
  readonly tuples: i32;
  readonly input0: Readonly<V>;
  readonly input1: Readonly<V>;
  readonly input2: Readonly<V>;
  readonly input3: Readonly<V>;
  readonly input4: Readonly<V>;
  readonly input5: Readonly<V>;
  readonly input6: Readonly<V>;
  readonly input7: Readonly<V>;
  /** `blockCount` for each thread, with the constants in place. */
  readonly blocks: Float64Array;
  readonly blockCount: i32;
  readonly sineTable: Readonly<Float64Array>;
  readonly results: R;
  readonly components: i32;
  readonly replaces: boolean;
  readonly replacement: f64;
  /** Its one entry is set if an angle was too large for the table, which makes the results void. */
  readonly isVoid: Uint8Array;
}

function inputOf<V extends Floats, R extends Floats>(job: StepsJob<V, R>, input: i32): Readonly<V> {
  if (input < 2) return input === 0 ? job.input0 : job.input1;
  if (input < 4) return input === 2 ? job.input2 : job.input3;
  if (input < 6) return input === 4 ? job.input4 : job.input5;
  return input === 6 ? job.input6 : job.input7;
}

/** It repeats the last value up to a multiple of 4, so that no operation meets a leftover. */
function read<V extends Floats>(
  values: Readonly<V>,
  first: i32,
  stride: i32,
  count: i32,
  out: Float64Array,
): void {
  if (stride === 1) loadRun(values, first, count, out);
  else for (let to = 0, from = first; to < count; to++, from += stride) out[to] = values[from];
  for (let to = count; to & 3; to++) out[to] = out[count - 1];
}

function operate(
  code: i32,
  length: i32,
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
): void {
  if (code === ADD) add(length, out, a, b);
  else if (code === SUBTRACT) subtract(length, out, a, b);
  else if (code === MULTIPLY) multiply(length, out, a, b);
  else if (code === DIVIDE) divide(length, out, a, b);
  else if (code === SQUARE_ROOT) squareRoot(length, out, a);
  else if (code === LEAST) least(length, out, a, b);
  else if (code === GREATEST) greatest(length, out, a, b);
  else if (code === LESS) less(length, out, a, b);
  else if (code === AT_MOST) atMost(length, out, a, b);
  else if (code === EQUAL) equal(length, out, a, b);
  else if (code === CHOOSE) choose(length, out, a, b, c);
  else if (code === ABSOLUTE) absolute(length, out, a);
  else roundDown(length, out, a);
}

export function runSteps<V extends Floats, R extends Floats>(
  job: StepsJob<V, R>,
  chunk: i32,
  thread: i32,
): void {
  const { steps, results, components } = job;
  const blocks = job.blocks.subarray(thread * job.blockCount * BLOCK);
  const end = Math.min(job.tuples, (chunk + 1) * CHUNK_TUPLES);
  for (let start = chunk * CHUNK_TUPLES; start < end; start += BLOCK) {
    const count = Math.min(BLOCK, end - start);
    const length = (count + 3) & ~3;
    for (let at = 0; at < job.stepCount * STEP_LENGTH; at += STEP_LENGTH) {
      const code = steps[at];
      const out = blocks.subarray(steps[at + 1] * BLOCK);
      const a = steps[at + 2];
      const b = steps[at + 3];
      const c = steps[at + 4];
      if (code === READ) {
        read<V>(inputOf<V, R>(job, a), b + start * c, c, count, out);
      } else if (code === WRITE) {
        scatter<R>(out, count, results, start * components + a, components, job.replaces, job.replacement);
      } else if (code === SINE || code === COSINE) {
        const phase = code === SINE ? 0 : QUARTER_TURN;
        if (!tabledSines(length, out, blocks.subarray(a * BLOCK), phase, job.sineTable)) job.isVoid[0] = 1;
      } else {
        operate(
          code,
          length,
          out,
          blocks.subarray(a * BLOCK),
          blocks.subarray(b * BLOCK),
          blocks.subarray(c * BLOCK),
        );
      }
    }
  }
}
