// The directions of an isosurface. They point towards lower values, as its triangles face.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { Lattice } from "../../data/points.ts";
import { inRanges } from "../../kernels/chunks/in-ranges.ts";
import type { Crossings } from "../../kernels/cut/cut.ts";
import { edgeGradients } from "./edge-gradients.kernel.ts";

/** For each plane of an axis, one over the distance between its neighbours. At an end, a plane is its own neighbour. */
function inverseSpans(planes: Floats): Float64Array {
  const last = planes.length - 1;
  return Float64Array.from(planes, (_, at) =>
    last > 0 ? 1 / (planes[Math.min(at + 1, last)] - planes[Math.max(at - 1, 0)]) : 0,
  );
}

/** The gradient at points on a lattice's edges, from central differences at both ends. Its axes must be at right angles. */
export function latticeGradients(
  { axes, direction }: Lattice,
  values: Floats,
  { ends, along }: Crossings,
  memory: Memory,
): Float32Array {
  const count = along.length;
  const target = memory.empty(Float32Array, 3 * count, true);
  const [xs, ys, zs] = axes.map(inverseSpans);
  const frame = Float64Array.from(direction);
  inRanges(
    { edgeGradients },
    count,
    memory,
    values,
    xs,
    ys,
    zs,
    xs.length,
    ys.length,
    zs.length,
    frame,
    ends,
    along,
    target,
  );
  return target;
}

/** The sum of the triangles' area vectors around each point. */
export function areaVectors(points: Floats, triangles: Int32Array, memory: Memory): Float64Array {
  const sums = memory.zeros(Float64Array, points.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let x = 0; x < 3; x++) {
      const y = x === 2 ? 0 : x + 1;
      const z = x === 0 ? 2 : x - 1;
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

/** Writes vectors scaled to `length`, which it may do in place. One that has no direction becomes zero. */
export function scaleTo(length: number, vectors: Floats, scaled: Float32Array): void {
  for (let at = 0; at < vectors.length; at += 3) {
    const x = vectors[at];
    const y = vectors[at + 1];
    const z = vectors[at + 2];
    const factor = length / Math.sqrt(x * x + y * y + z * z);
    scaled[at] = x * factor || 0;
    scaled[at + 1] = y * factor || 0;
    scaled[at + 2] = z * factor || 0;
  }
}
