// Hands a program to the compiled kernel, if that has all of its operations and can reach all of its inputs.
import { type Floats, isFloat } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { inChunks, threadsOf } from "../chunks/in-chunks.ts";
import * as operations from "./operations.ts";
import type { Layout, Term } from "./program.ts";
import { SINE_TABLE } from "./sine.ts";
import * as kernel from "./steps.kernel.ts";

const CODES = new Map<operations.Operation | undefined, number>([
  [operations.add, kernel.ADD],
  [operations.subtract, kernel.SUBTRACT],
  [operations.multiply, kernel.MULTIPLY],
  [operations.divide, kernel.DIVIDE],
  [operations.squareRoot, kernel.SQUARE_ROOT],
  [operations.least, kernel.LEAST],
  [operations.greatest, kernel.GREATEST],
  [operations.less, kernel.LESS],
  [operations.atMost, kernel.AT_MOST],
  [operations.equal, kernel.EQUAL],
  [operations.choose, kernel.CHOOSE],
  [operations.absolute, kernel.ABSOLUTE],
  [operations.roundDown, kernel.ROUND_DOWN],
  [operations.sine, kernel.SINE],
  [operations.cosine, kernel.COSINE],
]);

/** Adds the buffer that it reads to `inputs`. */
function stepOf(
  { column, operation, operands }: Term,
  { blockOf }: Layout,
  inputs: Floats[],
): number[] | undefined {
  if (!column) {
    const code = CODES.get(operation);
    const [a, b = 0, c = 0] = operands.map(({ id }) => blockOf[id]);
    return code === undefined ? undefined : [code, a, b, c];
  }
  const { array, component } = column;
  if (!isFloat(array)) return undefined;
  const isSplit = array.buffers.length > 1;
  const values = array.buffers[isSplit ? component : 0] as Floats;
  if (!inputs.includes(values)) inputs.push(values);
  return [kernel.READ, inputs.indexOf(values), isSplit ? 0 : component, array.stride];
}

/** Fills `results`, tuple after tuple, and says whether it could. */
export function runCompiled(
  layout: Layout,
  results: Floats,
  replacement: number | undefined,
  memory: Memory,
): boolean {
  const { engine } = memory;
  if (!engine?.holds(results)) return false;
  const { terms, blockOf, blockCount } = layout;
  const inputs: Floats[] = [];
  const steps: number[] = [];
  for (const term of terms.filter(({ constant }) => constant === undefined)) {
    const [code, ...operands] = stepOf(term, layout, inputs) ?? [];
    if (code === undefined) return false;
    steps.push(code, blockOf[term.id], ...operands);
  }
  for (const [component, { id }] of layout.results.entries())
    steps.push(kernel.WRITE, blockOf[id], component, 0, 0);
  const [input0 = new Float64Array(0)] = inputs;
  const fits = (values: Floats): boolean =>
    engine.holds(values) && values.BYTES_PER_ELEMENT === input0.BYTES_PER_ELEMENT;
  if (inputs.length > kernel.MOST_INPUTS || !inputs.every(fits)) return false;
  const [, input1, input2, input3, input4, input5, input6, input7] = Array.from(
    { length: kernel.MOST_INPUTS },
    (_, at) => inputs[at] ?? input0,
  );

  const blocks = memory.empty(Float64Array, threadsOf(memory) * blockCount * kernel.BLOCK, true);
  for (const { id, constant } of terms) {
    for (
      let at = blockOf[id] * kernel.BLOCK;
      constant !== undefined && at < blocks.length;
      at += blockCount * kernel.BLOCK
    )
      blocks.fill(constant, at, at + kernel.BLOCK);
  }
  const components = layout.results.length;
  const tuples = results.length / components;
  const job = {
    ...{ input0, input1, input2, input3, input4, input5, input6, input7 },
    steps: Int32Array.from(steps),
    stepCount: steps.length / kernel.STEP_LENGTH,
    tuples,
    blocks,
    blockCount,
    sineTable: SINE_TABLE,
    results,
    components,
    replaces: replacement !== undefined,
    replacement: replacement ?? 0,
    isVoid: new Uint8Array(1),
  };
  inChunks({ runSteps: kernel.runSteps }, job, Math.ceil(tuples / kernel.CHUNK_TUPLES), memory);
  return job.isVoid[0] === 0;
}
