import type { Vector3 } from "../../data/dataset.ts";

/**
 * Maps space to pixels, with x to the right and y downwards. Depth is the distance along `forward`.
 * Images hold nearness in its place: that is above zero, grows towards the camera, and is linear across a triangle.
 */
export interface Camera {
  readonly position: Vector3;
  readonly right: Vector3;
  readonly up: Vector3;
  readonly forward: Vector3;
  readonly isParallel: boolean;
  /** Pixels for each unit of length: everywhere if the projection is parallel, and otherwise at depth 1. */
  readonly focalLength: number;
  /** The pixel that `forward` points at. */
  readonly centerX: number;
  readonly centerY: number;
  /** Nothing nearer is drawn. */
  readonly near: number;
  /** A depth well behind everything. */
  readonly far: number;
}

export type Axes = Pick<Camera, "right" | "up" | "forward">;

export function nearnessAt({ isParallel, near, far }: Camera, depth: number): number {
  return isParallel ? (far - depth) / (far - near) : far / depth;
}

/** The nearness of something that has come forward by the width of `pixels` pixels. */
export function broughtForward(camera: Camera, nearness: number, pixels: number): number {
  const length = pixels / camera.focalLength;
  return camera.isParallel ? nearness + length / (camera.far - camera.near) : nearness * (1 + length);
}

/** The line of sight through a position on the image. Its point at depth `t` is `origin + t * direction`. */
export class Ray {
  readonly origin = new Float64Array(3);
  readonly direction = new Float64Array(3);
  /** The one of the two that differs from pixel to pixel. */
  readonly #varying: Float64Array;
  /** Its value at pixel (0, 0), its change along x, and its change along y. */
  readonly #terms: Float64Array;

  constructor({ position, right, up, forward, isParallel, focalLength, centerX, centerY }: Camera) {
    this.origin.set(position);
    this.direction.set(forward);
    this.#varying = isParallel ? this.origin : this.direction;
    const across = right.map((part) => part / focalLength);
    const down = up.map((part) => -part / focalLength);
    const corner = this.#varying.map((part, axis) => part - centerX * across[axis] - centerY * down[axis]);
    this.#terms = Float64Array.of(...corner, ...across, ...down);
  }

  aim(x: number, y: number): void {
    const terms = this.#terms;
    this.#varying[0] = terms[0] + x * terms[3] + y * terms[6];
    this.#varying[1] = terms[1] + x * terms[4] + y * terms[7];
    this.#varying[2] = terms[2] + x * terms[5] + y * terms[8];
  }
}
