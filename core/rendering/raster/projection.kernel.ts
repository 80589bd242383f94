// Takes points to the screen, and pixels back into space.
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";

export const CHUNK_POINTS = 16_384;
/** The nearness of a point on the camera's side of the near plane. One that is not finite has `NaN`. */
export const TOO_NEAR = -1;

// The vectors of a pose.
export const POSITION = 0;
export const RIGHTWARD = 3;
export const UPWARD = 6;
export const FORWARD = 9;

// The vectors of a line of sight. Its point at depth `t` is `origin + t * direction`.
export const ORIGIN = 0;
export const DIRECTION = 3;

/** A `Camera` as kernels see it. */
export interface Lens {
  readonly pose: Readonly<Float64Array>;
  readonly isParallel: boolean;
  readonly focalLength: f64;
  readonly centerX: f64;
  readonly centerY: f64;
  readonly near: f64;
  readonly far: f64;
  /** In each pixel. A power of two. */
  readonly samples: i32;
}

export interface ProjectJob<P extends Floats> extends Lens {
  readonly xyz: Readonly<P>;
  readonly points: i32;
  /** x, the sample row and the nearness of each point. */
  readonly screen: Float32Array;
}

export function nearnessAt(lens: Lens, depth: f64): f64 {
  return lens.isParallel ? (lens.far - depth) / (lens.far - lens.near) : lens.far / depth;
}

/** The nearness of something that has come forward by the width of `pixels` pixels. */
export function broughtForward(lens: Lens, nearness: f64, pixels: f64): f64 {
  const length = pixels / lens.focalLength;
  return lens.isParallel ? nearness + length / (lens.far - lens.near) : nearness * (1 + length);
}

/**
 * One of the six numbers of the line of sight through a position on the image. `sight` has each at pixel (0, 0), then
 * their changes along x, then those along y.
 * @inline
 */
export function sightPart(sight: Readonly<Float64Array>, part: i32, x: f64, y: f64): f64 {
  return sight[part] + x * sight[part + 6] + y * sight[part + 12];
}

/** @inline */
function along(pose: Readonly<Float64Array>, vector: i32, x: f64, y: f64, z: f64): f64 {
  return x * pose[vector] + y * pose[vector + 1] + z * pose[vector + 2];
}

/** The point is given from the camera's position. If it is nearer than `near`, it gets `TOO_NEAR`. */
function place(lens: Lens, x: f64, y: f64, z: f64, near: f64, screen: Float32Array, at: i32): void {
  const { pose, focalLength } = lens;
  const depth = along(pose, FORWARD, x, y, z);
  const scale = lens.isParallel ? focalLength : focalLength / depth;
  screen[at] = lens.centerX + scale * along(pose, RIGHTWARD, x, y, z);
  screen[at + 1] = (lens.centerY - scale * along(pose, UPWARD, x, y, z)) * lens.samples - 0.5;
  if (!Number.isFinite(depth)) screen[at + 2] = Number.NaN;
  else if (depth < near) screen[at + 2] = TOO_NEAR;
  else screen[at + 2] = nearnessAt(lens, depth);
}

export function projectPoints<P extends Floats>(job: ProjectJob<P>, chunk: i32): void {
  const { xyz, pose, near, screen } = job;
  const x = pose[POSITION];
  const y = pose[POSITION + 1];
  const z = pose[POSITION + 2];
  const end = 3 * Math.min(job.points, (chunk + 1) * CHUNK_POINTS);
  for (let at = 3 * chunk * CHUNK_POINTS; at < end; at += 3)
    place(job, xyz[at] - x, xyz[at + 1] - y, xyz[at + 2] - z, near, screen, at);
}

/** Writes to `screen` where the near plane cuts the edge from a point that is seen to one that is too near. */
export function cutAtNearPlane<P extends Floats>(
  lens: Lens,
  xyz: Readonly<P>,
  seen: i32,
  unseen: i32,
  screen: Float32Array,
  at: i32,
): void {
  const { pose } = lens;
  const x = xyz[seen] - pose[POSITION];
  const y = xyz[seen + 1] - pose[POSITION + 1];
  const z = xyz[seen + 2] - pose[POSITION + 2];
  const dx = xyz[unseen] - xyz[seen];
  const dy = xyz[unseen + 1] - xyz[seen + 1];
  const dz = xyz[unseen + 2] - xyz[seen + 2];
  const share = (lens.near - along(pose, FORWARD, x, y, z)) / along(pose, FORWARD, dx, dy, dz);
  place(lens, x + share * dx, y + share * dy, z + share * dz, -Infinity, screen, at);
}
