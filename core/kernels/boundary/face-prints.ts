// Finds the points on a mesh's boundary in one pass with no searching, after Zobrist hashing (1970).
// Each face has a print that depends only on which points it has, and is XORed onto each of them. A face that two
// cells share cancels itself, so only the points of unshared faces are left with anything.
import { HEXAHEDRON, TETRA, VOXEL } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { scramble } from "../math/random.ts";
import { FaceCursor } from "./face-cursor.ts";

/** From the sum of a face's keys. Without this step, the prints around a point would be related by their sums. */
function mix(keys: number): number {
  return Math.imul(keys ^ (keys >>> 16), 0x9e3779b1);
}

const keyOf = (point: number): number => scramble(point + 1);

export function printOf(points: Int32Array, start: number, end: number): number {
  let keys = 0;
  for (let at = start; at < end; at++) keys = (keys + keyOf(points[at])) | 0;
  return mix(keys);
}

function stampTetrahedron(sums: Int32Array, keys: Int32Array, ids: Int32Array, at: number): void {
  const p0 = ids[at];
  const p1 = ids[at + 1];
  const p2 = ids[at + 2];
  const p3 = ids[at + 3];
  const all = (keys[p0] + keys[p1] + keys[p2] + keys[p3]) | 0;
  const opposite0 = mix((all - keys[p0]) | 0);
  const opposite1 = mix((all - keys[p1]) | 0);
  const opposite2 = mix((all - keys[p2]) | 0);
  const opposite3 = mix((all - keys[p3]) | 0);
  const prints = opposite0 ^ opposite1 ^ opposite2 ^ opposite3;
  sums[p0] ^= prints ^ opposite0;
  sums[p1] ^= prints ^ opposite1;
  sums[p2] ^= prints ^ opposite2;
  sums[p3] ^= prints ^ opposite3;
}

/** `swap` is 1 for a voxel, whose third and fourth corners come the other way round on both ends. */
function stampHexahedron(
  sums: Int32Array,
  keys: Int32Array,
  ids: Int32Array,
  at: number,
  swap: number,
): void {
  const p0 = ids[at];
  const p1 = ids[at + 1];
  const p2 = ids[at + 2 + swap];
  const p3 = ids[at + 3 - swap];
  const p4 = ids[at + 4];
  const p5 = ids[at + 5];
  const p6 = ids[at + 6 + swap];
  const p7 = ids[at + 7 - swap];
  const k0 = keys[p0];
  const k1 = keys[p1];
  const k2 = keys[p2];
  const k3 = keys[p3];
  const k4 = keys[p4];
  const k5 = keys[p5];
  const k6 = keys[p6];
  const k7 = keys[p7];
  const bottom = mix((k0 + k1 + k2 + k3) | 0);
  const top = mix((k4 + k5 + k6 + k7) | 0);
  const front = mix((k0 + k1 + k4 + k5) | 0);
  const back = mix((k2 + k3 + k6 + k7) | 0);
  const left = mix((k0 + k3 + k4 + k7) | 0);
  const right = mix((k1 + k2 + k5 + k6) | 0);
  sums[p0] ^= front ^ left ^ bottom;
  sums[p1] ^= front ^ right ^ bottom;
  sums[p2] ^= back ^ right ^ bottom;
  sums[p3] ^= back ^ left ^ bottom;
  sums[p4] ^= front ^ left ^ top;
  sums[p5] ^= front ^ right ^ top;
  sums[p6] ^= back ^ right ^ top;
  sums[p7] ^= back ^ left ^ top;
}

function stampFaces(sums: Int32Array, faces: FaceCursor, cell: number): void {
  for (let face = faces.countIn(cell) - 1; face >= 0; face--) {
    const { points, size } = faces.moveTo(cell, face);
    const print = printOf(points, 0, size);
    for (let at = 0; at < size; at++) sums[points[at]] ^= print;
  }
}

function stampCells(
  sums: Int32Array,
  keys: Int32Array,
  grid: UnstructuredGrid,
  ghosts: Uint8Array | undefined,
): void {
  const { types } = grid;
  const { offsets, connectivity } = grid.cells;
  const faces = new FaceCursor(grid);
  for (let cell = 0; cell < types.length; cell++) {
    if (ghosts && ghosts[cell] & BLANKED_CELL) continue;
    const type = types[cell];
    if (type === TETRA) stampTetrahedron(sums, keys, connectivity, offsets[cell]);
    else if (type === HEXAHEDRON) stampHexahedron(sums, keys, connectivity, offsets[cell], 0);
    else if (type === VOXEL) stampHexahedron(sums, keys, connectivity, offsets[cell], 1);
    else stampFaces(sums, faces, cell);
  }
}

/** One for each point of an unshared face, and zero for the others. It misses such a point by a chance of 1 in 2^32. */
export function boundaryMarks(
  grid: UnstructuredGrid,
  ghosts: Uint8Array | undefined,
  memory: Memory,
): Uint8Array {
  const sums = memory.zeros(Int32Array, grid.points.tuples);
  const keys = memory.empty(Int32Array, sums.length);
  for (let point = 0; point < keys.length; point++) keys[point] = keyOf(point);
  stampCells(sums, keys, grid, ghosts);
  memory.release(keys);
  const marks = memory.empty(Uint8Array, sums.length);
  for (let point = 0; point < marks.length; point++) marks[point] = sums[point] === 0 ? 0 : 1;
  memory.release(sums);
  return marks;
}
