// The ghost cells that a mesh came with, from a simulation or a file.
import { pointCount } from "../../data/counts.ts";
import { type Dataset, isStructured } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { mergePoints } from "../geometry/merge-points.ts";
import { maskedPoints, withoutCells } from "../meshes/extract-cells.ts";
import { IN_GHOSTS, IN_NO_CELL, IN_OWN_CELL, pointUses } from "../meshes/point-uses.ts";
import { weld } from "../meshes/weld.ts";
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

/**
 * Whether the mesh was appended from pieces that hold each other's cells as ghosts. It shows in a ghost cell that
 * comes to lie wholly on owned points only once those within `distance` are merged.
 */
export function repeatsItsCells(mesh: Mesh, distance: number, memory: Memory): boolean {
  const ghosts = ghostsOf(mesh, "CELLS", memory);
  if (!ghosts || !hasBits(mesh, "CELLS", DUPLICATE, memory)) return false;
  const uses = pointUses(mesh, memory);
  const { pointIds, newIds } = mergePoints(pointsOf(mesh, memory), distance, memory);
  if (pointIds.length === pointCount(mesh)) return false;
  const isOwned = memory.zeros(Uint8Array, pointIds.length);
  for (let point = 0; point < uses.length; point++)
    if (uses[point] === IN_OWN_CELL) isOwned[newIds[point]] = 1;
  const cursor = new CellCursor(mesh);
  for (let cell = 0; cell < cursor.count; cell++) {
    if (!(ghosts[cell] & DUPLICATE)) continue;
    const { ids, start, size } = cursor.moveTo(cell);
    let [before, after] = [0, 0];
    for (let at = start; at < start + size; at++) {
      before += Number(uses[ids[at]] === IN_OWN_CELL);
      after += isOwned[newIds[ids[at]]];
    }
    if (before < size && after === size) return true;
  }
  return false;
}

/** `weld`, after which no ghost cell lies on its owner: there it would hide faces, and count twice in a mean. */
export function weldPieces<M extends Mesh>(mesh: M, distance: number, memory: Memory, inPlace = false): M {
  const once = repeatsItsCells(mesh, distance, memory) ? withoutGhostCells(mesh, memory) : mesh;
  return weld(once, distance, memory, inPlace);
}

/** If a mesh is appended pieces that only their ghost cells tie together, the one mesh that they stand for. */
export function withoutRepeatedCells<D extends Dataset>(data: D, memory: Memory): D {
  if (isStructured(data) || !repeatsItsCells(data, 0, memory)) return data;
  return weld(withoutGhostCells(data as D & Mesh, memory), 0, memory);
}

/** Marks the points that only ghost cells have, which few simulations do. */
export function withGhostPoints<D extends Dataset>(data: D, memory: Memory): D {
  const uses = pointUses(data, memory);
  return withMarks(data, "POINTS", memory, (marks) => {
    for (let point = 0; point < uses.length; point++)
      if (uses[point] === IN_GHOSTS) marks[point] |= DUPLICATE;
  });
}
