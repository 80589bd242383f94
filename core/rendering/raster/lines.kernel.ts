// Segments, as unlit ribbons that face the camera.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { CORNER_ROOM, colorOf, type DrawJob, type ShadeJob } from "./layer-jobs.kernel.ts";
import { broughtForward, cutAtNearPlane } from "./projection.kernel.ts";
import { copyCorner, fillPolygon } from "./scan.kernel.ts";

/** A line stays whole on a surface that falls away by up to this many pixels for each pixel across. */
const STEEPEST_SLOPE = 3;

export function drawSegment<P extends Floats>(job: DrawJob<P>, band: i32, segment: i32): void {
  const { screen, connectivity, corners, samples, radius } = job;
  const first = band * CORNER_ROOM;
  // The projected ends lie after the ribbon's four corners.
  const ends = first + 12;
  for (let end = 0; end < 2; end++) {
    const point = 3 * connectivity[2 * segment + end];
    if (screen[point + 2] > 0) copyCorner(job, screen, point, ends + 3 * end);
    else
      cutAtNearPlane<P>(
        job,
        job.xyz,
        3 * connectivity[2 * segment + 1 - end],
        point,
        corners,
        ends + 3 * end,
      );
  }
  const dx = corners[ends + 3] - corners[ends];
  const dy = (corners[ends + 4] - corners[ends + 1]) / samples;
  const scale = radius / Math.sqrt(dx * dx + dy * dy);
  if (scale === Infinity) return;
  // Square ends close the gaps at joints, but would be seen twice there if they were translucent.
  const overhang: f64 = job.opacity === 1 ? 1 : 0;
  for (let corner = 0; corner < 4; corner++) {
    const end = ends + 3 * (corner >> 1);
    const along = corner >= 2 ? overhang : -overhang;
    const side: f64 = corner === 0 || corner === 3 ? 1 : -1;
    const at = first + 3 * corner;
    corners[at] = corners[end] + scale * (along * dx - side * dy);
    corners[at + 1] = corners[end + 1] + scale * (along * dy + side * dx) * samples;
    corners[at + 2] = broughtForward(job, corners[end + 2], radius * STEEPEST_SLOPE + 1);
  }
  fillPolygon(job, band, 4, segment);
}

export function shadeSegment<P extends Floats, V extends Floats>(
  job: ShadeJob<P, V>,
  segment: i32,
  x: i32,
  y: i32,
): i32 {
  const { screen, connectivity, values, samples } = job;
  if (!job.hasPointValues) return colorOf<P, V>(job, segment, 0);
  const a = connectivity[2 * segment];
  const b = connectivity[2 * segment + 1];
  const nearnessA = screen[3 * a + 2];
  const nearnessB = screen[3 * b + 2];
  if (nearnessA < 0 || nearnessB < 0) return colorOf<P, V>(job, segment, values[nearnessA < 0 ? b : a]);
  const dx = screen[3 * b] - screen[3 * a];
  const dy = (screen[3 * b + 1] - screen[3 * a + 1]) / samples;
  const below = y + 0.5 - (screen[3 * a + 1] + 0.5) / samples;
  const seen = Math.min(Math.max(((x + 0.5 - screen[3 * a]) * dx + below * dy) / (dx * dx + dy * dy), 0), 1);
  const share = job.isParallel ? seen : (seen * nearnessB) / (nearnessA + seen * (nearnessB - nearnessA));
  return colorOf<P, V>(job, segment, values[a] + share * (values[b] - values[a]));
}
