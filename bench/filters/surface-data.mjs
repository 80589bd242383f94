// Generates polydata within the unit cube.
import { polyData } from "../../core/index.ts";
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

/** @satisfies {Record<string, Generator>} */
export const SURFACE_DATA = {
  /** A closed surface of triangles. */
  surface(recipe) {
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
    return polyData({ points, polys: { connectivity, size: 3 }, ...fieldsOn(points, 2 * count, recipe) });
  },

  /** Poly-lines of 250 points each. */
  lines(recipe) {
    const count = Math.ceil(4000 * recipe.scale);
    const points = torus(count, 250, recipe);
    const connectivity = new Int32Array(250 * count).map((_, point) => point);
    return polyData({ points, lines: { connectivity, size: 250 }, ...fieldsOn(points, count, recipe) });
  },
};
