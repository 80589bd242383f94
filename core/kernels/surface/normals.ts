import type { Floats } from "../../data/array.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray } from "../../data/dataset.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { areaVector } from "./polygon.ts";

/** Stores a vector at unit length. One with no direction, or with `NaN` in it, becomes zero. */
export function setUnit(target: Floats, at: number, x: number, y: number, z: number): void {
  const length = Math.sqrt(x * x + y * y + z * z);
  const valid = length > 0 && length < Infinity;
  target[at] = valid ? x / length : 0;
  target[at + 1] = valid ? y / length : 0;
  target[at + 2] = valid ? z / length : 0;
}

/** The dot product of two tuples of a list of vectors. */
export function dotOf(vectors: Floats, a: number, b: number): number {
  return (
    vectors[3 * a] * vectors[3 * b] +
    vectors[3 * a + 1] * vectors[3 * b + 1] +
    vectors[3 * a + 2] * vectors[3 * b + 2]
  );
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

/** Each face's normal times its area. Zero if it has a point that is not finite. */
export function areaVectors(xyz: Floats, faces: CellArray, memory: Memory): Float64Array {
  const { offsets, connectivity } = faces;
  const vectors = memory.empty(Float64Array, 3 * lengthOf(faces));
  const vector = new Float64Array(3);
  for (let face = 0; face + 1 < offsets.length; face++) {
    areaVector(xyz, connectivity, offsets[face], offsets[face + 1] - offsets[face], vector);
    const valid = Number.isFinite(vector[0] + vector[1] + vector[2]);
    for (let axis = 0; axis < 3; axis++) vectors[3 * face + axis] = valid ? vector[axis] : 0;
  }
  return vectors;
}

/** The direction of the sum of the faces' vectors around each point. Zero at a point that no face has. */
export function pointNormals<T extends Floats>(
  { offsets, connectivity }: CellArray,
  faceVectors: T,
  pointCount: number,
  memory: Memory,
): T {
  const sums: Floats = memory.zeros(classOf(faceVectors), 3 * pointCount);
  for (let face = 0; face + 1 < offsets.length; face++) {
    const x = faceVectors[3 * face];
    const y = faceVectors[3 * face + 1];
    const z = faceVectors[3 * face + 2];
    for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) {
      const at = 3 * connectivity[corner];
      sums[at] += x;
      sums[at + 1] += y;
      sums[at + 2] += z;
    }
  }
  for (let at = 0; at < sums.length; at += 3) setUnit(sums, at, sums[at], sums[at + 1], sums[at + 2]);
  return sums as T;
}
