// Reads arrays and coordinates a block at a time, as doubles. A kernel then meets one type of array, whatever the
// simulation's types and layout, and nothing is copied or built whole.
import { componentOf, type DataArray, type Floats, isFloat, type Numbers } from "../../data/array.ts";
import { perAxis, pointCount } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";

/** A few blocks of this many doubles fit in a first-level cache together. */
export const BLOCK_LENGTH = 1024;

/** Writes the values of `count` tuples, from `start` on, to the front of `block`. */
export type BlockReader = (block: Float64Array, start: number, count: number) => void;

/** Calls `visit` for one block of tuples after another. */
export function eachBlock(
  tuples: number,
  visit: (start: number, count: number) => void,
  length = BLOCK_LENGTH,
): void {
  for (let start = 0; start < tuples; start += length) visit(start, Math.min(length, tuples - start));
}

function readStrided(
  block: Float64Array,
  values: Floats,
  first: number,
  count: number,
  stride: number,
): void {
  for (let to = 0, from = first; to < count; to++, from += stride) block[to] = values[from];
}

export function componentReader(array: DataArray, component: number, memory: Memory): BlockReader {
  const part = componentOf(array, component);
  const { type, stride, buffers } = part;
  if (stride > 1 && isFloat(part)) {
    return (block, start, count) => readStrided(block, buffers[0] as Floats, start * stride, count, stride);
  }
  const settable = stride === 1 && type !== "String" && !type.endsWith("Int64");
  const values = settable ? (buffers[0] as Numbers) : floats(part, memory);
  return (block, start, count) => block.set(values.subarray(start, start + count));
}

function shiftRun(
  block: Float64Array,
  to: number,
  xs: Float64Array,
  from: number,
  length: number,
  shift: number,
): void {
  for (let at = 0; at < length; at++) block[to + at] = xs[from + at] + shift;
}

function latticeReader({ axes, origin, direction }: Lattice, axis: number): BlockReader {
  const [xs, ys, zs] = perAxis((along) => direction[3 * axis + along]).map((factor, along) =>
    axes[along].map((value) => (along === 0 ? origin[axis] : 0) + factor * value),
  );
  return (block, start, count) => {
    for (let to = 0; to < count; ) {
      const row = ((start + to) / xs.length) | 0;
      const first = start + to - row * xs.length;
      const length = Math.min(count - to, xs.length - first);
      shiftRun(block, to | 0, xs, first | 0, length | 0, ys[row % ys.length] + zs[(row / ys.length) | 0]);
      to += length;
    }
  };
}

/** Reads one coordinate of each point. The values are those of `pointsOf`, to the last bit. */
export function coordinateReader(data: Dataset, axis: number, memory: Memory): BlockReader {
  return "points" in data
    ? componentReader(data.points, axis, memory)
    : latticeReader(latticeOf(data, memory), axis);
}

/** Calls `visit` with the x, y and z of one block of points after another. They are valid only during the call. */
export function eachPointBlock(
  data: Dataset,
  memory: Memory,
  visit: (xyz: Floats, start: number) => void,
): void {
  const points = pointCount(data);
  if ("points" in data) {
    const xyz = floats(data.points, memory);
    eachBlock(points, (start, count) => visit(xyz.subarray(3 * start, 3 * (start + count)), start));
    return;
  }
  const lattice = latticeOf(data, memory);
  const readers = [0, 1, 2].map((axis) => latticeReader(lattice, axis));
  const block = memory.empty(Float64Array, Math.min(points, BLOCK_LENGTH));
  const xyz = memory.empty(Float64Array, 3 * block.length);
  eachBlock(points, (start, count) => {
    for (const [axis, read] of readers.entries()) {
      read(block, start, count);
      for (let at = 0; at < count; at++) xyz[3 * at + axis] = block[at];
    }
    visit(xyz.subarray(0, 3 * count), start);
  });
}
