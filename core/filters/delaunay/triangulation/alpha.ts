// Cuts a triangulation down to its small simplices, as VTK does after Edelsbrunner and Mücke (1994).
import type { Floats } from "../../../data/array.ts";
import type { Memory } from "../../../data/memory.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { PairIds } from "../../../kernels/ids/pair-ids.ts";
import { cross, dot } from "../../../kernels/math/frame.ts";

/** Three edges from the first point, then three cross products of them. */
const vectors = new Float64Array(18);

/** The squared radius of the smallest sphere through two, three or four points. */
function squaredRadius(xyz: Floats, points: Int32Array, size: number): number {
  for (let edge = 0; edge + 1 < size; edge++) {
    for (let axis = 0; axis < 3; axis++) {
      vectors[3 * edge + axis] = xyz[3 * points[edge + 1] + axis] - xyz[3 * points[0] + axis];
    }
  }
  const uu = dot(vectors, 0, vectors, 0);
  if (size === 2) return uu / 4;
  const vv = dot(vectors, 3, vectors, 3);
  cross(vectors, 0, 3, vectors, 9);
  if (size === 3) {
    const thirdSide = uu + vv - 2 * dot(vectors, 0, vectors, 3);
    return (uu * vv * thirdSide) / (4 * dot(vectors, 9, vectors, 9));
  }
  const ww = dot(vectors, 6, vectors, 6);
  cross(vectors, 3, 6, vectors, 12);
  cross(vectors, 6, 0, vectors, 15);
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    square += (ww * vectors[9 + axis] + uu * vectors[12 + axis] + vv * vectors[15 + axis]) ** 2;
  }
  return square / (4 * dot(vectors, 6, vectors, 9) ** 2);
}

/** Calls `visit` with each choice of `size` points of each simplex. */
function eachFace(
  simplices: Int32Array,
  whole: number,
  size: number,
  visit: (points: Int32Array) => void,
): void {
  const corners = [0, 1, 2, 3].slice(0, whole);
  const choices = Array.from({ length: 1 << whole }, (_, bits) =>
    corners.filter((corner) => (bits >> corner) & 1),
  );
  const points = new Int32Array(size);
  for (const choice of choices.filter(({ length }) => length === size)) {
    for (let start = 0; start < simplices.length; start += whole) {
      for (let at = 0; at < size; at++) points[at] = simplices[start + choice[at]];
      visit(points);
    }
  }
}

/** Gives a function that tells whether it sees a set of up to three points for the first time. */
function newcomers(memory: Memory): (points: Int32Array) => boolean {
  const edges = new PairIds(memory);
  const seen = new PairIds(memory);
  return (points) => {
    const before = seen.count;
    if (points.length < 3) return seen.idOf(points[0], points[points.length - 1]) === before;
    const least = Math.min(points[0], points[1], points[2]);
    const greatest = Math.max(points[0], points[1], points[2]);
    return (
      seen.idOf(~edges.idOf(least, greatest), points[0] + points[1] + points[2] - least - greatest) === before
    );
  };
}

/**
 * The point ids of the kept simplices, by dimension. One is kept if its dimension is `wanted`, it fits a sphere of
 * radius `alpha`, and it is no part of a larger one that is kept. `wanted` has an entry for each dimension up to that
 * of `simplices`.
 */
export function alphaShape(
  xyz: Floats,
  simplices: Int32Array,
  alpha: number,
  wanted: readonly boolean[],
  memory: Memory,
): Int32Array[] {
  const whole = wanted.length;
  const kept = wanted.map(() => new IntList(memory));
  for (let size = whole; size > 0; size--) {
    if (!wanted[size - 1]) continue;
    const isNew = size === whole ? () => true : newcomers(memory);
    for (let larger = size + 1; larger <= whole; larger++)
      eachFace(kept[larger - 1].finish(), larger, size, isNew);
    eachFace(simplices, whole, size, (points) => {
      const fits = size === 1 || squaredRadius(xyz, points, size) <= alpha * alpha;
      if (fits && isNew(points)) for (const point of points) kept[size - 1].push(point);
    });
  }
  return kept.map((list) => list.finish());
}
