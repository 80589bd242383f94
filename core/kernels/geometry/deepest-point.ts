// Finds the place from which the faces of a solid are best seen. To weigh the solid's points so that the least height
// under any face is greatest is a matrix game, which the simplex method solves (Dantzig, 1951).
import type { Floats } from "../../data/array.ts";
import { areaVector } from "./polygon.ts";

const NEGLIGIBLE = 1e-11;

/** For each point, how far it lies behind the mean plane of each face. A face with no area has none. */
function depthsOf(xyz: Floats, faces: readonly (readonly number[])[], points: readonly number[]): number[][] {
  const normal = new Float64Array(3);
  const depths = points.map((): number[] => []);
  for (const face of faces) {
    areaVector(xyz, face, 0, face.length, normal);
    const scale = Math.hypot(...normal) * face.length;
    if (!(scale > 0)) continue;
    for (const [at, point] of points.entries()) {
      let depth = 0;
      for (const id of face)
        for (let axis = 0; axis < 3; axis++)
          depth += normal[axis] * (xyz[3 * id + axis] - xyz[3 * point + axis]);
      depths[at].push(depth / scale);
    }
  }
  return depths;
}

function pivot(rows: number[][], row: number, column: number): void {
  const unit = rows[row].map((entry, _, all) => entry / all[column]);
  for (const other of rows) {
    const factor = other[column];
    for (let at = 0; at < unit.length; at++) other[at] -= factor * unit[at];
  }
  rows[row] = unit;
}

/**
 * The weights of `points` whose sum lies deepest behind some outward faces. It lies behind all of them if any place
 * among the points does.
 */
export function deepestPoint(
  xyz: Floats,
  faces: readonly (readonly number[])[],
  points: readonly number[],
): number[] {
  const depths = depthsOf(xyz, faces, points);
  const planes = depths[0].length;
  const reach = depths.flat().reduce((most, depth) => Math.max(most, Math.abs(depth)), 0);
  if (!(reach > 0 && reach < Infinity)) return points.map(() => 1 / points.length);
  // The tableau of the faces' side of the game, with all payoffs made positive. Its last row has the prices.
  const rows = depths.map((own, row) => [
    ...own.map((depth) => 2 + depth / reach),
    ...points.map((_, slack) => Number(slack === row)),
    1,
  ]);
  const prices = rows[0].map((_, column) => (column < planes ? -1 : 0));
  rows.push(prices);
  const last = prices.length - 1;
  for (let step = 0; step < 10 * last; step++) {
    const column = prices.findIndex((price) => price < -NEGLIGIBLE);
    if (column < 0) break;
    const ratios = rows.map((row) => (row[column] > NEGLIGIBLE ? row[last] / row[column] : Infinity));
    pivot(rows, ratios.indexOf(Math.min(...ratios)), column);
  }
  const weights = prices.slice(planes, last).map((price) => Math.max(0, price));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}
