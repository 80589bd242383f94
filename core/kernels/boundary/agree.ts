// A cell that is flat, or folded over its neighbours, misleads about which side of its faces is out. Its neighbours outvote it.
import type { Floats } from "../../data/array.ts";
import type { CellArray } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { areaVector } from "../geometry/polygon.ts";
import { PairIds } from "../ids/pair-ids.ts";

const NONE = -1;
const MANY = -2;

/** For each corner, the face across the edge that starts there, doubled, plus 1 if that is listed the other way round. */
function neighboursOf({ offsets, connectivity }: CellArray, sizes: Int32Array, memory: Memory): Int32Array {
  const edges = new PairIds(memory, connectivity.length >> 1);
  const across = memory.empty(Int32Array, connectivity.length).fill(NONE);
  // For each edge, its first corner, and then that corner's face, or its second corner once it has one.
  const firsts = memory.empty(Int32Array, 2 * connectivity.length);
  for (let face = 0; face < sizes.length; face++) {
    const start = offsets[face];
    for (let at = start; at < start + sizes[face]; at++) {
      const known = edges.count;
      const edge = edges.idOf(connectivity[at], connectivity[start + ((at + 1 - start) % sizes[face])]);
      if (edge === known) {
        firsts[2 * edge] = at;
        firsts[2 * edge + 1] = face;
        continue;
      }
      const first = firsts[2 * edge];
      if (across[first] !== NONE) {
        // Solids that touch along an edge say nothing about each other.
        across[first] = across[firsts[2 * edge + 1]] = MANY;
        continue;
      }
      const differs = Number(connectivity[first] === connectivity[at]);
      across[first] = 2 * face + differs;
      across[at] = 2 * firsts[2 * edge + 1] + differs;
      firsts[2 * edge + 1] = at;
    }
  }
  return across;
}

/**
 * `turns` has a one for each face that its own cell would turn over. This changes them so that each sheet is wound alike,
 * as most of its area wants. `sizes` has the number of each face's corners, which are its first points.
 */
export function agree(
  faces: CellArray,
  sizes: Int32Array,
  xyz: Floats,
  turns: Uint8Array,
  memory: Memory,
): void {
  const { offsets, connectivity } = faces;
  const across = neighboursOf(faces, sizes, memory);
  const alike = memory.empty(Int8Array, sizes.length).fill(NONE);
  const area = new Float64Array(3);
  for (let seed = 0; seed < sizes.length; seed++) {
    if (alike[seed] !== NONE) continue;
    alike[seed] = 0;
    const sheet = [seed];
    let lead = 0;
    for (const face of sheet) {
      areaVector(xyz, connectivity, offsets[face], sizes[face], area);
      lead += (alike[face] === turns[face] ? 1 : -1) * Math.hypot(area[0], area[1], area[2]) || 0;
      for (let at = offsets[face]; at < offsets[face] + sizes[face]; at++) {
        const other = across[at] >> 1;
        if (other < 0 || alike[other] !== NONE) continue;
        alike[other] = alike[face] ^ (across[at] & 1);
        sheet.push(other);
      }
    }
    for (const face of sheet) turns[face] = alike[face] ^ Number(lead < 0);
  }
}
