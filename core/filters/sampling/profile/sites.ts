// The points or cells that make up a profile: how much of the domain each stands for, and how far along it lies.
import type { Floats } from "../../../data/array.ts";
import { cellCount, pointCount } from "../../../data/counts.ts";
import type { Dataset, Vector3 } from "../../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { withScratch } from "../../../kernels/arrays/scratch.ts";
import { CellCursor } from "../../../kernels/cells/cell-cursor.ts";
import { cellCenters } from "../../../kernels/elements/centers.ts";
import { dimensionOf } from "../../../kernels/elements/element.ts";
import { cellSizes } from "../../../kernels/elements/sizes.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";

/** The surfaces over which a profile averages. */
export type Family =
  | { readonly type: "Plane"; readonly origin: Vector3; readonly normal: Vector3 }
  | { readonly type: "Sphere"; readonly center: Vector3 }
  | { readonly type: "Cylinder"; readonly center: Vector3; readonly axis: Vector3 };

export interface Sites {
  readonly distances: Float64Array;
  /** 0 for what does not count. */
  readonly weights: Float64Array;
  /** The greatest coordinate, which says how much rounding the distances hold. */
  readonly scale: number;
}

/** Gives the greatest coordinate. */
function measureDistances(xyz: Floats, family: Family, distances: Float64Array): number {
  const [x0, y0, z0] = family.type === "Plane" ? family.origin : family.center;
  const way = family.type === "Plane" ? family.normal : family.type === "Cylinder" ? family.axis : [0, 0, 0];
  const [u, v, w] = way.map((part) => part / (Math.hypot(...way) || 1));
  const isPlane = family.type === "Plane";
  let scale = 0;
  for (let site = 0; site < distances.length; site++) {
    const x = xyz[3 * site] - x0;
    const y = xyz[3 * site + 1] - y0;
    const z = xyz[3 * site + 2] - z0;
    const along = u * x + v * y + w * z;
    const dx = x - along * u;
    const dy = y - along * v;
    const dz = z - along * w;
    distances[site] = isPlane ? along : Math.sqrt(dx * dx + dy * dy + dz * dz);
    // Along a plane's normal, only the coordinates that enter the distance can round it.
    const reach = isPlane
      ? Math.abs(u * xyz[3 * site]) + Math.abs(v * xyz[3 * site + 1]) + Math.abs(w * xyz[3 * site + 2])
      : Math.abs(xyz[3 * site]) + Math.abs(xyz[3 * site + 1]) + Math.abs(xyz[3 * site + 2]);
    if (reach > scale && reach < Infinity) scale = reach;
  }
  return scale;
}

/**
 * A cell gives its points equal shares of its size. Only owned cells give, so a point on a seam counts once in all.
 * The shares of quadrature would not do: those of a quadratic cell's corners are negative.
 */
function weigh(
  data: Dataset,
  onPoints: boolean,
  dimension: number,
  weights: Float64Array,
  memory: Memory,
): void {
  const sizes = cellSizes(data, memory);
  const ghosts = ghostsOf(data, "CELLS", memory);
  const cursor = new CellCursor(data);
  for (let cell = 0; cell < sizes.length; cell++) {
    const { type, ids, start, size } = cursor.moveTo(cell);
    if ((ghosts && ghosts[cell] & UNOWNED_CELL) || dimensionOf(type) !== dimension) continue;
    const whole = dimension === 0 ? size : Math.abs(sizes[cell]);
    if (!onPoints) weights[cell] = whole;
    for (let at = start; onPoints && at < start + size; at++) weights[ids[at]] += whole / size;
  }
}

/** Only cells of this `dimension` count. */
export function sitesOf(
  data: Dataset,
  onPoints: boolean,
  dimension: number,
  family: Family,
  memory: Memory,
): Sites {
  const count = onPoints ? pointCount(data) : cellCount(data);
  const [distances, weights] = [memory.empty(Float64Array, count), memory.zeros(Float64Array, count)];
  let scale = 0;
  withScratch(memory, (scratch) => {
    const xyz = onPoints ? pointsOf(data, scratch) : cellCenters(data, everyId(count, scratch), scratch);
    scale = measureDistances(xyz, family, distances);
    weigh(data, onPoints, dimension, weights, scratch);
  });
  for (let site = 0; site < count; site++)
    if (!Number.isFinite(distances[site] + weights[site])) weights[site] = 0;
  return { distances, weights, scale };
}
