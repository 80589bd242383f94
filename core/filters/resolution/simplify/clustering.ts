// Merges all the points in each box of a grid (Lindstrom, "Out-of-core simplification of large polygonal models", 2000).
import type { Floats } from "../../../data/array.ts";
import { perAxis } from "../../../data/counts.ts";
import type { Bounds, Vector3 } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { type BuiltCells, CellList } from "../../../kernels/cells/cell-list.ts";
import { areaVector } from "../../../kernels/geometry/polygon.ts";
import { PairIds } from "../../../kernels/ids/pair-ids.ts";
import { between, cross, scratchVector } from "../../../kernels/math/vectors.ts";
import { Quadrics } from "./quadrics.ts";

export interface Clusters {
  /** The cluster of each point. */
  readonly ids: Int32Array;
  readonly count: number;
}

/**
 * The grid divides `bounds`, and the points lie within `own`. A point that is marked in `alone`, or is not finite,
 * is a cluster of its own.
 */
export function clusterPoints(
  xyz: Floats,
  { bounds, own }: { readonly bounds: Bounds; readonly own: Bounds },
  divisions: Vector3,
  alone: Uint8Array,
  memory: Memory,
): Clusters {
  const scales = perAxis((axis) => {
    const length = bounds[2 * axis + 1] - bounds[2 * axis];
    return length > 0 ? divisions[axis] / length : 0;
  });
  const indexOf = (value: number, axis: number): number =>
    Math.min(divisions[axis] - 1, Math.floor((value - bounds[2 * axis]) * scales[axis]));
  // A piece of a larger surface lies in few of the boxes.
  const firsts = perAxis((axis) => indexOf(own[2 * axis], axis));
  const counts = perAxis((axis) => indexOf(own[2 * axis + 1], axis) - firsts[axis] + 1);
  const boxes = memory
    .empty(Int32Array, counts.every((n) => n > 0) ? counts[0] * counts[1] * counts[2] : 0)
    .fill(-1);
  const ids = memory.empty(Int32Array, alone.length);
  let count = 0;
  for (let point = 0; point < ids.length; point++) {
    let box = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const index = Math.floor((xyz[3 * point + axis] - bounds[2 * axis]) * scales[axis]);
      box = box * counts[axis] + (index === divisions[axis] ? index - 1 : index) - firsts[axis];
    }
    if (alone[point] || !Number.isFinite(box)) {
      ids[point] = count++;
      continue;
    }
    if (boxes[box] < 0) boxes[box] = count++;
    ids[point] = boxes[box];
  }
  memory.release(boxes);
  return { ids, count };
}

/** Vertices, segments or triangles on the clusters, without those that collapse and those that repeat another. */
export function clusterCells(
  cells: BuiltCells,
  size: number,
  { ids, count }: Clusters,
  memory: Memory,
): BuiltCells {
  const { connectivity, sources } = cells;
  const kept = new CellList(memory);
  const pairs = new PairIds(memory);
  const triples = new PairIds(memory);
  for (let cell = 0, first = 0; cell < sources.length; cell++, first += size) {
    const a = ids[connectivity[first]];
    const b = ids[connectivity[first + (size >> 1)]];
    const c = ids[connectivity[first + size - 1]];
    if ((size > 1 && a === b) || (size > 2 && (b === c || c === a))) continue;
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const middle = size > 2 ? a + b + c - low - high : low;
    if (triples.idOf(count + pairs.idOf(low, high), middle) < kept.length) continue;
    for (let at = first; at < first + size; at++) kept.add(ids[connectivity[at]]);
    kept.end(sources[cell]);
  }
  return kept.finish();
}

const AXES = [0, 1, 2].map((axis) => Float64Array.from(perAxis((other) => Number(axis === other))));

/**
 * Finds the place that stands best for each cluster. Add vertices, then segments, then triangles: a cluster heeds
 * only the lowest dimension that it holds, so that a corner is not pulled off by the faces around it.
 */
export class ClusterFit {
  readonly #quadrics: Quadrics;
  readonly #dimensions: Uint8Array;

  constructor(
    readonly xyz: Float64Array,
    readonly clusters: Clusters,
    readonly memory: Memory,
  ) {
    this.#quadrics = new Quadrics(clusters.count, xyz, memory);
    this.#dimensions = memory.empty(Uint8Array, clusters.count).fill(2);
  }

  addVertices(points: Int32Array): void {
    for (const point of points) for (const axis of AXES) this.#add(point, 0, axis);
  }

  /** The squared distance from a line is the sum of those from three planes through it. */
  addSegments(ends: Int32Array): void {
    const [along, normal] = [0, 1].map(scratchVector);
    for (let at = 0; at < ends.length; at++) {
      between(this.xyz, ends[at], ends[at ^ 1], along);
      for (const axis of AXES) this.#add(ends[at], 1, cross(axis, along, normal));
    }
  }

  /** Unless `internal` is set, only the triangles that span three clusters count. */
  addTriangles(corners: Int32Array, internal: boolean): void {
    const { ids } = this.clusters;
    const normal = scratchVector();
    for (let first = 0; first < corners.length; first += 3) {
      const a = ids[corners[first]];
      const b = ids[corners[first + 1]];
      const c = ids[corners[first + 2]];
      if (!internal && (a === b || b === c || c === a)) continue;
      areaVector(this.xyz, corners, first, 3, normal);
      for (let at = first; at < first + 3; at++) this.#add(corners[at], 2, normal);
    }
  }

  /** The point of each cluster that has the least error. */
  bestPoints(): Int32Array {
    const { ids, count } = this.clusters;
    const best = this.memory.empty(Int32Array, count).fill(-1);
    const errors = this.memory.empty(Float64Array, count);
    for (let point = 0; point < ids.length; point++) {
      const cluster = ids[point];
      const error = this.#quadrics.errorAt(cluster, point);
      if (best[cluster] >= 0 && error >= errors[cluster]) continue;
      best[cluster] = point;
      errors[cluster] = error;
    }
    return best;
  }

  /** The position with the least error for each cluster, as near to the mean of its points as that allows. */
  bestPositions(): Float64Array {
    const { ids, count } = this.clusters;
    const positions = this.memory.zeros(Float64Array, 3 * count);
    const sizes = this.memory.zeros(Int32Array, count);
    for (let point = 0; point < ids.length; point++) {
      sizes[ids[point]]++;
      for (let axis = 0; axis < 3; axis++) positions[3 * ids[point] + axis] += this.xyz[3 * point + axis];
    }
    for (let cluster = 0; cluster < count; cluster++) {
      if (sizes[cluster] === 1) continue;
      for (let axis = 0; axis < 3; axis++) positions[3 * cluster + axis] /= sizes[cluster];
      this.#quadrics.minimize(cluster, positions);
    }
    return positions;
  }

  #add(point: number, dimension: number, normal: Float64Array): void {
    const cluster = this.clusters.ids[point];
    if (this.#dimensions[cluster] < dimension) return;
    this.#dimensions[cluster] = dimension;
    this.#quadrics.addPlane(cluster, point, normal, 1);
  }
}
