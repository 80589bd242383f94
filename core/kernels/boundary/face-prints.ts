// Finds the points on a mesh's boundary in one pass with no searching, after Zobrist hashing (1970).
// Each face has a print that depends only on which points it has, and is XORed onto each of them. A face that two
// cells share cancels itself, so only the points of unshared faces are left with anything.
import { HEXAHEDRON, TETRA, VOXEL } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { FaceCursor } from "./face-cursor.ts";

function scramble(value: number): number {
  const mixed = Math.imul(value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

const keyOf = (point: number): number => scramble(point + 1);

export function printOf(points: Int32Array, start: number, end: number): number {
  let keys = 0;
  for (let at = start; at < end; at++) keys = (keys + keyOf(points[at])) | 0;
  return scramble(keys);
}

function stampTetrahedron(sums: Int32Array, ids: Int32Array, at: number): void {
  const a = keyOf(ids[at]);
  const b = keyOf(ids[at + 1]);
  const c = keyOf(ids[at + 2]);
  const d = keyOf(ids[at + 3]);
  const bcd = scramble((b + c + d) | 0);
  const acd = scramble((a + c + d) | 0);
  const abd = scramble((a + b + d) | 0);
  const abc = scramble((a + b + c) | 0);
  sums[ids[at]] ^= acd ^ abd ^ abc;
  sums[ids[at + 1]] ^= bcd ^ abd ^ abc;
  sums[ids[at + 2]] ^= bcd ^ acd ^ abc;
  sums[ids[at + 3]] ^= bcd ^ acd ^ abd;
}

/** `swap` is 1 for a voxel, whose third and fourth corners come the other way round on both ends. */
function stampHexahedron(sums: Int32Array, ids: Int32Array, at: number, swap: number): void {
  const p0 = ids[at];
  const p1 = ids[at + 1];
  const p2 = ids[at + 2 + swap];
  const p3 = ids[at + 3 - swap];
  const p4 = ids[at + 4];
  const p5 = ids[at + 5];
  const p6 = ids[at + 6 + swap];
  const p7 = ids[at + 7 - swap];
  const k0 = keyOf(p0);
  const k1 = keyOf(p1);
  const k2 = keyOf(p2);
  const k3 = keyOf(p3);
  const k4 = keyOf(p4);
  const k5 = keyOf(p5);
  const k6 = keyOf(p6);
  const k7 = keyOf(p7);
  const bottom = scramble((k0 + k1 + k2 + k3) | 0);
  const top = scramble((k4 + k5 + k6 + k7) | 0);
  const front = scramble((k0 + k1 + k4 + k5) | 0);
  const back = scramble((k2 + k3 + k6 + k7) | 0);
  const left = scramble((k0 + k3 + k4 + k7) | 0);
  const right = scramble((k1 + k2 + k5 + k6) | 0);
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

/** For each point, zero if every face around it is shared. Otherwise it is zero by a chance of 1 in 2^32. */
export function unsharedPrints(
  grid: UnstructuredGrid,
  ghosts: Uint8Array | undefined,
  memory: Memory,
): Int32Array {
  const { types } = grid;
  const { offsets, connectivity } = grid.cells;
  const sums = memory.zeros(Int32Array, grid.points.tuples);
  const faces = new FaceCursor(grid);
  for (let cell = 0; cell < types.length; cell++) {
    if (ghosts && ghosts[cell] & BLANKED_CELL) continue;
    const type = types[cell];
    if (type === TETRA) stampTetrahedron(sums, connectivity, offsets[cell]);
    else if (type === HEXAHEDRON || type === VOXEL)
      stampHexahedron(sums, connectivity, offsets[cell], type === VOXEL ? 1 : 0);
    else stampFaces(sums, faces, cell);
  }
  return sums;
}
