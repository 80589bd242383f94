// Joins datasets into one. Points are not merged, and ghost marks stay.

import {
  type DataArray,
  dataArray,
  NUMERIC_TYPES,
  type NumericType,
  type TypedArray,
  type Values,
  valuesFrom,
  withValues,
} from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import { leavesOf } from "../../data/composite.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import {
  type DataObject,
  type Dataset,
  POLY_PARTS,
  type PolyData,
  type PolyhedronFaces,
  type UnstructuredGrid,
} from "../../data/dataset.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED, NO_CELLS } from "../../data/empty.ts";
import { BLANKED_CELL, GHOST_ARRAY } from "../../data/ghosts.ts";
import type { Memory, TypedArrayClass } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats, interleaved } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { withScratch } from "../arrays/scratch.ts";
import { joinCells, joinOffsets } from "../cells/cell-arrays.ts";
import { withoutCells } from "./extract-cells.ts";
import { withSameShapeArrays } from "./same-shape-arrays.ts";
import { joinTypedCells, toUnstructured } from "./to-unstructured.ts";

/** Arrays with equal numbers of components, one after another. Numbers of different types become `Float64`. */
export function concatenate(arrays: readonly DataArray[], memory: Memory): DataArray {
  const [first] = arrays;
  if (arrays.length === 1) return first;
  if (first.type === "String") {
    return withValues(
      first,
      arrays.flatMap((array) => interleaved(array, memory) as readonly string[]),
    );
  }
  const alike = arrays.every((array) => array.type === first.type);
  const type: NumericType = alike ? first.type : "Float64";
  const tuples = arrays.reduce((sum, array) => sum + array.tuples, 0);
  const joined = memory.empty(NUMERIC_TYPES[type] as TypedArrayClass<TypedArray>, tuples * first.components);
  let start = 0;
  for (const array of arrays) {
    const values = alike ? interleaved(array, memory) : floats(array, memory);
    joined.set(values as never, start);
    start += values.length;
  }
  return withValues(first, joined);
}

/** The tuples from `start` to before `end`, as a view of the same memory. */
export function tupleRange(array: DataArray, start: number, end: number): DataArray {
  const from = (values: Values): Values => (start > 0 ? valuesFrom(values, start * array.stride) : values);
  return { ...array, tuples: end - start, buffers: array.buffers.map(from) };
}

/** A stretch of the tuples of each array in a list. */
export interface Rows {
  readonly arrays: readonly DataArray[];
  readonly start?: number;
  readonly count: number;
}

/** Joins the arrays that all stretches with any rows have. A stretch without ghost marks has no ghosts. */
export function appendArrays(stretches: readonly Rows[], memory: Memory): DataArray[] {
  const filled = stretches.filter(({ count }) => count > 0);
  if (filled.length === 0) return stretches[0]?.arrays.map((array) => tupleRange(array, 0, 0)) ?? [];
  const names = new Set(filled[0].arrays.map(({ name }) => name));
  if (filled.some(({ arrays }) => findArray(arrays, GHOST_ARRAY))) names.add(GHOST_ARRAY);
  return [...names].flatMap((name) => {
    const parts = filled.flatMap(({ arrays, start = 0, count }) => {
      const array = findArray(arrays, name);
      if (array) return tupleRange(array, start, start + count);
      return name === GHOST_ARRAY ? dataArray(name, memory.zeros(Uint8Array, count)) : [];
    });
    const fits = ({ components, type }: DataArray): boolean =>
      components === parts[0].components && (type === "String") === (parts[0].type === "String");
    return parts.length === filled.length && parts.every(fits) ? concatenate(parts, memory) : [];
  });
}

/** Of the field arrays that share a name, the first. */
export function appendFieldData(inputs: readonly Pick<Dataset, "fieldData">[]): DataArray[] {
  const byName = new Map<string, DataArray>();
  for (const array of inputs.flatMap(({ fieldData }) => fieldData)) {
    if (!byName.has(array.name)) byName.set(array.name, array);
  }
  return [...byName.values()];
}

/** Points that must be computed are so for one input at a time, never for all at once. */
function joinPoints(inputs: readonly Dataset[], shifts: readonly number[], memory: Memory): DataArray {
  if (inputs.every((input) => "points" in input)) {
    const filled = inputs.map(({ points }) => points).filter(({ tuples }) => tuples > 0);
    return filled.length > 0 ? concatenate(filled, memory) : inputs[0].points;
  }
  const xyz = memory.empty(Float64Array, 3 * shifts[inputs.length]);
  for (const [at, input] of inputs.entries())
    withScratch(memory, (scratch) => xyz.set(pointsOf(input, scratch), 3 * shifts[at]));
  return dataArray("Points", xyz, 3);
}

/** The points of all inputs, and the id that each input's first point gets. */
function appendPoints(inputs: readonly Dataset[], memory: Memory) {
  const shifts = [0];
  for (const input of inputs) shifts.push(shifts[shifts.length - 1] + pointCount(input));
  const rows = inputs.map((input) => ({ arrays: input.pointData, count: pointCount(input) }));
  return {
    shifts,
    points: joinPoints(inputs, shifts, memory),
    pointData: appendArrays(rows, memory),
    fieldData: appendFieldData(inputs),
  };
}

const facesOf = (data: Dataset): PolyhedronFaces | undefined =>
  data.kind === "unstructured" ? data.faces : undefined;

function appendFaces(inputs: readonly Dataset[], shifts: number[], memory: Memory): PolyhedronFaces {
  const faces = inputs.map(
    (input) => facesOf(input) ?? { ...NO_CELLS, cellOffsets: memory.zeros(Int32Array, cellCount(input) + 1) },
  );
  const cellOffsets = faces.map((part) => part.cellOffsets);
  return { ...joinCells(faces, shifts, memory), cellOffsets: joinOffsets(cellOffsets, memory) };
}

/** Any datasets as one unstructured grid, with the arrays that all of them have. */
export function appendDatasets(given: readonly Dataset[], memory: Memory): UnstructuredGrid {
  if (given.length < 2) return given[0] ? toUnstructured(given[0], memory) : EMPTY_UNSTRUCTURED;
  const inputs = withSameShapeArrays(given, memory);
  const { shifts, ...onPoints } = appendPoints(inputs, memory);
  const rows = inputs.map((input) => ({ arrays: input.cellData, count: cellCount(input) }));
  return {
    kind: "unstructured",
    ...onPoints,
    ...joinTypedCells(inputs, shifts, memory),
    ...(inputs.some(facesOf) && { faces: appendFaces(inputs, shifts, memory) }),
    cellData: appendArrays(rows, memory),
  };
}

/** Polydata as one, with the arrays that all of them have. The vertices of all come first, and so on. */
export function appendPolyData(inputs: readonly PolyData[], memory: Memory): PolyData {
  if (inputs.length < 2) return inputs[0] ?? EMPTY_POLYDATA;
  const { shifts, ...onPoints } = appendPoints(inputs, memory);
  const starts = inputs.map(() => 0);
  const rows: Rows[] = [];
  const [verts, lines, polys, strips] = POLY_PARTS.map((part) => {
    const lists = inputs.map((input) => input[part]);
    for (const [at, list] of lists.entries()) {
      rows.push({ arrays: inputs[at].cellData, start: starts[at], count: lengthOf(list) });
      starts[at] += lengthOf(list);
    }
    return joinCells(lists, shifts, memory);
  });
  return { kind: "polydata", ...onPoints, verts, lines, polys, strips, cellData: appendArrays(rows, memory) };
}

/** The kinds of data that filters which join datasets can make. */
export const OUTPUT_TYPES = ["Unstructured Grid", "Polygonal Mesh"] as const;

export function kindOfOutput(type: (typeof OUTPUT_TYPES)[number]): "polydata" | "unstructured" {
  return type === "Polygonal Mesh" ? "polydata" : "unstructured";
}

/** The datasets on this rank in some inputs, as one, without their blanked cells. */
export function appendLeaves(
  inputs: readonly DataObject[],
  type: (typeof OUTPUT_TYPES)[number],
  memory: Memory,
): PolyData | UnstructuredGrid {
  const leaves = inputs.flatMap(leavesOf).filter((leaf) => leaf.kind !== "table");
  const other = leaves.find((leaf) => leaf.kind !== "polydata");
  if (other && type === "Polygonal Mesh") {
    throw new CatalyzeError(`A "Polygonal Mesh" cannot hold ${quote(other.kind)} data.`, {
      remedy: 'Put ExtractSurface before it, or ask for an "Unstructured Grid".',
    });
  }
  const shown = leaves.map((leaf) => withoutCells(leaf, BLANKED_CELL, memory));
  const joined =
    type === "Polygonal Mesh" ? appendPolyData(shown as PolyData[], memory) : appendDatasets(shown, memory);
  return { ...joined, fieldData: appendFieldData([...inputs, joined]) };
}
