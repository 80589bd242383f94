import { POLYHEDRON } from "../../data/cell-types.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray, UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";

/** Writes a cell's count of points and then the points, and returns the position after them. */
function putCell(
  { offsets, connectivity }: CellArray,
  cell: number,
  numbers: Int32Array,
  start: number,
): number {
  let to = start;
  numbers[to++] = offsets[cell + 1] - offsets[cell];
  for (let from = offsets[cell]; from < offsets[cell + 1]; from++) numbers[to++] = connectivity[from];
  return to;
}

/** Each cell's numbers after their count. A polyhedron's are its count of faces, and each face as if it were a cell. */
export function countedCells(
  cells: CellArray,
  memory: Memory,
  { types, faces }: Partial<Pick<UnstructuredGrid, "types" | "faces">> = {},
): Int32Array {
  const sizeOf = (list?: CellArray): number => (list ? lengthOf(list) + list.connectivity.length : 0);
  const numbers = memory.empty(Int32Array, sizeOf(cells) + (faces ? lengthOf(cells) + sizeOf(faces) : 0));
  let length = 0;
  for (let cell = 0; cell < lengthOf(cells); cell++) {
    if (!faces || types?.[cell] !== POLYHEDRON) {
      length = putCell(cells, cell, numbers, length);
      continue;
    }
    const start = length++;
    numbers[length++] = faces.cellOffsets[cell + 1] - faces.cellOffsets[cell];
    for (let face = faces.cellOffsets[cell]; face < faces.cellOffsets[cell + 1]; face++)
      length = putCell(faces, face, numbers, length);
    numbers[start] = length - start - 1;
  }
  return numbers.subarray(0, length);
}
