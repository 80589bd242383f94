// Takes points to the screen, and sorts primitives into the bands that they touch.
import type { Floats } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { nearnessAt } from "../scene/camera.ts";
import { BAND_HEIGHT, bandCount } from "./band.ts";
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

/** The primitives of band `b` are `members[starts[b]]` to before `members[starts[b + 1]]`. */
export interface Bins {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** The first band of each primitive in the low 16 bits, and the band after its last in the high ones. */
function bandSpans(
  screen: Float32Array,
  ids: Int32Array,
  size: number,
  reach: number,
  frame: Frame,
  spans: Int32Array,
): void {
  const bands = bandCount(frame);
  const perRow = 1 / (BAND_HEIGHT * frame.samples);
  const rowReach = reach * frame.samples;
  for (let primitive = 0, at = 0; primitive < spans.length; primitive++) {
    let top = Infinity;
    let bottom = -Infinity;
    let tooNear = 0;
    for (const end = at + size; at < end; at++) {
      const row = screen[3 * ids[at] + 1];
      const nearness = screen[3 * ids[at] + 2];
      if (row < top) top = row;
      if (row > bottom) bottom = row;
      if (!(nearness > 0)) tooNear += nearness === TOO_NEAR ? 1 : size;
    }
    const first = (top - rowReach) * perRow;
    const last = (bottom + rowReach) * perRow;
    if (tooNear > 0) spans[primitive] = tooNear < size ? bands << 16 : 0;
    else if (last < 0 || first >= bands) spans[primitive] = 0;
    else spans[primitive] = (first > 0 ? first | 0 : 0) | ((last < bands ? (last | 0) + 1 : bands) << 16);
  }
}

/** A counting sort of primitives with `size` points each, which are drawn `reach` pixels beyond those. */
export function sortIntoBands(
  screen: Float32Array,
  connectivity: Int32Array,
  size: number,
  reach: number,
  frame: Frame,
  memory: Memory,
): Bins {
  const spans = memory.empty(Int32Array, connectivity.length / size);
  bandSpans(screen, connectivity, size, reach, frame, spans);
  const starts = new Int32Array(bandCount(frame) + 1);
  for (let primitive = 0; primitive < spans.length; primitive++)
    for (let band = spans[primitive] & 0xffff; band < spans[primitive] >> 16; band++) starts[band + 1]++;
  for (let band = 1; band < starts.length; band++) starts[band] += starts[band - 1];
  const members = memory.empty(Int32Array, starts[starts.length - 1]);
  const next = starts.slice();
  for (let primitive = 0; primitive < spans.length; primitive++)
    for (let band = spans[primitive] & 0xffff; band < spans[primitive] >> 16; band++)
      members[next[band]++] = primitive;
  memory.release(spans);
  return { starts, members };
}
