// Emission and absorption along each line of sight: Max, "Optical Models for Direct Volume Rendering" (1995).
import type { Floats } from "../../data/array.ts";
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { BAND_HEIGHT, type Canvas, endRowOf, hiddenBehind, NOTES, PROGRESS } from "./canvas.kernel.ts";
import { ALPHA, addFragment, BACK, FRONT, hasRoom, IS_VOLUME, UNSEEN } from "./fragments.kernel.ts";
import { colorIndex, OPAQUE, type PaletteCanvas, packed } from "./palette.kernel.ts";
import { decay } from "./powers.kernel.ts";
import { DIRECTION, nearnessAt, ORIGIN, sightPart } from "./projection.kernel.ts";

/** A ray that crosses the data takes about a thousand. One that would take more than this is lost in rounding. */
const MOST_STEPS = 1 << 24;

// What is kept of a ray, after its origin and direction.
const LENGTH_PER_DEPTH = 6;
/** The share of a step by which its steps are shifted. */
const PHASE = 7;
export const RAY_LENGTH = 8;

export interface CastJob<V extends Floats> extends PaletteCanvas {
  /** The coordinates along the brick's three axes, one axis after another, each turned so that it rises. */
  readonly axes: Readonly<Float64Array>;
  /** One over the distance from each of them to the next. */
  readonly shrinks: Readonly<Float64Array>;
  /** Where each axis starts in those, and where the last ends. */
  readonly axisStarts: Readonly<Int32Array>;
  /** Says that rays are followed in units of cells, which takes no search. It needs even axes and values on points. */
  readonly countsCells: boolean;
  /** The ray at hand of each band. The engine would work it out anew at each step, if it were not read from memory. */
  readonly rays: Float64Array;
  /** In the coordinates of those axes. */
  readonly sight: Readonly<Float64Array>;
  /** The pixels that the brick may cover: the first column and row, and those after the last. */
  readonly footprint: Readonly<Int32Array>;
  readonly values: Readonly<V>;
  readonly onCells: boolean;
  readonly ghosts: Readonly<Uint8Array>;
  /** The ghost marks that make a cell a hole, or 0 if there are no `ghosts`. */
  readonly holeMarks: i32;
  /** See `Medium`. */
  readonly extinctions: Readonly<Float64Array>;
  readonly stepLength: f64;
  readonly stepsPerFragment: f64;
}

/** @inline */
function mix(from: f64, to: f64, share: f64): f64 {
  return from + share * (to - from);
}

/**
 * The cell of the axis at `start` that holds a coordinate, searched from the one that was found before.
 * @inline
 */
function cellAt(axes: Readonly<Float64Array>, start: i32, last: i32, coordinate: f64, before: i32): i32 {
  let cell = before;
  while (coordinate >= axes[start + cell + 1] && cell < last) cell++;
  while (coordinate < axes[start + cell] && cell > 0) cell--;
  return cell;
}

/** Leaves a stretch of a ray as a fragment. */
function emit(canvas: Canvas, band: i32, pixel: i32, color: i32, alpha: f64, front: f64, back: f64): void {
  const fragment = addFragment(canvas, band, pixel, IS_VOLUME | ((1 << canvas.samples) - 1), color | OPAQUE);
  canvas.floats[fragment + ALPHA] = alpha;
  canvas.floats[fragment + FRONT] = nearnessAt(canvas, front);
  canvas.floats[fragment + BACK] = nearnessAt(canvas, back);
}

/** Follows the band's ray between two depths. */
function march<V extends Floats>(job: CastJob<V>, band: i32, pixel: i32, enter: f64, leave: f64): void {
  const { rays, axes, shrinks, axisStarts, countsCells, values, onCells, ghosts, holeMarks } = job;
  const { palette, extinctions, stepLength, stepsPerFragment } = job;
  const ray = band * RAY_LENGTH;
  const ox = rays[ray + ORIGIN];
  const oy = rays[ray + ORIGIN + 1];
  const oz = rays[ray + ORIGIN + 2];
  const dx = rays[ray + DIRECTION];
  const dy = rays[ray + DIRECTION + 1];
  const dz = rays[ray + DIRECTION + 2];
  const lengthPerDepth = rays[ray + LENGTH_PER_DEPTH];
  const phase = rays[ray + PHASE];
  const ys = axisStarts[1];
  const zs = axisStarts[2];
  const nx = ys;
  const ny = zs - ys;
  const nz = axisStarts[3] - zs;
  let depth = enter;
  let step = Math.floor(depth / stepLength - phase);
  let nextCut = stepsPerFragment;
  if (nextCut < Infinity) nextCut *= Math.floor(step / stepsPerFragment) + 1;
  let light: f64 = 1;
  let i = 0;
  let j = 0;
  let k = 0;
  while (depth < leave && light > UNSEEN) {
    const front = depth;
    let back = depth;
    let red: f64 = 0;
    let green: f64 = 0;
    let blue: f64 = 0;
    let clear: f64 = 1;
    while (depth < leave && light * clear > UNSEEN && step < nextCut) {
      step += 1;
      depth = (step + phase) * stepLength;
      if (depth > leave) depth = leave;
      const middle = (back + depth) * 0.5;
      // The position, and then how far it lies across its cell.
      let u = ox + middle * dx;
      let v = oy + middle * dy;
      let w = oz + middle * dz;
      if (countsCells) {
        i = Math.max(Math.min(u | 0, nx - 2), 0);
        j = Math.max(Math.min(v | 0, ny - 2), 0);
        k = Math.max(Math.min(w | 0, nz - 2), 0);
        u -= i;
        v -= j;
        w -= k;
      } else {
        i = cellAt(axes, 0, nx - 2, u, i);
        j = cellAt(axes, ys, ny - 2, v, j);
        k = cellAt(axes, zs, nz - 2, w, k);
        u = (u - axes[i]) * shrinks[i];
        v = (v - axes[ys + j]) * shrinks[ys + j];
        w = (w - axes[zs + k]) * shrinks[zs + k];
        // Another brick's fragment may belong in this hole.
        if (holeMarks !== 0 && (ghosts[i + (nx - 1) * (j + (ny - 1) * k)] & holeMarks) !== 0) break;
      }
      let value: f64 = 0;
      if (onCells) {
        value = values[i + (nx - 1) * (j + (ny - 1) * k)];
      } else {
        const a = i + nx * (j + ny * k);
        const b = a + nx;
        const c = a + nx * ny;
        const d = c + nx;
        const lower = mix(mix(values[a], values[a + 1], u), mix(values[b], values[b + 1], u), v);
        const upper = mix(mix(values[c], values[c + 1], u), mix(values[d], values[d + 1], u), v);
        value = mix(lower, upper, w);
      }
      const index = colorIndex(job, value);
      if (extinctions[index] > 0) {
        const passing = decay(extinctions[index] * (depth - back) * lengthPerDepth);
        const weight = clear * (1 - passing);
        const color = palette[index];
        red += weight * (color & 255);
        green += weight * ((color >> 8) & 255);
        blue += weight * ((color >> 16) & 255);
        clear *= passing;
      }
      back = depth;
    }
    light *= clear;
    const alpha = 1 - clear;
    if (alpha > 0)
      emit(job, band, pixel, packed(red / alpha, green / alpha, blue / alpha), alpha, front, back);
    if (step < nextCut) continue;
    nextCut += stepsPerFragment;
    if (nearnessAt(job, depth) < hiddenBehind(job, pixel)) return;
  }
}

/** Says whether there was room for what the ray might leave. */
function castRay<V extends Floats>(job: CastJob<V>, band: i32, column: i32, row: i32): boolean {
  const { sight, rays, axes, axisStarts, stepLength, focalLength } = job;
  const ray = band * RAY_LENGTH;
  const x = column + 0.5;
  const y = job.top + row + 0.5;
  let enter = job.near;
  let leave: f64 = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    const origin = sightPart(sight, ORIGIN + axis, x, y);
    const direction = sightPart(sight, DIRECTION + axis, x, y);
    const low = axes[axisStarts[axis]] - origin;
    const high = axes[axisStarts[axis + 1] - 1] - origin;
    const scale: f64 = job.countsCells ? job.shrinks[axisStarts[axis]] : 1;
    rays[ray + ORIGIN + axis] = job.countsCells ? -low * scale : origin;
    rays[ray + DIRECTION + axis] = direction * scale;
    if (direction === 0) {
      // A ray along the face between two bricks belongs to one of them.
      if (low > 0 || high <= 0) return true;
      continue;
    }
    enter = Math.max(enter, (direction > 0 ? low : high) / direction);
    leave = Math.min(leave, (direction > 0 ? high : low) / direction);
  }
  const steps = (leave - enter) / stepLength;
  // From too far away, a step is lost in rounding and the ray would never end.
  if (!(steps > 0 && steps < MOST_STEPS && Math.max(leave, -enter) < 1e12 * stepLength)) return true;
  if (!hasRoom(job, band, (steps | 0) + 3)) return false;
  const aside = (x - job.centerX) / focalLength;
  const below = (y - job.centerY) / focalLength;
  rays[ray + LENGTH_PER_DEPTH] = job.isParallel ? 1 : Math.sqrt(1 + aside * aside + below * below);
  // Steps start at another depth in each pixel, which turns rings into fine grain (Roberts's R2 sequence).
  const turns = 0.7548776662 * column + 0.569840291 * (job.top + row);
  rays[ray + PHASE] = turns - Math.floor(turns);
  march<V>(job, band, row * job.width + column, enter, leave);
  return true;
}

/** Its progress is a row and a column. */
export function castRays<V extends Floats>(job: CastJob<V>, chunk: i32): void {
  const { notes, footprint, top } = job;
  const note = chunk * NOTES;
  const endRow = Math.min(endRowOf(job, chunk), footprint[3] - top);
  let row = Math.max(Math.max(chunk * BAND_HEIGHT, footprint[1] - top), notes[note + PROGRESS]);
  let x = Math.max(footprint[0], notes[note + PROGRESS + 1]);
  for (; row < endRow; row++) {
    while (x < footprint[2] && castRay<V>(job, chunk, x, row)) x++;
    if (x < footprint[2]) break;
    x = footprint[0];
  }
  notes[note + PROGRESS] = row;
  notes[note + PROGRESS + 1] = x;
}
