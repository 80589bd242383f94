// The arrays of meshes apart from their points and cells, so that they can be joined and parted on their own.
import type { DataArray } from "../../data/array.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import { POLY_PARTS } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { appendArrays, type Rows } from "../meshes/append.ts";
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
