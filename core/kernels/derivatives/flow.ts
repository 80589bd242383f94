// The arrays that follow from the gradient of a vector field.
import type { Floats } from "../../data/array.ts";
import { classOf, type Memory, type TypedArrayClass } from "../../data/memory.ts";
import { inChunks } from "../chunks/in-chunks.ts";
import { CHUNK_TENSORS, DIVERGENCE, deriveFlow, Q_CRITERION, VORTICITY } from "./flow.kernel.ts";

/** An array is empty unless `wanted` has its bit. */
export interface Flow {
  readonly wanted: number;
  readonly divergence: Floats;
  readonly vorticity: Floats;
  readonly qCriterion: Floats;
}

export function emptyFlow(
  wanted: number,
  Type: TypedArrayClass<Floats>,
  tuples: number,
  memory: Memory,
): Flow {
  const arrayFor = (bit: number, components: number): Floats =>
    memory.empty(Type, wanted & bit ? components * tuples : 0, true);
  return {
    wanted,
    divergence: arrayFor(DIVERGENCE, 1),
    vorticity: arrayFor(VORTICITY, 3),
    qCriterion: arrayFor(Q_CRITERION, 1),
  };
}

export function flowOf(gradients: Floats, wanted: number, memory: Memory): Flow {
  const tuples = wanted ? gradients.length / 9 : 0;
  const flow = emptyFlow(wanted, classOf(gradients), tuples, memory);
  inChunks({ deriveFlow }, { gradients, tuples, ...flow }, Math.ceil(tuples / CHUNK_TENSORS), memory);
  return flow;
}

/** The symmetric part of each tensor. */
export function strainOf(g: Floats, memory: Memory): Floats {
  const strain = memory.empty(classOf(g), g.length);
  for (let at = 0; at < g.length; at += 9) {
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) strain[at + 3 * i + j] = (g[at + 3 * i + j] + g[at + 3 * j + i]) / 2;
  }
  return strain;
}
