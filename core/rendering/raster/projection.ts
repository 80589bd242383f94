import type { Floats } from "../../data/array.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { inChunks } from "../../kernels/chunks/in-chunks.ts";
import type { Camera } from "../scene/camera.ts";
import { scaled } from "../scene/space.ts";
import type { Frame } from "./frame.ts";
import { CHUNK_POINTS, type Lens, projectPoints } from "./projection.kernel.ts";

export function lensOf({ camera, samples }: Frame): Lens {
  const { position, right, up, forward, isParallel, focalLength, centerX, centerY, near, far } = camera;
  const pose = Float64Array.of(...position, ...right, ...up, ...forward);
  return { pose, isParallel, focalLength, centerX, centerY, near, far, samples };
}

/** Writes x, the sample row and the nearness of each point. */
export function project(
  xyz: Floats,
  frame: Frame,
  screen: Float32Array,
  memory: Memory = heap,
): Float32Array {
  const points = xyz.length / 3;
  const job = { xyz, points, screen, ...lensOf(frame) };
  inChunks({ projectPoints }, job, Math.ceil(points / CHUNK_POINTS), memory);
  return screen;
}

/** What `sightPart` reads. From pixel to pixel, either the origin differs or the direction does. */
export function sightOf(camera: Camera): Float64Array {
  const { position, right, up, forward, isParallel, focalLength, centerX, centerY } = camera;
  const [across, down] = [scaled(right, 1 / focalLength), scaled(up, -1 / focalLength)].map((change) =>
    isParallel ? [...change, 0, 0, 0] : [0, 0, 0, ...change],
  );
  const corner = [...position, ...forward].map(
    (part, at) => part - centerX * across[at] - centerY * down[at],
  );
  return Float64Array.of(...corner, ...across, ...down);
}
