// The faces of the convex hull of a few points. Points that lie in one plane make one face, so that neighbours match.
import type { Floats } from "../../data/array.ts";
import { cross, dot } from "../math/frame.ts";

/** Every three points are tried as a face. */
export const MOST_HULL_POINTS = 200;

/** How far from a plane a point may lie in it, as a share of the hull's size. The first that gives a closed hull counts. */
const TOLERANCES = [1e-9, 1e-6, 1e-4, 1e-12];

/** A point of a face, in the face's plane. */
interface Spot {
  readonly point: number;
  readonly u: number;
  readonly v: number;
}

/** How far `c` lies to the left of the line from `a` to `b`. */
function leftOf(a: Spot, b: Spot, c: Spot): number {
  return ((b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u)) / Math.hypot(b.u - a.u, b.v - a.v);
}

/** The spots on the outline, counter-clockwise, also those along a straight side. The others lie inside. */
function outlineOf(spots: readonly Spot[], tolerance: number): Spot[] {
  const mean = (axis: "u" | "v"): number => spots.reduce((sum, spot) => sum + spot[axis], 0) / spots.length;
  const [u, v] = [mean("u"), mean("v")];
  const angle = (spot: Spot): number => Math.atan2(spot.v - v, spot.u - u);
  const isOuter = (a: Spot): boolean =>
    spots.some((b) => b !== a && spots.every((c) => leftOf(a, b, c) >= -tolerance));
  return spots.filter(isOuter).sort((a, b) => angle(a) - angle(b));
}

/** A face with a point inside it, as between a cell and four smaller ones, is a fan around that point. */
function polygonsOf(spots: readonly Spot[], tolerance: number): number[][] {
  const ring = outlineOf(spots, tolerance).map(({ point }) => point);
  const hub = spots.find(({ point }) => !ring.includes(point));
  return hub ? ring.map((point, at) => [hub.point, point, ring[(at + 1) % ring.length]]) : [ring];
}

/** Writes a unit vector along `ab` and then the unit normal of `abc`. False if the three lie on a line. */
function setAxes(
  xyz: Float64Array,
  [a, b, c]: readonly number[],
  tolerance: number,
  axes: Float64Array,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    axes[axis] = xyz[3 * b + axis] - xyz[3 * a + axis];
    axes[3 + axis] = xyz[3 * c + axis] - xyz[3 * a + axis];
  }
  cross(axes, 0, 3, axes, 6);
  const [length, area] = [Math.sqrt(dot(axes, 0, axes, 0)), Math.sqrt(dot(axes, 6, axes, 6))];
  for (let axis = 0; axis < 3; axis++) {
    axes[axis] /= length;
    axes[6 + axis] /= area;
  }
  return area > 8 * tolerance * length;
}

function facesWithin(xyz: Float64Array, points: readonly number[], tolerance: number): number[][] {
  const axes = new Float64Array(9);
  const planes: number[][] = [];
  const faces: number[][] = [];
  function tryPlane(triple: readonly number[]): void {
    if (!setAxes(xyz, triple, tolerance, axes)) return;
    const level = dot(axes, 6, xyz, 3 * triple[0]);
    let side = 0;
    for (const point of points) {
      const height = dot(axes, 6, xyz, 3 * point) - level;
      if (Math.abs(height) <= tolerance) continue;
      if (side * height < 0) return;
      side = Math.sign(height);
    }
    if (side === 0 || planes.some((plane) => triple.every((point) => plane.includes(point)))) return;
    const plane = points.filter((point) => Math.abs(dot(axes, 6, xyz, 3 * point) - level) <= tolerance);
    cross(axes, 6, 0, axes, 3);
    const spots = plane.map((point) => ({
      point,
      u: dot(axes, 0, xyz, 3 * point),
      v: -side * dot(axes, 3, xyz, 3 * point),
    }));
    planes.push(plane);
    faces.push(...polygonsOf(spots, tolerance));
  }
  for (let a = 0; a < points.length; a++)
    for (let b = a + 1; b < points.length; b++)
      for (let c = b + 1; c < points.length; c++) tryPlane([points[a], points[b], points[c]]);
  return faces;
}

/** Whether each edge is walked once in each direction. */
function isClosed(faces: readonly number[][]): boolean {
  const edges = faces.flatMap((face) => face.map((point, at) => [point, face[(at + 1) % face.length]]));
  const walked = new Set(edges.map(([a, b]) => a * MOST_HULL_POINTS + b));
  return (
    faces.length > 3 &&
    walked.size === edges.length &&
    edges.every(([a, b]) => walked.has(b * MOST_HULL_POINTS + a))
  );
}

/** Each face counter-clockwise from outside, as places in `ids`. Nothing if the points enclose no volume. */
export function hullFaces(positions: Floats, ids: Int32Array): number[][] | undefined {
  const xyz = new Float64Array(3 * ids.length);
  let [size, reach] = [0, 0];
  for (let at = 0; at < xyz.length; at++) {
    const position = positions[3 * ids[Math.floor(at / 3)] + (at % 3)];
    xyz[at] = position - positions[3 * ids[0] + (at % 3)];
    size = Math.max(size, Math.abs(xyz[at]));
    reach = Math.max(reach, Math.abs(position));
  }
  const isSame = (a: number, b: number): boolean =>
    [0, 1, 2].every((axis) => xyz[3 * a + axis] === xyz[3 * b + axis]);
  const points = [...ids.keys()].filter(
    (point, _, all) => all.find((other) => isSame(point, other)) === point,
  );
  const rounding = reach * (positions instanceof Float32Array ? 2 ** -21 : 2 ** -50);
  for (const share of TOLERANCES) {
    const faces = facesWithin(xyz, points, share * size + (share > TOLERANCES[3] ? rounding : 0));
    if (isClosed(faces)) return faces;
  }
  return undefined;
}
