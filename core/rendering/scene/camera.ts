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
