// The directions of an isosurface. They point towards lower values, as its triangles face.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { Lattice } from "../../data/points.ts";
import type { EdgePoints } from "../transfer.ts";

/** The gradient at points on a lattice's edges, from central differences at both ends. Its axes must be at right angles. */
export function latticeGradients(
  { axes, direction }: Lattice,
  values: Floats,
  { ends, along }: EdgePoints,
  memory: Memory,
): Float32Array {
  const gradients = memory.zeros(Float32Array, 3 * along.length);
  for (let axis = 0, stride = 1; axis < 3; stride *= axes[axis++].length) {
    const planes = axes[axis];
    const last = planes.length - 1;
    const [dx, dy, dz] = [direction[axis], direction[3 + axis], direction[6 + axis]];
    for (let point = 0; last > 0 && point < along.length; point++) {
      let slope = 0;
      for (let end = 0; end < 2; end++) {
        const at = ends[2 * point + end];
        const index = ((at / stride) | 0) % planes.length;
        const back = index > 0 ? 1 : 0;
        const ahead = index < last ? 1 : 0;
        const rise = values[at + ahead * stride] - values[at - back * stride];
        slope +=
          ((end ? along[point] : 1 - along[point]) * rise) / (planes[index + ahead] - planes[index - back]);
      }
      gradients[3 * point] += dx * slope;
      gradients[3 * point + 1] += dy * slope;
      gradients[3 * point + 2] += dz * slope;
    }
  }
  return gradients;
}

/** The sum of the triangles' area vectors around each point. */
export function areaVectors(points: Floats, triangles: Int32Array, memory: Memory): Float64Array {
  const sums = memory.zeros(Float64Array, points.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let x = 0, y = 1, z = 2; x < 3; y = z, z = x++) {
      const area =
        (points[b + y] - points[a + y]) * (points[c + z] - points[a + z]) -
        (points[b + z] - points[a + z]) * (points[c + y] - points[a + y]);
      sums[a + x] += area;
      sums[b + x] += area;
      sums[c + x] += area;
    }
  }
  return sums;
}

/** Vectors scaled to `length`. One that has no direction becomes zero. */
export function scaledTo(length: number, vectors: Floats, memory: Memory): Float32Array {
  const scaled = memory.empty(Float32Array, vectors.length);
  for (let at = 0; at < vectors.length; at += 3) {
    const factor = length / Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
    for (let part = at; part < at + 3; part++) scaled[part] = vectors[part] * factor || 0;
  }
  return scaled;
}
