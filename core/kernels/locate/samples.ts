// Interpolates the arrays of this rank's blocks at some positions.
import { type DataArray, dataArray, type Floats, isFloat } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { SelectedArray } from "../../data/select.ts";
import { interpolateStencils, pickTuples } from "../arrays/transfer.ts";
import { everyId } from "../ids/id-lists.ts";
import { IntList } from "../ids/int-list.ts";
import type { Domain } from "./domain.ts";
import type { Locator } from "./locator.ts";

/** What one block holds at some of the positions. */
export interface Samples {
  /** Which of the positions. */
  readonly slots: Int32Array;
  readonly costs: Float64Array;
  readonly arrays: readonly DataArray[];
}

/** The cells and weights that one block's locator found. */
class Findings {
  readonly slots: IntList;
  readonly #cells: IntList;
  readonly #offsets: IntList;
  readonly #ids: IntList;
  #weights: Float64Array = new Float64Array(0);
  readonly #memory: Memory;

  constructor(expected: number, memory: Memory) {
    this.slots = new IntList(memory, expected);
    this.#cells = new IntList(memory, expected);
    this.#offsets = new IntList(memory, expected + 1);
    this.#ids = new IntList(memory, 8 * expected);
    this.#memory = memory;
    this.#offsets.push(0);
  }

  add(slot: number, { cell, size, ids, weights }: Locator, nearestOnly: boolean): void {
    const target = this.#ids.reserve(size);
    if (this.#weights.length < target.length) {
      const larger = this.#memory.empty(Float64Array, target.length);
      larger.set(this.#weights);
      this.#weights = larger;
    }
    let heaviest = 0;
    for (let node = 1; nearestOnly && node < size; node++)
      if (weights[node] > weights[heaviest]) heaviest = node;
    let length = this.#ids.length;
    for (let node = 0; node < size; node++) {
      // A point without weight is left out, so that its NaN does not spoil the values on the far side.
      if (nearestOnly ? node !== heaviest : weights[node] === 0) continue;
      target[length] = ids[node];
      this.#weights[length++] = nearestOnly ? 1 : weights[node];
    }
    this.#ids.length = length;
    this.#offsets.push(length);
    this.#cells.push(cell);
    this.slots.push(slot);
  }

  valuesOf(array: SelectedArray): DataArray {
    const memory = this.#memory;
    if (array.association === "CELLS") return pickTuples(array, this.#cells.finish(), memory);
    const stencils = { offsets: this.#offsets.finish(), ids: this.#ids.finish(), weights: this.#weights };
    if (isFloat(array)) return interpolateStencils(array, stencils, memory);
    // Integers are interpolated as floats. Picking them first converts a few, and not the whole array.
    const picked = pickTuples(array, stencils.ids, memory);
    return interpolateStencils(picked, { ...stencils, ids: everyId(picked.tuples, memory) }, memory);
  }
}

/** `arrays` has a list for each part of the domain. With `nearestOnly`, a cell's nearest point gives its value. */
export function sampleDomain(
  domain: Domain,
  arrays: readonly (readonly SelectedArray[])[],
  xyz: Floats,
  nearestOnly: boolean,
  memory: Memory,
): Samples[] {
  const count = xyz.length / 3;
  const costs = memory.empty(Float64Array, count);
  const position = new Float64Array(3);
  // Only the parts that are met: there may be a call for each of as many targets as there are parts.
  const findings = new Map<number, Findings>();
  for (let slot = 0; slot < count; slot++) {
    for (let axis = 0; axis < 3; axis++) position[axis] = xyz[3 * slot + axis];
    const part = domain.find(position);
    if (part < 0) continue;
    costs[slot] = domain.cost;
    let found = findings.get(part);
    if (!found) {
      found = new Findings(Math.ceil(count / domain.parts.length), memory);
      findings.set(part, found);
    }
    found.add(slot, domain.parts[part].locator, nearestOnly);
  }
  const inOrder = [...findings].sort(([a], [b]) => a - b);
  return inOrder.map(([part, found]) => {
    const slots = found.slots.finish();
    const ownCosts = pickTuples(dataArray("costs", costs), slots, memory).buffers[0] as Float64Array;
    return { slots, costs: ownCosts, arrays: arrays[part].map((array) => found.valuesOf(array)) };
  });
}
