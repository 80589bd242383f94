// The arrays of meshes apart from their points and cells, so that they can be joined and parted on their own.

import { type DataArray, isFloat, withValues } from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import { type Dataset, POLY_PARTS } from "../../data/dataset.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { givesShape, weightsIn } from "../../data/shape-arrays.ts";
import { appendArrays, type Rows } from "../meshes/append.ts";
import { withSameShapeArrays } from "../meshes/same-shape-arrays.ts";
import type { Mesh } from "./meshes.ts";

export interface MeshArrays {
  readonly points: Rows;
  /** Polydata has a stretch for each of its four parts. */
  readonly cells: readonly Rows[];
}

export function withoutArrays(mesh: Mesh): Mesh {
  return { ...mesh, pointData: [], cellData: [], fieldData: [] };
}

const cellCounts = (mesh: Mesh): number[] =>
  mesh.kind === "polydata" ? POLY_PARTS.map((part) => lengthOf(mesh[part])) : [cellCount(mesh)];

/** A mesh's arrays, on the points and cells of `first`: itself, or the first of the meshes that it was joined from. */
function arraysWithin(mesh: Mesh, first: Mesh): MeshArrays {
  const whole = cellCounts(mesh);
  const startOf = (part: number): number => whole.slice(0, part).reduce((sum, count) => sum + count, 0);
  return {
    points: { arrays: mesh.pointData, count: pointCount(first) },
    cells: cellCounts(first).map((count, part) => ({
      arrays: count > 0 || cellCount(first) === 0 ? mesh.cellData : [],
      start: startOf(part),
      count,
    })),
  };
}

export const arraysOn = (mesh: Mesh): MeshArrays => arraysWithin(mesh, mesh);

/** An array like `model` that tells nothing: `NaN`, or else zeros or empty text. Rational weights of 1 change no cell. */
function unknownValues(model: DataArray, tuples: number, memory: Memory): DataArray {
  const [values] = model.buffers;
  const length = tuples * model.components;
  if (!ArrayBuffer.isView(values)) return withValues(model, new Array<string>(length).fill(""));
  if (weightsIn([model])) return withValues(model, memory.empty(Float64Array, length).fill(1));
  const zeros = memory.zeros(classOf(values), length);
  return withValues(model, isFloat(model) ? zeros.fill(Number.NaN as never) : zeros);
}

/** The arrays, and a stand-in for each of `models` that they lack. Made-up ids would match points wrongly. */
function filledUp(
  arrays: readonly DataArray[],
  models: readonly DataArray[],
  tuples: number,
  memory: Memory,
): readonly DataArray[] {
  const lacking = models.filter(
    ({ name, roles }) => name !== GHOST_ARRAY && !roles.includes("globalIds") && !findArray(arrays, name),
  );
  return lacking.length > 0
    ? [...arrays, ...lacking.map((model) => unknownValues(model, tuples, memory))]
    : arrays;
}

/** Pieces that each have the arrays of all, so that joining them loses none. */
export function withAllArrays(given: readonly Dataset[], memory: Memory): Dataset[] {
  const pieces = withSameShapeArrays(given, memory);
  const [onPoints, onCells] = (["pointData", "cellData"] as const).map((key) => [
    ...new Map(pieces.flatMap((piece) => piece[key].map((array) => [array.name, array]))).values(),
  ]);
  return pieces.map((piece) => ({
    ...piece,
    pointData: filledUp(piece.pointData, onPoints, pointCount(piece), memory),
    cellData: filledUp(piece.cellData, onCells, cellCount(piece), memory),
  }));
}

/** Pieces without the arrays that only some of them have, but for those that give cells their shape. */
export function withCommonArrays(pieces: readonly Dataset[]): Dataset[] {
  const common = (key: "pointData" | "cellData", holders: readonly Dataset[]) => {
    const isEverywhere = (name: string): boolean => holders.every((piece) => findArray(piece[key], name));
    const names = new Set([
      GHOST_ARRAY,
      ...(holders[0]?.[key] ?? []).map(({ name }) => name).filter(isEverywhere),
    ]);
    return (piece: Dataset) => piece[key].filter((array) => names.has(array.name) || givesShape(array));
  };
  const onPoints = common("pointData", pieces);
  const onCells = common(
    "cellData",
    pieces.filter((piece) => cellCount(piece) > 0),
  );
  return pieces.map((piece) => ({ ...piece, pointData: onPoints(piece), cellData: onCells(piece) }));
}

/** The arrays of ghost cells, with all that the piece has which they are for. */
export function withArraysOf(piece: Mesh, { points, cells }: MeshArrays, memory: Memory): MeshArrays {
  const fill = (rows: Rows, models: readonly DataArray[]): Rows => ({
    ...rows,
    arrays: filledUp(rows.arrays, models, (rows.start ?? 0) + rows.count, memory),
  });
  return { points: fill(points, piece.pointData), cells: cells.map((rows) => fill(rows, piece.cellData)) };
}

/** The arrays of what `joinMeshes` makes. */
export function joinArrays(
  meshes: readonly MeshArrays[],
  memory: Memory,
): { pointData: DataArray[]; cellData: DataArray[] } {
  const onPoints = meshes.map(({ points }) => points);
  const onCells = meshes[0].cells.flatMap((_, part) => meshes.map(({ cells }) => cells[part]));
  return { pointData: appendArrays(onPoints, memory), cellData: appendArrays(onCells, memory) };
}

/** The first of the meshes that one was joined from, with the arrays that the joined one has now. */
export function firstOfJoined(joined: Mesh, first: Mesh, memory: Memory): Mesh {
  return { ...first, ...joinArrays([arraysWithin(joined, first)], memory), fieldData: joined.fieldData };
}
