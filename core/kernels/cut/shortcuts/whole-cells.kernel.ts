// Copies the cells that a clip keeps whole.
import type { i32 } from "../../chunks/numbers.ts";
import { CELLS } from "./sorted-cells.kernel.ts";

export interface WholesJob {
  /** The input, whose cells `sortBySides` has checked, and what that found. */
  readonly offsets: Readonly<Int32Array>;
  readonly connectivity: Readonly<Int32Array>;
  readonly types: Readonly<Uint8Array>;
  readonly cells: i32;
  readonly lists: Readonly<Uint16Array>;
  readonly starts: Readonly<Int32Array>;
  /** The new type for each type. One that changes has its corners in the order of pixels and voxels. */
  readonly renamed: Readonly<Uint8Array>;
  /** The new number of each point that is kept. */
  readonly numbers: Readonly<Int32Array>;
  readonly newOffsets: Int32Array;
  readonly newConnectivity: Int32Array;
  readonly newTypes: Uint8Array;
  readonly sources: Int32Array;
}

export function copyWholes(job: WholesJob, chunk: i32): void {
  const {
    offsets,
    connectivity,
    types,
    lists,
    starts,
    renamed,
    numbers,
    newOffsets,
    newConnectivity,
    newTypes,
    sources,
  } = job;
  const first = chunk * CELLS;
  let listed = first + Math.min(CELLS, job.cells - first);
  let to = starts[3 * chunk + 2];
  for (let made = starts[3 * chunk + 1], last = starts[3 * chunk + 4]; made < last; made++) {
    const cell = first + lists[--listed];
    const type = types[cell];
    const swap = Number(renamed[type] !== type);
    const end = offsets[cell + 1];
    let at = offsets[cell];
    newOffsets[made] = to;
    newTypes[made] = renamed[type];
    sources[made] = cell;
    for (; at + 4 <= end; at += 4, to += 4) {
      newConnectivity[to] = numbers[connectivity[at]];
      newConnectivity[to + 1] = numbers[connectivity[at + 1]];
      newConnectivity[to + 2] = numbers[connectivity[at + swap + 2]];
      newConnectivity[to + 3] = numbers[connectivity[at - swap + 3]];
    }
    for (; at < end; at++) newConnectivity[to++] = numbers[connectivity[at]];
  }
}

/**
 * Renumbers in place. The new points, which count on from the input's, follow the `kept` ones.
 * @range
 */
export function renumberPieces(
  ids: Int32Array,
  numbers: Readonly<Int32Array>,
  inputPoints: i32,
  kept: i32,
  start: i32,
  end: i32,
): void {
  for (let at = start; at < end; at++) {
    const id = ids[at];
    ids[at] = id < inputPoints ? numbers[id] : id - inputPoints + kept;
  }
}
