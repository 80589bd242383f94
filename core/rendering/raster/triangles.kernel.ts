import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { CORNER_ROOM, colorOf, type DrawJob, type ShadeJob } from "./layer-jobs.kernel.ts";
import { lit } from "./lights.kernel.ts";
import { cutAtNearPlane, DIRECTION, ORIGIN, sightPart } from "./projection.kernel.ts";
import { copyCorner, fillPolygon } from "./scan.kernel.ts";

/** For a triangle that the near plane cuts: Sutherland and Hodgman's clipping, against that plane alone. */
export function drawClipped<P extends Floats>(job: DrawJob<P>, band: i32, triangle: i32): void {
  const { screen, connectivity } = job;
  const first = band * CORNER_ROOM;
  let count = 0;
  for (let corner = 0; corner < 3; corner++) {
    const point = 3 * connectivity[3 * triangle + corner];
    const next = 3 * connectivity[3 * triangle + ((corner + 1) % 3)];
    const isSeen = screen[point + 2] > 0;
    const isNextSeen = screen[next + 2] > 0;
    if (isSeen) copyCorner(job, screen, point, first + 3 * count++);
    if (isSeen === isNextSeen) continue;
    cutAtNearPlane<P>(
      job,
      job.xyz,
      isSeen ? point : next,
      isSeen ? next : point,
      job.corners,
      first + 3 * count++,
    );
  }
  fillPolygon(job, band, count, triangle);
}

export function shareACorner(ids: Readonly<Int32Array>, triangle: i32, other: i32): boolean {
  const a = ids[3 * other];
  const b = ids[3 * other + 1];
  const c = ids[3 * other + 2];
  for (let at = 3 * triangle; at < 3 * triangle + 3; at++)
    if (ids[at] === a || ids[at] === b || ids[at] === c) return true;
  return false;
}

/** @inline */
function within(weight: f64, most: f64): f64 {
  if (weight > 0) return weight < most ? weight : most;
  return 0;
}

/** The weights of the corners are those of the line of sight's hit (Möller and Trumbore, 1997), so perspective is exact. */
export function shadeTriangle<P extends Floats, V extends Floats>(
  job: ShadeJob<P, V>,
  triangle: i32,
  column: i32,
  row: i32,
  sample: i32,
): i32 {
  const { xyz, connectivity, values, normals, sight, isParallel } = job;
  if (!job.hasPointValues && !job.isLit) return colorOf<P, V>(job, triangle, 0);
  const a = connectivity[3 * triangle];
  const b = connectivity[3 * triangle + 1];
  const c = connectivity[3 * triangle + 2];
  const x = job.offsets[sample] + column;
  const y = (sample + 0.5) / job.samples + row;
  // Only one of the origin and the direction differs from pixel to pixel.
  const varying = isParallel ? ORIGIN : DIRECTION;
  const vx = sightPart(sight, varying, x, y);
  const vy = sightPart(sight, varying + 1, x, y);
  const vz = sightPart(sight, varying + 2, x, y);
  const dx = isParallel ? sight[DIRECTION] : vx;
  const dy = isParallel ? sight[DIRECTION + 1] : vy;
  const dz = isParallel ? sight[DIRECTION + 2] : vz;
  const ax = xyz[3 * a];
  const ay = xyz[3 * a + 1];
  const az = xyz[3 * a + 2];
  const bx = xyz[3 * b] - ax;
  const by = xyz[3 * b + 1] - ay;
  const bz = xyz[3 * b + 2] - az;
  const cx = xyz[3 * c] - ax;
  const cy = xyz[3 * c + 1] - ay;
  const cz = xyz[3 * c + 2] - az;
  const faceX = by * cz - bz * cy;
  const faceY = bz * cx - bx * cz;
  const faceZ = bx * cy - by * cx;
  const away = faceX * dx + faceY * dy + faceZ * dz;
  const ox = (isParallel ? vx : sight[ORIGIN]) - ax;
  const oy = (isParallel ? vy : sight[ORIGIN + 1]) - ay;
  const oz = (isParallel ? vz : sight[ORIGIN + 2]) - az;
  const mx = oy * dz - oz * dy;
  const my = oz * dx - ox * dz;
  const mz = ox * dy - oy * dx;
  const inverse = 1 / away;
  // Rounding can put the hit outside a triangle that is seen edge-on.
  const u = within(-(cx * mx + cy * my + cz * mz) * inverse, 1);
  const v = within((bx * mx + by * my + bz * mz) * inverse, 1 - u);
  const w = 1 - u - v;

  const color = colorOf<P, V>(
    job,
    triangle,
    job.hasPointValues ? w * values[a] + u * values[b] + v * values[c] : 0,
  );
  if (!job.isLit) return color;
  // Both sides of a surface are lit, however it is wound.
  let side: f64 = away > 0 ? -1 : 1;
  if (job.hasNormals) {
    const nx = w * normals[3 * a] + u * normals[3 * b] + v * normals[3 * c];
    const ny = w * normals[3 * a + 1] + u * normals[3 * b + 1] + v * normals[3 * c + 1];
    const nz = w * normals[3 * a + 2] + u * normals[3 * b + 2] + v * normals[3 * c + 2];
    const agreement = nx * faceX + ny * faceY + nz * faceZ;
    if (agreement < 0) side = -side;
    if (Math.abs(agreement) > 0) return lit(job.lighting, color, side * nx, side * ny, side * nz);
  }
  return lit(job.lighting, color, side * faceX, side * faceY, side * faceZ);
}
