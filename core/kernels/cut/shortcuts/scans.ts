// Single passes over an array, by SIMD and on all threads. Each leaves an array outside the arena to JavaScript.
import type { Floats } from "../../../data/array.ts";
import type { CellArray } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { areSimple } from "../../cells/linear-cells.ts";
import { inChunks } from "../../chunks/in-chunks.ts";
import { inRanges } from "../../chunks/in-ranges.ts";
import { extremesOfChunk, markChunk, multiples, noteBytes, SCANNED } from "./level-scans.kernel.ts";

const chunksOf = ({ length }: ArrayLike<number>): number => Math.ceil(length / SCANNED);

export function quickMarks(
  memory: Memory,
  values: Floats,
  level: number,
  words: Int32Array,
): Int32Array | undefined {
  if (!memory.engine?.holds(values)) return undefined;
  inChunks({ markChunk }, { values, length: values.length, level, words }, chunksOf(values), memory);
  return words;
}

/** The least and the greatest value, if all are finite. */
function extremesOf(values: Floats, memory: Memory): [number, number] | undefined {
  if (!memory.engine?.holds(values)) return undefined;
  const found = new Float64Array(3 * chunksOf(values));
  inChunks({ extremesOfChunk }, { values, length: values.length, found }, chunksOf(values), memory);
  let [least, greatest] = [Infinity, -Infinity];
  for (let at = 0; at < found.length; at += 3) {
    if (!found[at + 2]) return undefined;
    least = Math.min(least, found[at]);
    greatest = Math.max(greatest, found[at + 1]);
  }
  return [least, greatest];
}

export function quickLeast(memory: Memory, values: Floats): number | undefined {
  return extremesOf(values, memory)?.[0];
}

export function quickNeedsWelding(memory: Memory, along: Floats): boolean | undefined {
  const extremes = extremesOf(along, memory);
  return extremes && !(extremes[0] > 0 && extremes[1] < 1);
}

export function quickUniformCells(memory: Memory, connectivity: Int32Array, size: number): CellArray {
  const offsets = memory.empty(Int32Array, Math.floor(connectivity.length / size) + 1, true);
  inRanges({ multiples }, offsets.length, memory, size, offsets);
  return { offsets, connectivity };
}

/** Each of the types once. */
export function distinctTypes(types: Uint8Array, memory: Memory): Uint8Array {
  const seen = new Uint8Array(256);
  inRanges({ noteBytes }, types.length, memory, types, seen);
  return seen.map((_, type) => type).filter((type) => seen[type]);
}

export function quickAreSimple(memory: Memory, types: Uint8Array): boolean | undefined {
  return memory.engine?.holds(types) ? areSimple(distinctTypes(types, memory)) : undefined;
}
