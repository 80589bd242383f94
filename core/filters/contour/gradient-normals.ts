// The directions of an isosurface. They point towards lower values, as its triangles face.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { Lattice } from "../../data/points.ts";
import type { EdgePoints } from "../../kernels/arrays/transfer.ts";
import { between, LatticeEdge } from "../../kernels/cut/lattice-edge.ts";

/** For each plane of an axis, one over the distance between its neighbours. At an end, a plane is its own neighbour. */
function inverseSpans(planes: Floats): Float64Array {
  const last = planes.length - 1;
  return Float64Array.from(planes, (_, at) =>
    last > 0 ? 1 / (planes[Math.min(at + 1, last)] - planes[Math.max(at - 1, 0)]) : 0,
  );
}

/** The central difference at a point that is on plane `index` of an axis. */
function slope(values: Floats, point: number, stride: number, index: number, spans: Float64Array): number {
  const ahead = index + 1 < spans.length ? stride : 0;
  const back = index > 0 ? stride : 0;
  return (values[point + ahead] - values[point - back]) * spans[index];
}

/** The gradient at points on a lattice's edges, from central differences at both ends. Its axes must be at right angles. */
export function latticeGradients(
  { axes, direction }: Lattice,
  values: Floats,
  { ends, along }: EdgePoints,
  memory: Memory,
): Float32Array {
  const gradients = memory.empty(Float32Array, 3 * along.length);
  const [xs, ys, zs] = axes.map(inverseSpans);
  const [row, layer] = [xs.length, xs.length * ys.length];
  const [d0, d1, d2, d3, d4, d5, d6, d7, d8] = direction;
  const edge = new LatticeEdge(axes);
  for (let point = 0; point < along.length; point++) {
    const low = ends[2 * point];
    const high = ends[2 * point + 1];
    const { i, j, k, di, dj, dk } = edge.moveTo(low, high);
    const t = along[point];
    const u = between(slope(values, low, 1, i - di, xs), slope(values, high, 1, i, xs), t);
    const v = between(slope(values, low, row, j - dj, ys), slope(values, high, row, j, ys), t);
    const w = between(slope(values, low, layer, k - dk, zs), slope(values, high, layer, k, zs), t);
    gradients[3 * point] = d0 * u + d1 * v + d2 * w;
    gradients[3 * point + 1] = d3 * u + d4 * v + d5 * w;
    gradients[3 * point + 2] = d6 * u + d7 * v + d8 * w;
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
