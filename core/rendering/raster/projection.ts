// Takes points to the screen.
import type { Floats } from "../../data/array.ts";
import { nearnessAt } from "../scene/camera.ts";
import type { Frame } from "./frame.ts";

/** The nearness of a point on the camera's side of the near plane. One that is not finite has `NaN`. */
export const TOO_NEAR = -1;

/** Writes x, the sample row and the nearness of each point. A point nearer than `near` gets only `TOO_NEAR`. */
export function project(
  xyz: Floats,
  { camera, samples }: Frame,
  screen: Float32Array,
  near = camera.near,
): Float32Array {
  const { position, right, up, forward, isParallel, focalLength, centerX, centerY } = camera;
  const [[px, py, pz], [rx, ry, rz], [ux, uy, uz], [fx, fy, fz]] = [position, right, up, forward];
  for (let at = 0; at < xyz.length; at += 3) {
    const x = xyz[at] - px;
    const y = xyz[at + 1] - py;
    const z = xyz[at + 2] - pz;
    const depth = x * fx + y * fy + z * fz;
    const scale = isParallel ? focalLength : focalLength / depth;
    screen[at] = centerX + scale * (x * rx + y * ry + z * rz);
    screen[at + 1] = (centerY - scale * (x * ux + y * uy + z * uz)) * samples - 0.5;
    if (Number.isFinite(depth)) screen[at + 2] = depth < near ? TOO_NEAR : nearnessAt(camera, depth);
    else screen[at + 2] = Number.NaN;
  }
  return screen;
}

/** Writes to `target` where the near plane cuts the edge from a point that is seen to one that is too near. */
export function cutAtNearPlane(
  xyz: Floats,
  seen: number,
  unseen: number,
  frame: Frame,
  target: Float32Array,
): void {
  const { position, forward, near } = frame.camera;
  const depthOf = (at: number): number =>
    forward.reduce((depth, part, axis) => depth + part * (xyz[at + axis] - position[axis]), 0);
  const share = (near - depthOf(seen)) / (depthOf(unseen) - depthOf(seen));
  const cut = new Float64Array(3).map(
    (_, axis) => xyz[seen + axis] + share * (xyz[unseen + axis] - xyz[seen + axis]),
  );
  project(cut, frame, target, -Infinity);
}
