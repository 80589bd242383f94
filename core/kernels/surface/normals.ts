import type { Floats } from "../../data/array.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { areaVector } from "../geometry/polygon.ts";

/** Stores a vector at unit length. One with no direction, or with `NaN` in it, becomes zero. */
export function setUnit(target: Floats, at: number, x: number, y: number, z: number): void {
  const length = Math.sqrt(x * x + y * y + z * z);
  const valid = length > 0 && length < Infinity;
  target[at] = valid ? x / length : 0;
  target[at + 1] = valid ? y / length : 0;
  target[at + 2] = valid ? z / length : 0;
}

/** Each face's unit normal, towards the side from which it runs counter-clockwise. Zero if it has no area. */
export function faceNormals(xyz: Floats, faces: CellArray, memory: Memory): Float32Array {
  const { offsets, connectivity } = faces;
  const normals = memory.empty(Float32Array, 3 * lengthOf(faces));
  const vector = new Float64Array(3);
  for (let face = 0; face + 1 < offsets.length; face++) {
    areaVector(xyz, connectivity, offsets[face], offsets[face + 1] - offsets[face], vector);
    setUnit(normals, 3 * face, vector[0], vector[1], vector[2]);
  }
  return normals;
}

/**
 * The direction of the sum of the faces' vectors around each point, in `sums`, which starts as zeros. It stays zero at a
 * point that no face has. `vectorOf` writes a face's vector. One that is not finite does not count.
 */
export function pointNormals<T extends Floats>(
  { offsets, connectivity }: CellArray,
  vectorOf: (face: number, vector: Float64Array) => void,
  sums: T,
): T {
  const vector = new Float64Array(3);
  for (let face = 0; face + 1 < offsets.length; face++) {
    vectorOf(face, vector);
    if (!Number.isFinite(vector[0] + vector[1] + vector[2])) continue;
    for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) {
      const at = 3 * connectivity[corner];
      sums[at] += vector[0];
      sums[at + 1] += vector[1];
      sums[at + 2] += vector[2];
    }
  }
  for (let at = 0; at < sums.length; at += 3) setUnit(sums, at, sums[at], sums[at + 1], sums[at + 2]);
  return sums;
}
