// What follows from the gradient of a vector field. Entry `3 * i + j` of a tensor is component i's derivative along j.
import type { Floats } from "../../data/array.ts";
import { classOf, type Memory } from "../../data/memory.ts";

export interface FlowQuantity {
  readonly components: number;
  /** Reads the tensor at `g[at]`, and writes from `target[to]` on. */
  compute(g: Floats, at: number, target: Floats, to: number): void;
}

export const VORTICITY: FlowQuantity = {
  components: 3,
  compute(g, at, target, to) {
    target[to] = g[at + 7] - g[at + 5];
    target[to + 1] = g[at + 2] - g[at + 6];
    target[to + 2] = g[at + 3] - g[at + 1];
  },
};

export const DIVERGENCE: FlowQuantity = {
  components: 1,
  compute(g, at, target, to) {
    target[to] = g[at] + g[at + 4] + g[at + 8];
  },
};

/** Half of the squared rate of rotation less the squared rate of strain: Hunt, Wray and Moin (1988). */
export const Q_CRITERION: FlowQuantity = {
  components: 1,
  compute(g, at, target, to) {
    const stretching = g[at] * g[at] + g[at + 4] * g[at + 4] + g[at + 8] * g[at + 8];
    target[to] = -stretching / 2 - (g[at + 1] * g[at + 3] + g[at + 2] * g[at + 6] + g[at + 5] * g[at + 7]);
  },
};

export const STRAIN: FlowQuantity = {
  components: 9,
  compute(g, at, target, to) {
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) target[to + 3 * i + j] = (g[at + 3 * i + j] + g[at + 3 * j + i]) / 2;
  },
};

export function fromTensors(tensors: Floats, { components, compute }: FlowQuantity, memory: Memory): Floats {
  const values = memory.empty(classOf(tensors), (tensors.length / 9) * components);
  for (let at = 0, to = 0; at < tensors.length; at += 9, to += components) compute(tensors, at, values, to);
  return values;
}
