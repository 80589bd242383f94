// Points, as unlit squares or as discs that are lit like balls.
import type { Floats } from "../../data/array.ts";
import type { i32 } from "../../kernels/chunks/numbers.ts";
import { CORNER_ROOM, colorOf, type DrawJob, type ShadeJob } from "./layer-jobs.kernel.ts";
import { lit } from "./lights.kernel.ts";
import { broughtForward, FORWARD, RIGHTWARD, UPWARD } from "./projection.kernel.ts";
import { fillPolygon } from "./scan.kernel.ts";

export function drawPoint<P extends Floats>(job: DrawJob<P>, band: i32, primitive: i32): void {
  const { screen, corners, outline, outlineCorners, radius, samples } = job;
  const point = 3 * job.connectivity[primitive];
  const nearness = broughtForward(job, screen[point + 2], 2 * radius);
  for (let corner = 0; corner < outlineCorners; corner++) {
    const at = band * CORNER_ROOM + 3 * corner;
    corners[at] = screen[point] + outline[2 * corner] * radius;
    corners[at + 1] = screen[point + 1] + outline[2 * corner + 1] * radius * samples;
    corners[at + 2] = nearness;
  }
  fillPolygon(job, band, outlineCorners, primitive);
}

export function shadePoint<P extends Floats, V extends Floats>(
  job: ShadeJob<P, V>,
  primitive: i32,
  x: i32,
  y: i32,
): i32 {
  const { screen, pose, radius } = job;
  const point = job.connectivity[primitive];
  const color = colorOf<P, V>(job, primitive, job.hasPointValues ? job.values[point] : 0);
  if (!job.isLit) return color;
  const aside = (x + 0.5 - screen[3 * point]) / radius;
  const above = ((screen[3 * point + 1] + 0.5) / job.samples - y - 0.5) / radius;
  const towards = Math.sqrt(Math.max(1 - aside * aside - above * above, 0));
  return lit(
    job.lighting,
    color,
    aside * pose[RIGHTWARD] + above * pose[UPWARD] - towards * pose[FORWARD],
    aside * pose[RIGHTWARD + 1] + above * pose[UPWARD + 1] - towards * pose[FORWARD + 1],
    aside * pose[RIGHTWARD + 2] + above * pose[UPWARD + 2] - towards * pose[FORWARD + 2],
  );
}
