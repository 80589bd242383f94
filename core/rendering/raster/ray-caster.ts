// Emission and absorption along each line of sight: Max, "Optical Models for Direct Volume Rendering" (1995).
import { perAxis } from "../../data/counts.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import { latticePoint } from "../../data/points.ts";
import { OPAQUE } from "../color/color.ts";
import { nearnessAt, Ray } from "../scene/camera.ts";
import type { Brick } from "../scene/representation.ts";
import { cornersOf, cross, difference, dot, scaled } from "../scene/space.ts";
import type { Band } from "./band.ts";
import { ALPHA, BACK, FRONT, IS_VOLUME } from "./fragments.ts";
import type { Drawable, Frame } from "./frame.ts";
import type { Medium } from "./medium.ts";
import { project, TOO_NEAR } from "./projection.ts";
import { UNSEEN } from "./resolve.ts";

/** The pixels that a brick may cover: the least x and y, and the greatest. */
function footprint(brick: Brick, frame: Frame): number[] {
  const ends = brick.axes.flatMap((axis) => [0, axis.length - 1]);
  const corners = cornersOf(ends).flatMap(([i, j, k]) => latticePoint(brick, i, j, k));
  const screen = project(Float64Array.from(corners), frame, new Float32Array(24));
  const [xs, rows, nearness] = [0, 1, 2].map((part) => screen.filter((_, at) => at % 3 === part));
  if (nearness.includes(TOO_NEAR)) return [0, 0, frame.width, frame.height];
  const ys = rows.map((row) => (row + 0.5) / frame.samples);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/**
 * Casts one ray for each pixel through one brick. Steps end at the same depths in every brick on every rank, and those
 * that the brick's faces cut short count by their length. So the picture does not depend on how the data is divided.
 */
export class RayCaster implements Drawable {
  /** The brick's axes, each turned so that it rises. */
  readonly #axes: Float64Array[];
  readonly #footprint: number[];
  /** In the coordinates of those axes. */
  readonly #ray: Ray;
  /** The depths at which the ray enters and leaves. */
  readonly #span = new Float64Array(2);
  /** The red, green and blue gathered for the next fragment, the light that it lets through, and its first depth. */
  readonly #gathered = new Float64Array(5);

  constructor(
    private readonly brick: Brick,
    private readonly medium: Medium,
    private readonly frame: Frame,
  ) {
    const signs = brick.axes.map((axis) => Math.sign(axis[axis.length - 1] - axis[0]));
    this.#axes = brick.axes.map((axis, at) => axis.map((coordinate) => coordinate * signs[at]));
    this.#footprint = footprint(brick, frame);
    // The rows of the inverse of the direction matrix are the cross products of its columns, over its determinant.
    const columns = [0, 1, 2].map((at) => perAxis((row) => brick.direction[3 * row + at] * signs[at]));
    const rows = columns.map((_, at) => cross(columns[(at + 1) % 3], columns[(at + 2) % 3]));
    const inverse = rows.map((row) => scaled(row, 1 / dot(rows[0], columns[0])));
    const { camera } = frame;
    const [position, right, up, forward] = [
      difference(camera.position, brick.origin),
      camera.right,
      camera.up,
      camera.forward,
    ].map((vector) => perAxis((axis) => dot(inverse[axis], vector)));
    this.#ray = new Ray({ ...camera, position, right, up, forward });
  }

  draw(band: Band): void {
    const [left, top, right, bottom] = this.#footprint;
    for (let y = Math.max(band.top, Math.floor(top)); y < Math.min(band.top + band.rows, bottom); y++) {
      for (let x = Math.max(0, Math.floor(left)); x < Math.min(band.width, right); x++) {
        this.#ray.aim(x + 0.5, y + 0.5);
        if (this.#findSpan()) this.#march(band, x, y);
      }
    }
  }

  #findSpan(): boolean {
    const { origin, direction } = this.#ray;
    let enter = this.frame.camera.near;
    let leave = Infinity;
    for (let at = 0; at < 3; at++) {
      const axis = this.#axes[at];
      const low = axis[0] - origin[at];
      const high = axis[axis.length - 1] - origin[at];
      if (direction[at] === 0) {
        // A ray along the face between two bricks belongs to one of them.
        if (low > 0 || high <= 0) return false;
        continue;
      }
      enter = Math.max(enter, (direction[at] > 0 ? low : high) / direction[at]);
      leave = Math.min(leave, (direction[at] > 0 ? high : low) / direction[at]);
    }
    this.#span[0] = enter;
    this.#span[1] = leave;
    // From too far away, a step is lost in rounding and the ray would never end.
    return enter < leave && leave < 1e12 * this.medium.stepLength;
  }

  #march(band: Band, x: number, y: number): void {
    const { camera } = this.frame;
    const { origin, direction } = this.#ray;
    const { table, extinctions, stepLength, stepsPerFragment } = this.medium;
    const { ghosts, field } = this.brick;
    const { values } = field;
    const xs = this.#axes[0];
    const ys = this.#axes[1];
    const zs = this.#axes[2];
    const gathered = this.#gathered;
    const pixel = (y - band.top) * band.width + x;
    const hiddenBehind = band.hiddenBehind(pixel);
    const aside =
      ((x + 0.5 - camera.centerX) ** 2 + (y + 0.5 - camera.centerY) ** 2) / camera.focalLength ** 2;
    const lengthPerDepth = camera.isParallel ? 1 : Math.sqrt(1 + aside);
    // Steps start at another depth in each pixel, which turns rings into fine grain (Roberts's R2 sequence).
    const phase = (0.7548776662 * x + 0.569840291 * y) % 1;
    const leave = this.#span[1];
    let depth = this.#span[0];
    let step = Math.floor(depth / stepLength - phase);
    let nextCut =
      stepsPerFragment === Infinity ? Infinity : (Math.floor(step / stepsPerFragment) + 1) * stepsPerFragment;
    let light = 1;
    let i = 0;
    let j = 0;
    let k = 0;
    this.#restart(depth);
    while (depth < leave && light > UNSEEN) {
      const end = Math.min(leave, (++step + phase) * stepLength);
      const middle = (depth + end) / 2;
      const px = origin[0] + middle * direction[0];
      const py = origin[1] + middle * direction[1];
      const pz = origin[2] + middle * direction[2];
      i = cellAt(xs, px, i);
      j = cellAt(ys, py, j);
      k = cellAt(zs, pz, k);
      const cell = i + (xs.length - 1) * (j + (ys.length - 1) * k);
      if (ghosts !== undefined && ghosts[cell] & UNOWNED_CELL) {
        // Another brick's fragment may belong in this hole.
        this.#emit(band, pixel, depth);
        this.#restart(end);
      } else {
        let value = 0;
        if (field.onCells) {
          value = values[cell];
        } else {
          const u = (px - xs[i]) / (xs[i + 1] - xs[i]);
          const v = (py - ys[j]) / (ys[j + 1] - ys[j]);
          const w = (pz - zs[k]) / (zs[k + 1] - zs[k]);
          const row = xs.length;
          const lower = i + row * (j + ys.length * k);
          const upper = lower + row * ys.length;
          const below = mix(
            mix(values[lower], values[lower + 1], u),
            mix(values[lower + row], values[lower + row + 1], u),
            v,
          );
          const above = mix(
            mix(values[upper], values[upper + 1], u),
            mix(values[upper + row], values[upper + row + 1], u),
            v,
          );
          value = mix(below, above, w);
        }
        const index = table.indexOf(value);
        if (extinctions[index] > 0) {
          const passing = transmittance(extinctions[index] * (end - depth) * lengthPerDepth);
          const weight = gathered[3] * (1 - passing);
          const color = table.packed[index];
          gathered[0] += weight * (color & 255);
          gathered[1] += weight * ((color >> 8) & 255);
          gathered[2] += weight * ((color >> 16) & 255);
          gathered[3] *= passing;
          light *= passing;
        }
      }
      depth = end;
      if (step >= nextCut) {
        this.#emit(band, pixel, depth);
        this.#restart(depth);
        nextCut += stepsPerFragment;
        if (nearnessAt(camera, depth) < hiddenBehind) return;
      }
    }
    this.#emit(band, pixel, depth);
  }

  #restart(depth: number): void {
    const gathered = this.#gathered;
    gathered[0] = 0;
    gathered[1] = 0;
    gathered[2] = 0;
    gathered[3] = 1;
    gathered[4] = depth;
  }

  /** Leaves what has been gathered up to `depth` as a fragment. */
  #emit({ fragments, samples }: Band, pixel: number, depth: number): void {
    const gathered = this.#gathered;
    const alpha = 1 - gathered[3];
    if (!(alpha > 0)) return;
    const color =
      (gathered[0] / alpha + 0.5) | ((gathered[1] / alpha + 0.5) << 8) | ((gathered[2] / alpha + 0.5) << 16);
    const fragment = fragments.add(pixel, IS_VOLUME | ((1 << samples) - 1), color | OPAQUE);
    fragments.floats[fragment + ALPHA] = alpha;
    fragments.floats[fragment + FRONT] = nearnessAt(this.frame.camera, gathered[4]);
    fragments.floats[fragment + BACK] = nearnessAt(this.frame.camera, depth);
  }
}

const mix = (from: number, to: number, share: number): number => from + share * (to - from);

/** `exp(-opticalDepth)`. Most steps are thin, and for those a Padé form is much quicker, and good to 1e-5. */
function transmittance(opticalDepth: number): number {
  if (opticalDepth > 0.35) return Math.exp(-opticalDepth);
  const even = 12 + opticalDepth * opticalDepth;
  return (even - 6 * opticalDepth) / (even + 6 * opticalDepth);
}

/** The cell of a rising axis that holds a coordinate, searched from the last one found. */
function cellAt(axis: Float64Array, coordinate: number, last: number): number {
  let cell = last;
  while (cell < axis.length - 2 && coordinate >= axis[cell + 1]) cell++;
  while (cell > 0 && coordinate < axis[cell]) cell--;
  return cell;
}
