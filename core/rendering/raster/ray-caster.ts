import type { Floats } from "../../data/array.ts";
import { perAxis } from "../../data/counts.ts";
import { UNOWNED_CELL } from "../../data/ghosts.ts";
import { latticePoint } from "../../data/points.ts";
import { shared } from "../../kernels/chunks/in-chunks.ts";
import type { Camera } from "../scene/camera.ts";
import type { Brick } from "../scene/representation.ts";
import { cornersOf, cross, difference, dot, scaled } from "../scene/space.ts";
import type { Bands, Drawable } from "./bands.ts";
import type { Frame } from "./frame.ts";
import type { Medium } from "./medium.ts";
import { paletteOf } from "./palette.ts";
import { TOO_NEAR } from "./projection.kernel.ts";
import { project, sightOf } from "./projection.ts";
import { type CastJob, castRays, RAY_LENGTH } from "./ray-caster.kernel.ts";

function footprintOf(brick: Brick, frame: Frame): Int32Array {
  const ends = brick.axes.flatMap((axis) => [0, axis.length - 1]);
  const corners = cornersOf(ends).flatMap(([i, j, k]) => latticePoint(brick, i, j, k));
  const screen = project(Float64Array.from(corners), frame, new Float32Array(24));
  const [xs, rows, nearness] = [0, 1, 2].map((part) => screen.filter((_, at) => at % 3 === part));
  const sides = [frame.width, frame.height];
  if (nearness.includes(TOO_NEAR)) return Int32Array.of(0, 0, ...sides);
  const both = [xs, rows.map((row) => (row + 0.5) / frame.samples)];
  const box = [...both.map((all) => Math.min(...all)), ...both.map((all) => Math.ceil(Math.max(...all)))];
  return Int32Array.from(box, (end, at) => Math.min(sides[at % 2], Math.max(0, end)));
}

function isEven(axis: Float64Array): boolean {
  const width = axis[1] - axis[0];
  return axis.every((place, at) => Math.abs((place - axis[0]) / width - at) < 1e-6);
}

/** The camera in the coordinates of a brick's axes, each times its sign. */
function cameraWithin(brick: Brick, signs: readonly number[], camera: Camera): Camera {
  // The rows of the inverse of the direction matrix are the cross products of its columns, over its determinant.
  const columns = [0, 1, 2].map((at) => perAxis((row) => brick.direction[3 * row + at] * signs[at]));
  const rows = columns.map((_, at) => cross(columns[(at + 1) % 3], columns[(at + 2) % 3]));
  const inverse = rows.map((row) => scaled(row, 1 / dot(rows[0], columns[0])));
  const [position, right, up, forward] = [
    difference(camera.position, brick.origin),
    camera.right,
    camera.up,
    camera.forward,
  ].map((vector) => perAxis((axis) => dot(inverse[axis], vector)));
  return { ...camera, position, right, up, forward };
}

/**
 * Casts one ray for each pixel through one brick. Steps end at the same depths in every brick on every rank, and those
 * that the brick's faces cut short count by their length. So the picture does not depend on how the data is divided.
 */
export function rayCaster(brick: Brick, medium: Medium, bands: Bands): Drawable {
  const { frame, memory } = bands;
  const { field, ghosts } = brick;
  const signs = brick.axes.map((axis) => Math.sign(axis[axis.length - 1] - axis[0]));
  const axes = Float64Array.from(
    brick.axes.flatMap((axis, at) => Array.from(axis, (place) => place * signs[at])),
  );
  const [xs, ys] = brick.axes.map(({ length }) => length);
  const footprint = footprintOf(brick, frame);
  const job: CastJob<Floats> = bands.jobOf({
    ...paletteOf(medium.table),
    axes,
    shrinks: axes.map((place, at) => 1 / (axes[at + 1] - place)),
    axisStarts: Int32Array.of(0, xs, xs + ys, axes.length),
    // Rounding may then pick either cell at a face. That would show in a cell's own value, or beside a hole.
    countsCells: !field.onCells && !ghosts && brick.axes.every(isEven),
    rays: new Float64Array(bands.most * RAY_LENGTH),
    sight: sightOf(cameraWithin(brick, signs, frame.camera)),
    footprint,
    values: shared(field.values, memory),
    onCells: field.onCells,
    ghosts: ghosts ? shared(ghosts, memory) : new Uint8Array(0),
    holeMarks: ghosts ? UNOWNED_CELL : 0,
    extinctions: medium.extinctions,
    stepLength: medium.stepLength,
    stepsPerFragment: medium.stepsPerFragment,
  });
  return {
    draw() {
      if (bands.meets(footprint[1], footprint[3])) bands.run({ castRays }, job);
    },
  };
}
