// Weights for the points of a solid that has no shape functions. They come from its faces alone, so it may have any shape.
import type { Faces } from "../cells/cell-shapes.ts";
import { cross, dot } from "../math/frame.ts";

/** A triangle whose corners' directions span less than this is seen edge on. */
const EDGE_ON = 1e-8;

/** Four vectors, and then three more that come from them. */
const vectors = new Float64Array(21);
const lengths = new Float64Array(3);

/**
 * Sets each point's share of the volume within faces that are wound alike, and returns that volume. Each face is a fan
 * around its mean, as in OpenFOAM. Under a warped quadrilateral that is the volume which a hexahedron has there too.
 * `xyz` has the mean of the `size` points after them.
 */
export function integrateSolid(xyz: Float64Array, size: number, faces: Faces, weights: Float64Array): number {
  weights.fill(0, 0, size);
  let total = 0;
  for (const face of faces) {
    const { length } = face;
    vectors.fill(0, 0, 3);
    for (const corner of face)
      for (let axis = 0; axis < 3; axis++)
        vectors[axis] += (xyz[3 * corner + axis] - xyz[3 * size + axis]) / length;
    let cone = 0;
    for (let at = 0, before = face[length - 1]; at < length; before = face[at++]) {
      for (let axis = 0; axis < 3; axis++) {
        vectors[3 + axis] = xyz[3 * before + axis] - xyz[3 * size + axis];
        vectors[6 + axis] = xyz[3 * face[at] + axis] - xyz[3 * size + axis];
      }
      cross(vectors, 3, 6, vectors, 9);
      const volume = dot(vectors, 0, vectors, 9) / 6;
      weights[before] += volume / 4;
      weights[face[at]] += volume / 4;
      cone += volume;
    }
    for (const corner of face) weights[corner] += cone / (4 * length);
    total += cone;
  }
  for (let node = 0; node < size; node++)
    weights[node] = Math.sign(total) * (weights[node] + total / (4 * size));
  return Math.abs(total);
}

/**
 * Sets mean value coordinates (Ju, Schaefer and Warren, 2005), and tells whether the position lies inside and off the
 * boundary. If not, the weights mean nothing. `cones` has the tetrahedron under each triangle of the boundary, as `Simplices` does.
 */
export function meanValueWeights(
  xyz: Float64Array,
  size: number,
  cones: readonly number[],
  end: number,
  position: Float64Array,
  weights: Float64Array,
): boolean {
  weights.fill(0, 0, size);
  let solidAngle = 0;
  let total = 0;
  for (let start = 0; start < end; start += 4) {
    for (let corner = 0; corner < 3; corner++) {
      const [from, to] = [3 * cones[start + 2 - corner], 3 * corner];
      for (let axis = 0; axis < 3; axis++) vectors[to + axis] = xyz[from + axis] - position[axis];
      lengths[corner] = Math.sqrt(dot(vectors, to, vectors, to));
      for (let axis = 0; axis < 3; axis++) vectors[to + axis] /= lengths[corner];
    }
    // The integral of the unit normal over the triangle's image on the unit sphere, times two.
    vectors.fill(0, 9, 12);
    let cosines = 1;
    for (let corner = 0; corner < 3; corner++) {
      const [a, b, to] = [3 * ((corner + 1) % 3), 3 * ((corner + 2) % 3), 12 + 3 * corner];
      cross(vectors, a, b, vectors, to);
      const [sine, cosine] = [Math.sqrt(dot(vectors, to, vectors, to)), dot(vectors, a, vectors, b)];
      for (let axis = 0; axis < 3; axis++)
        vectors[9 + axis] += (Math.atan2(sine, cosine) * vectors[to + axis]) / sine;
      cosines += cosine;
    }
    const span = dot(vectors, 0, vectors, 12);
    if (!(Math.abs(span) > EDGE_ON)) {
      if (cosines > EDGE_ON) continue;
      return false;
    }
    solidAngle += 2 * Math.atan2(span, cosines);
    for (let corner = 0; corner < 3; corner++) {
      const weight = dot(vectors, 12 + 3 * corner, vectors, 9) / (span * lengths[corner]);
      weights[cones[start + 2 - corner]] += weight;
      total += weight;
    }
  }
  for (let node = 0; node < size; node++) weights[node] /= total;
  return solidAngle > 2 * Math.PI;
}
