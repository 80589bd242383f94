// Generates polydata within the unit cube.
import { polyData } from "../../core/index.ts";
import { seededRandom } from "../../core/kernels/math/random.ts";
import { fieldsOn } from "./fields.mjs";

/** @typedef {import("./fields.mjs").Recipe} Recipe */
/** @typedef {import("./volume-data.mjs").Generator} Generator */

/** `rings` circles of `around` points each, on a torus with ripples. */
/** @type {(rings: number, around: number, recipe: Recipe) => import("./fields.mjs").Floats} */
function torus(rings, around, { Coordinates }) {
  const points = new Coordinates(3 * rings * around);
  for (let ring = 0, at = 0; ring < rings; ring++) {
    for (let step = 0; step < around; step++) {
      const u = (2 * Math.PI * ring) / rings;
      const v = (2 * Math.PI * step) / around;
      const radius = 0.15 + 0.02 * Math.sin(7 * u) * Math.cos(5 * v);
      points[at++] = 0.5 + (0.3 + radius * Math.cos(v)) * Math.cos(u);
      points[at++] = 0.5 + (0.3 + radius * Math.cos(v)) * Math.sin(u);
      points[at++] = 0.5 + radius * Math.sin(v);
    }
  }
  return points;
}

/** A closed surface of triangles. */
/** @type {(recipe: Recipe) => { points: import("./fields.mjs").Floats, connectivity: Int32Array }} */
function triangles(recipe) {
  const around = Math.round(500 * Math.sqrt(recipe.scale));
  const points = torus(2 * around, around, recipe);
  const count = points.length / 3;
  const connectivity = new Int32Array(6 * count);
  for (let point = 0; point < count; point++) {
    const next = point - (point % around) + ((point + 1) % around);
    const across = (point + around) % count;
    const opposite = (next + around) % count;
    connectivity.set([point, across, opposite, point, opposite, next], 6 * point);
  }
  return { points, connectivity };
}

/** @type {(points: import("./fields.mjs").Floats, ids: Int32Array, size: number, recipe: Recipe) => ReturnType<Generator>} */
const polygons = (points, connectivity, size, recipe) =>
  polyData({
    points,
    polys: { connectivity, size },
    ...fieldsOn(points, connectivity.length / size, recipe),
  });

/** Points at random, in no cell. */
/** @type {(count: number) => Generator} */
const cloud = (count) => (recipe) => {
  const points = new recipe.Coordinates(3 * Math.ceil(count * recipe.scale)).map(seededRandom(1));
  return polyData({ points, pointData: fieldsOn(points, 0, recipe).pointData });
};

/** @satisfies {Record<string, Generator>} */
export const SURFACE_DATA = {
  surface(recipe) {
    const { points, connectivity } = triangles(recipe);
    return polygons(points, connectivity, 3, recipe);
  },

  /** The same triangles, each with points of its own. */
  soup(recipe) {
    const { points, connectivity } = triangles(recipe);
    const corners = new recipe.Coordinates(3 * connectivity.length);
    for (let at = 0; at < corners.length; at++)
      corners[at] = points[3 * connectivity[(at / 3) | 0] + (at % 3)];
    return polygons(
      corners,
      connectivity.map((_, corner) => corner),
      3,
      recipe,
    );
  },

  /** A wavy square of quads. */
  sheet(recipe) {
    const cells = Math.round(1000 * Math.sqrt(recipe.scale));
    const side = cells + 1;
    const points = new recipe.Coordinates(3 * side * side);
    const connectivity = new Int32Array(4 * cells * cells);
    for (let point = 0; point < side * side; point++) {
      const [i, j] = [point % side, Math.floor(point / side)];
      const [x, y] = [i / cells, j / cells];
      points.set([x, y, 0.5 + 0.1 * Math.sin(9 * x) * Math.cos(7 * y)], 3 * point);
      if (i < cells && j < cells)
        connectivity.set([point, point + 1, point + side + 1, point + side], 4 * (point - j));
    }
    return polygons(points, connectivity, 4, recipe);
  },

  cloud30k: cloud(30_000),
  /** It makes a million tetrahedra. */
  cloud150k: cloud(150_000),
  /** It makes a million triangles. */
  cloud500k: cloud(500_000),

  /** Poly-lines of 250 points each. */
  lines(recipe) {
    const count = Math.ceil(4000 * recipe.scale);
    const points = torus(count, 250, recipe);
    const connectivity = new Int32Array(250 * count).map((_, point) => point);
    return polyData({ points, lines: { connectivity, size: 250 }, ...fieldsOn(points, count, recipe) });
  },
};
