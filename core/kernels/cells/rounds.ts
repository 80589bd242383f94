// Lets threads add to the points of their cells with no locks, and in an order that does not depend on the threads.
// Chunks of cells are coloured greedily, so that no two of one colour share a point (Farhat and Crivelli, 1989).
import type { Memory } from "../../data/memory.ts";
import { inChunks, threadsOf } from "../chunks/in-chunks.ts";
import { findReach, RUNS, WORDS_OF_RUNS } from "./rounds.kernel.ts";
import type { ListJob } from "./sound-cells.kernel.ts";

const FEWEST_CELLS = 2048;
/** Larger meshes have larger chunks, so that a chunk's share of the runs stays the same. */
const MOST_CHUNKS = 256;
/** The bits of a word. */
const COLOURS = 32;

export interface Rounds {
  readonly chunkCells: number;
  /** The chunks of each round. Those of one round may run at once. */
  readonly rounds: readonly Int32Array[];
}

function runsOf(reached: Int32Array, chunk: number, runs: Int32Array): Int32Array {
  let count = 0;
  for (let word = 0; word < WORDS_OF_RUNS; word++) {
    for (let bits = reached[chunk * WORDS_OF_RUNS + word]; bits !== 0; bits &= bits - 1)
      runs[count++] = 32 * word + 31 - Math.clz32(bits & -bits);
  }
  return runs.subarray(0, count);
}

/** Takes the first colour that none of the runs has yet, or gives -1. */
function takeColour(taken: Int32Array, runs: Int32Array): number {
  let free = -1;
  for (let at = 0; at < runs.length; at++) free &= ~taken[runs[at]];
  const bit = free & -free;
  for (let at = 0; at < runs.length; at++) taken[runs[at]] |= bit;
  return 31 - Math.clz32(bit);
}

/** Where points are numbered at random, all chunks meet, and each is a round by itself. */
export function roundsOf(cells: ListJob, memory: Memory): Rounds {
  const chunkCells = Math.max(FEWEST_CELLS, Math.ceil(cells.cells / MOST_CHUNKS));
  const chunks = Math.ceil(cells.cells / chunkCells);
  const shift = Math.max(0, Math.ceil(Math.log2(cells.points / RUNS)));
  const marks = new Uint8Array(RUNS * threadsOf(memory));
  const reached = new Int32Array(chunks * WORDS_OF_RUNS);
  inChunks({ findReach }, { ...cells, chunkCells, shift, marks, reached }, chunks, memory);
  const taken = new Int32Array(RUNS);
  const runs = new Int32Array(RUNS);
  const rounds = Array.from({ length: COLOURS }, (): number[] => []);
  for (let chunk = 0; chunk < chunks; chunk++) {
    const colour = takeColour(taken, runsOf(reached, chunk, runs));
    if (colour < 0) rounds.push([chunk]);
    else rounds[colour].push(chunk);
  }
  const used = rounds.filter((round) => round.length > 0);
  return { chunkCells, rounds: used.map((round) => Int32Array.from(round)) };
}
