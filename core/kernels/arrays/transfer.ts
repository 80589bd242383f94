// Carries arrays from an input's points or cells to an output's. No filter has a loop of its own for this.
import {
  type DataArray,
  type Floats,
  isFloat,
  type TypedArray,
  type Values,
  valuesFrom,
  withValues,
} from "../../data/array.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { classOf, heap, type Memory } from "../../data/memory.ts";
import { floats, interleaved } from "../../data/values.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { blendEdges, blendStencils } from "./tuples.kernel.ts";
import { copyWords } from "./word-copies.kernel.ts";

/** Points on edges: point `p` lies `along[p]` of the way from point `ends[2 * p]` to point `ends[2 * p + 1]`. */
export interface EdgePoints {
  readonly ends: Int32Array;
  readonly along: Floats;
}

/**
 * Weighted sums: tuple `t` takes `weights[k]` of tuple `ids[k]`, for `k` from `offsets[t]` to before `offsets[t + 1]`.
 * Without weights it takes their mean. With no ids it is zero.
 */
export interface Stencils {
  readonly offsets: Int32Array;
  readonly ids: Int32Array;
  readonly weights?: Floats;
}

type Words = Uint8Array | Uint16Array | Int32Array;

/** Any numbers as raw words, so that copying meets three types of array instead of ten, and changes no bit. */
function wordsOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: bytes }: TypedArray): Words {
  if (bytes >= 4) return new Int32Array(buffer, byteOffset, byteLength / 4);
  return new (bytes === 2 ? Uint16Array : Uint8Array)(buffer as ArrayBuffer, byteOffset, byteLength / bytes);
}

/** Only words of 32 bits have a compiled kernel. JavaScript runs the same source on any. */
function copyTuples(from: TypedArray, to: TypedArray, ids: Int32Array, memory: Memory): void {
  const [source, target] = [wordsOf(from), wordsOf(to)] as Int32Array[];
  inRanges(
    { copyWords },
    ids.length,
    from.BYTES_PER_ELEMENT < 4 ? heap : memory,
    source,
    target,
    ids,
    target.length / ids.length,
  );
}

/** The tuples at `ids`, unchanged. An id of -1 gives zeros. */
export function pickTuples(array: DataArray, ids: Int32Array, memory: Memory): DataArray {
  const { components } = array;
  const source = interleaved(array, memory);
  const length = ids.length * components;
  if (!ArrayBuffer.isView(source)) {
    const text = (_: unknown, at: number): string =>
      source[ids[Math.floor(at / components)] * components + (at % components)] ?? "";
    return withValues(array, Array.from({ length }, text));
  }
  const target = memory.empty(classOf(source), length, true);
  copyTuples(source, target, ids, memory);
  return withValues(array, target);
}

/** `pickTuples` for an array that the caller made and no longer needs, whose memory it takes. No id may be below its place. */
export function packTuples(array: DataArray, ids: Int32Array, memory: Memory): DataArray {
  const values = interleaved(array, memory);
  if (!ArrayBuffer.isView(values)) return pickTuples(array, ids, memory);
  const packed = values.subarray(0, ids.length * array.components);
  // With no engine, the ranges run in order.
  copyTuples(values, packed, ids, heap);
  return withValues(array, packed);
}

/** Stretches of `length` tuples, one from each of `starts` on. */
export function pickRuns(array: DataArray, starts: Int32Array, length: number, memory: Memory): DataArray {
  const source = interleaved(array, memory);
  const width = length * array.components;
  const runAt = (start: number): Values =>
    valuesFrom(source, start * array.components, start * array.components + width);
  if (!ArrayBuffer.isView(source)) return withValues(array, Array.from(starts, runAt).flat() as string[]);
  const target = memory.empty(classOf(source), starts.length * width);
  for (let run = 0; run < starts.length; run++) target.set(runAt(starts[run]) as never, run * width);
  return withValues(array, target);
}

/** The reverse of `pickTuples`: writes tuple `t` to tuple `ids[t]` of values of its type, unless that id is -1. */
export function placeTuples(array: DataArray, ids: Int32Array, target: Values, memory: Memory): void {
  const values = interleaved(array, memory);
  const source = ArrayBuffer.isView(values) ? wordsOf(values) : values;
  const places: { [index: number]: unknown } = ArrayBuffer.isView(target) ? wordsOf(target) : target;
  const width = source.length / ids.length;
  for (let at = 0; at < ids.length; at++) {
    if (ids[at] < 0) continue;
    for (let word = 0; word < width; word++) places[ids[at] * width + word] = source[at * width + word];
  }
}

export function pickArrays(arrays: readonly DataArray[], ids: Int32Array, memory: Memory): DataArray[] {
  return arrays.map((array) => pickTuples(array, ids, memory));
}

/** Text, flags and identifiers have no values in between, and 64-bit integers would lose digits as floats. */
export function isDiscrete({ name, type, roles }: DataArray): boolean {
  return (
    type === "String" ||
    type.endsWith("Int64") ||
    name === GHOST_ARRAY ||
    roles.includes("globalIds") ||
    roles.includes("pedigreeIds")
  );
}

/** Computes in floats, and keeps the array's own type: integers are rounded. */
export function blend(
  array: DataArray,
  tuples: number,
  memory: Memory,
  fill: (source: Floats, target: Floats) => void,
): DataArray {
  const source = floats(array, memory);
  const target = memory.empty(classOf(source), tuples * array.components, true);
  fill(source, target);
  if (isFloat(array)) return withValues(array, target);
  for (let at = 0; at < target.length; at++) target[at] = Math.round(target[at]);
  const rounded = memory.empty(classOf(array.buffers[0] as Int32Array), target.length);
  rounded.set(target);
  memory.release(target);
  return withValues(array, rounded);
}

/** An array's values at points on edges. A discrete array gives the value of the nearer end. */
export function interpolateEdges(array: DataArray, edges: EdgePoints, memory: Memory): DataArray {
  const { ends, along } = edges;
  if (!isDiscrete(array)) {
    return blend(array, along.length, memory, (source, target) =>
      inRanges({ blendEdges }, along.length, memory, source, target, ends, along, array.components),
    );
  }
  const nearer = memory.empty(Int32Array, along.length);
  for (let point = 0; point < along.length; point++)
    nearer[point] = ends[2 * point + (along[point] < 0.5 ? 0 : 1)];
  // An id no longer names one point of the whole, but only the one that it came from.
  const roles = array.roles.map((role) => (role === "globalIds" ? "pedigreeIds" : role));
  return pickTuples({ ...array, roles }, nearer, memory);
}

/** An array's weighted sums. A discrete array gives the value with the greatest weight. */
export function interpolateStencils(array: DataArray, stencils: Stencils, memory: Memory): DataArray {
  const { offsets, ids, weights } = stencils;
  const tuples = offsets.length - 1;
  if (!isDiscrete(array)) {
    const factors = weights ?? new Float64Array();
    return blend(array, tuples, memory, (source, target) =>
      inRanges(
        { blendStencils },
        tuples,
        memory,
        source,
        target,
        offsets,
        ids,
        factors,
        !!weights,
        array.components,
      ),
    );
  }
  const heaviest = memory.empty(Int32Array, tuples);
  for (let tuple = 0; tuple < tuples; tuple++) {
    let best = offsets[tuple];
    for (let at = best + 1; weights && at < offsets[tuple + 1]; at++)
      if (weights[at] > weights[best]) best = at;
    heaviest[tuple] = best < offsets[tuple + 1] ? ids[best] : -1;
  }
  return pickTuples(array, heaviest, memory);
}

/** For results whose points or cells are all new, so that the input's ghost marks no longer apply. */
export function withoutGhostMarks(arrays: readonly DataArray[]): DataArray[] {
  return arrays.filter((array) => array.name !== GHOST_ARRAY);
}

/** An array with more tuples at its end, which are weighted sums of its own. */
export function extendTuples(array: DataArray, stencils: Stencils, memory: Memory): DataArray {
  if (stencils.offsets.length === 1) return array;
  const head = interleaved(array, memory);
  const [tail] = interpolateStencils(array, stencils, memory).buffers;
  if (!ArrayBuffer.isView(head)) return withValues(array, head.concat(tail as string[]));
  const values = memory.empty(classOf(head as Floats), head.length + tail.length);
  values.set(head as Floats);
  values.set(tail as Floats, head.length);
  return withValues(array, values);
}
