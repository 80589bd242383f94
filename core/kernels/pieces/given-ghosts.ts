// The ghost cells that a mesh came with, from a simulation or a file.
import { type Dataset, isStructured } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { type MergedPoints, mergePoints } from "../geometry/merge-points.ts";
import { maskedPoints, withoutCells } from "../meshes/extract-cells.ts";
import { IN_GHOSTS, IN_NO_CELL, IN_OWN_CELL, pointUses } from "../meshes/point-uses.ts";
import { weld, withMergedPoints } from "../meshes/weld.ts";
import { hasBits, withMarks, withoutDuplicateMarks } from "./marks.ts";
import { barePoints, joinMeshes, type Mesh } from "./meshes.ts";

/** The mesh without its ghost cells and the points that only they have. Points in no cell stay, unless they are ghosts. */
export function withoutGhostCells<M extends Mesh>(mesh: M, memory: Memory): M {
  if (!hasBits(mesh, "CELLS", DUPLICATE, memory)) return mesh;
  const owned = withoutCells(mesh, DUPLICATE, memory);
  const isBare = pointUses(mesh, memory).map((use) => Number(use === IN_NO_CELL));
  const bare = maskedPoints(mesh, isBare, memory);
  const all = bare.length > 0 ? joinMeshes([owned, barePoints(mesh, bare, memory)], memory) : owned;
  return withoutDuplicateMarks(all, "CELLS", memory) as M;
}

/** Calls `visit` with the points of each ghost cell, until it gives `true`. */
function someGhostCell(mesh: Mesh, memory: Memory, visit: (points: Int32Array) => boolean): boolean {
  const ghosts = ghostsOf(mesh, "CELLS", memory) ?? [];
  const cursor = new CellCursor(mesh);
  for (let cell = 0; cell < ghosts.length; cell++) {
    if (!(ghosts[cell] & DUPLICATE)) continue;
    const { ids, start, size } = cursor.moveTo(cell);
    if (visit(ids.subarray(start, start + size))) return true;
  }
  return false;
}

/**
 * Whether the mesh was appended from pieces that hold each other's cells as ghosts. It shows in a ghost cell that
 * comes to lie wholly on owned points only once points are merged.
 */
function repeatsItsCells(
  mesh: Mesh,
  uses: Uint8Array,
  { pointIds, newIds }: MergedPoints,
  memory: Memory,
): boolean {
  const isOwned = memory.zeros(Uint8Array, pointIds.length);
  for (let point = 0; point < uses.length; point++)
    if (uses[point] === IN_OWN_CELL) isOwned[newIds[point]] = 1;
  return someGhostCell(
    mesh,
    memory,
    (points) => points.some((id) => uses[id] === IN_GHOSTS) && points.every((id) => isOwned[newIds[id]]),
  );
}

/** `weld`, after which no ghost cell lies on its owner: there it would hide faces, and count twice in a mean. */
export function weldPieces<M extends Mesh>(mesh: M, distance: number, memory: Memory, inPlace = false): M {
  if (!hasBits(mesh, "CELLS", DUPLICATE, memory)) return weld(mesh, distance, memory, inPlace);
  const uses = pointUses(mesh, memory);
  const merged = mergePoints(pointsOf(mesh, memory), distance, memory);
  if (repeatsItsCells(mesh, uses, merged, memory))
    return weld(withoutGhostCells(mesh, memory), distance, memory, inPlace);
  // A point that only ghost cells have may hold stale values, though it has no mark.
  const { pointIds, newIds } = merged;
  for (let point = 0; point < uses.length; point++)
    if (uses[point] > uses[pointIds[newIds[point]]]) pointIds[newIds[point]] = point;
  return withMergedPoints(mesh, merged, memory, inPlace);
}

/**
 * If a mesh is appended pieces that only their ghost cells tie together, the one mesh that they stand for. It merges
 * just the points at which own cells meet ghost cells, so cells that have points of their own keep them.
 */
export function withoutRepeatedCells<D extends Dataset>(data: D, memory: Memory): D {
  if (isStructured(data) || !hasBits(data, "CELLS", DUPLICATE, memory)) return data;
  const mesh = data as D & Mesh;
  const uses = pointUses(mesh, memory);
  const xyz = pointsOf(mesh, memory);
  if (!repeatsItsCells(mesh, uses, mergePoints(xyz, 0, memory), memory)) return data;
  const seams = memory.empty(Float64Array, xyz.length).fill(Number.NaN);
  someGhostCell(mesh, memory, (points) => {
    for (const id of points)
      if (uses[id] === IN_OWN_CELL) seams.set(xyz.subarray(3 * id, 3 * id + 3), 3 * id);
    return false;
  });
  const welded = withMergedPoints(mesh, mergePoints(seams, 0, memory), memory);
  return welded === mesh ? data : withoutGhostCells(welded, memory);
}

/** Marks the points that only ghost cells have, which few simulations do. */
export function withGhostPoints<D extends Dataset>(data: D, memory: Memory): D {
  const uses = pointUses(data, memory);
  return withMarks(data, "POINTS", memory, (marks) => {
    for (let point = 0; point < uses.length; point++)
      if (uses[point] === IN_GHOSTS) marks[point] |= DUPLICATE;
  });
}
