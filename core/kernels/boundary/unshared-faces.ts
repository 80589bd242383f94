// The faces of an unstructured grid that only one solid has. Prints rule out the inside; the rest is matched exactly.
import type { CellArray, UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { type BuiltCells, CellList } from "../cells/cell-list.ts";
import { FaceCursor } from "./face-cursor.ts";
import { boundaryMarks, printOf } from "./face-prints.ts";

function countMarked(marks: Uint8Array, points: Int32Array, start: number, end: number): number {
  let marked = 0;
  for (let at = start; at < end; at++) marked += marks[points[at]];
  return marked;
}

/** A face may have one unmarked point. So to lose an outer face, two of its points must both be missed. */
function addCandidates(candidates: CellList, faces: FaceCursor, cell: number, marks: Uint8Array): void {
  for (let face = 0, count = faces.countIn(cell); face < count; face++) {
    const { points, size } = faces.moveTo(cell, face);
    if (size < 3 || countMarked(marks, points, 0, size) < size - 1) continue;
    for (let at = 0; at < size; at++) candidates.add(points[at]);
    candidates.end(cell);
  }
}

/** Every unshared face, and a few shared ones, of which then all copies are there. */
export function candidateFaces(
  grid: UnstructuredGrid,
  ghosts: Uint8Array | undefined,
  memory: Memory,
): BuiltCells {
  const { offsets, connectivity } = grid.cells;
  const marks = boundaryMarks(grid, ghosts, memory);
  const faces = new FaceCursor(grid);
  const candidates = new CellList(memory);
  for (let cell = 0; cell < grid.types.length; cell++) {
    if (countMarked(marks, connectivity, offsets[cell], offsets[cell + 1]) < 2) continue;
    if (!(ghosts && ghosts[cell] & BLANKED_CELL)) addCandidates(candidates, faces, cell, marks);
  }
  memory.release(marks);
  return candidates.finish();
}

function samePoints({ offsets, connectivity }: CellArray, a: number, b: number): boolean {
  if (offsets[a + 1] - offsets[a] !== offsets[b + 1] - offsets[b]) return false;
  for (let at = offsets[a]; at < offsets[a + 1]; at++) {
    let other = offsets[b];
    while (other < offsets[b + 1] && connectivity[other] !== connectivity[at]) other++;
    if (other === offsets[b + 1]) return false;
  }
  return true;
}

/** One for each face whose points no other has, and zero for the rest. */
export function unsharedFaces(faces: CellArray, memory: Memory): Uint8Array {
  const { offsets, connectivity } = faces;
  const unshared = memory.empty(Uint8Array, offsets.length - 1).fill(1);
  const slots = memory.empty(Int32Array, 2 ** Math.ceil(Math.log2(2 * offsets.length))).fill(-1);
  const mask = slots.length - 1;
  for (let face = 0; face < unshared.length; face++) {
    let slot = printOf(connectivity, offsets[face], offsets[face + 1]) & mask;
    while (slots[slot] >= 0 && !samePoints(faces, slots[slot], face)) slot = (slot + 1) & mask;
    if (slots[slot] < 0) slots[slot] = face;
    else unshared[face] = unshared[slots[slot]] = 0;
  }
  memory.release(slots);
  return unshared;
}
