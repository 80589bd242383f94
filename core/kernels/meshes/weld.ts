// Makes one point of those in a mesh that coincide.

import { POLYHEDRON } from "../../data/cell-types.ts";
import {
  type CellArray,
  type DataObject,
  POLY_PARTS,
  type PolyData,
  type UnstructuredGrid,
} from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { globalBounds, type Ranks } from "../../parallel/statistics.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { boolean, number } from "../../pipeline/property-types.ts";
import { packTuples, pickTuples } from "../arrays/transfer.ts";
import { CellList } from "../cells/cell-list.ts";
import { type MergedPoints, mergePoints } from "../geometry/merge-points.ts";
import { renumber } from "../ids/id-lists.ts";

/** How near points must be to merge. */
export const TOLERANCE = {
  /** A fraction of the diagonal of the bounds. With 0, only points at the very same place merge. */
  tolerance: number(0, { min: 0, max: 1 }),
  /** A distance, used with `toleranceIsAbsolute`. */
  absoluteTolerance: number(1, { min: 0 }),
  /** Goes by `absoluteTolerance` in place of `tolerance`. */
  toleranceIsAbsolute: boolean(false),
};

/** The distance that those properties stand for. Collective. */
export function mergeDistance(data: DataObject, settings: ValuesOf<typeof TOLERANCE>, ranks: Ranks): number {
  const { tolerance, absoluteTolerance, toleranceIsAbsolute } = settings;
  return toleranceIsAbsolute ? absoluteTolerance : partOfDiagonal(tolerance, data, ranks);
}

/** A fraction of the diagonal of the bounds on all ranks, or 0 if they have no end. Collective. */
export function partOfDiagonal(fraction: number, data: DataObject, ranks: Ranks): number {
  if (fraction === 0) return 0;
  const [x0, x1, y0, y1, z0, z1] = globalBounds(data, ranks);
  const diagonal = Math.hypot(x1 - x0, y1 - y0, z1 - z0);
  return Number.isFinite(diagonal) ? fraction * diagonal : 0;
}

/** A polyhedron must list each of its points once. */
function withoutRepeats({ offsets, connectivity }: CellArray, types: Uint8Array, memory: Memory): CellArray {
  const list = new CellList(memory);
  for (let cell = 0; cell < types.length; cell++) {
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) {
      const isRepeat =
        types[cell] === POLYHEDRON && connectivity.indexOf(connectivity[at], offsets[cell]) < at;
      if (!isRepeat) list.add(connectivity[at]);
    }
    list.end(cell);
  }
  const { sources: _, ...cells } = list.finish();
  return cells;
}

/**
 * Merges points that are at most `distance` apart. Each keeps the arrays of the first of them, or of the first that
 * is no ghost. All cells stay, even those that collapse. With `inPlace` it overwrites the mesh, which must be the caller's own.
 */
export function weld<Mesh extends PolyData | UnstructuredGrid>(
  mesh: Mesh,
  distance: number,
  memory: Memory,
  inPlace = false,
): Mesh {
  return withMergedPoints(mesh, mergePoints(pointsOf(mesh, memory), distance, memory), memory, inPlace);
}

/** `weld`, for points that are matched already. It changes `pointIds` to those whose arrays were kept. */
export function withMergedPoints<Mesh extends PolyData | UnstructuredGrid>(
  mesh: Mesh,
  { pointIds, newIds }: MergedPoints,
  memory: Memory,
  inPlace = false,
): Mesh {
  if (pointIds.length === newIds.length) return mesh;
  const pick = inPlace ? packTuples : pickTuples;
  const points = pick(mesh.points, pointIds, memory);
  const ghosts = ghostsOf(mesh, "POINTS", memory);
  for (let point = 0; ghosts && point < newIds.length; point++) {
    if (ghosts[pointIds[newIds[point]]] & UNOWNED_POINT && !(ghosts[point] & UNOWNED_POINT))
      pointIds[newIds[point]] = point;
  }
  const welded = { ...mesh, points, pointData: mesh.pointData.map((array) => pick(array, pointIds, memory)) };
  const moved = <Cells extends CellArray>(cells: Cells): Cells => ({
    ...cells,
    connectivity: renumber(
      cells.connectivity,
      newIds,
      inPlace ? cells.connectivity : memory.empty(Int32Array, cells.connectivity.length),
    ),
  });
  if (mesh.kind === "polydata") {
    return { ...welded, ...Object.fromEntries(POLY_PARTS.map((part) => [part, moved(mesh[part])])) };
  }
  if (!mesh.faces) return { ...welded, cells: moved(mesh.cells) };
  return {
    ...welded,
    cells: withoutRepeats(moved(mesh.cells), mesh.types, memory),
    faces: moved(mesh.faces),
  };
}
