// Holds every measure of MeshQuality to ParaView's values on distorted cells, or to its definition where ParaView errs.
import { describe, expect, test } from "vitest";
import { MeshQuality } from "../../core/filters/measure/index.ts";
import { unstructuredGrid } from "../../core/index.ts";
import { centreOf, cross, dot, minus, sum, triangleArea } from "../support/geometry.ts";
import { run, valuesOf } from "../support/run.ts";
import FIGURES from "./figures/mesh-quality.json" with { type: "json" };

const TYPES = {
  triangle: "triangle",
  quad: "quad",
  tet: "tetra",
  pyramid: "pyramid",
  wedge: "wedge",
  hex: "hexahedron",
};
/** ParaView rounds a constant of the wedge's aspects to six digits. */
const TOLERANCE = 5e-6;

/** Each word lists corners. */
const pick = (corners, words) => words.split(" ").map((word) => [...word].map((at) => corners[at]));
const lengthsOf = (corners, edges) => pick(corners, edges).map(([a, b]) => Math.hypot(...minus(a, b)));
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const normalOf = ([a, b, c]) => unit(cross(minus(b, a), minus(c, a)));

/**
 * The measures where catalyze departs from ParaView, on the cells named or else on all. Each gets the corners and
 * ParaView's values for that cell.
 */
const DEFINITIONS = {
  // ParaView adds the triangle at a concave corner to the area. VTK 9.7 subtracts it.
  "quad Aspect Ratio": {
    cells: ["dented"],
    value(corners, { Area }) {
      const edges = lengthsOf(corners, "01 12 23 30");
      return (Math.max(...edges) * sum(edges)) / (4 * Area);
    },
  },
  // ParaView mixes up two edges as it looks for the longest of a face.
  "tet Collapse Ratio": {
    value(corners, { Volume }) {
      const overLongest = (face) =>
        (3 * Volume) / triangleArea(face) / Math.max(...lengthsOf(face, "01 12 20"));
      return Math.min(...pick(corners, "012 013 023 123").map(overLongest));
    },
  },
  // ParaView gives an inverted cell a negative number, which passes for better than the ideal 1.
  "tet Condition": { cells: ["mirrored"], value: () => 1e30 },
  // At two edges ParaView takes 180 degrees less the angle.
  "tet Minimum Dihedral Angle": {
    value(corners) {
      const dihedral = ([a, b, c, d]) => Math.acos(dot(normalOf([a, b, c]), normalOf([a, b, d])));
      return (180 / Math.PI) * Math.min(...pick(corners, "0123 0213 0312 1203 1302 2301").map(dihedral));
    },
  },
  // ParaView takes the shorter of the first two edges as it looks for the longest.
  "pyramid Shape": {
    cells: ["stretched", "sheared"],
    value(corners) {
      const base = corners.slice(0, 4);
      const toApex = minus(corners[4], centreOf(base));
      const height = dot(toApex, normalOf([base[0], base[1], base[3]]));
      const ideal = Math.max(...lengthsOf(corners, "01 12 23 30 04 14 24 34")) / Math.SQRT2;
      const upright = height / Math.hypot(...toApex);
      return qualityOf("quad", "Shape", [base])[0] * upright * Math.min(height / ideal, ideal / height);
    },
  },
  // In ParaView the signs of the Jacobian and the volume cancel, so that an inverted cell looks sound.
  "wedge Distortion": { cells: ["mirrored"], value: (_, { Distortion }) => -Distortion },
  "hex Distortion": { cells: ["mirrored"], value: (_, { Distortion }) => -Distortion },
  // ParaView looks for the longest edge among the first six only.
  "hex Edge Ratio": {
    value(corners) {
      const edges = lengthsOf(corners, "01 12 23 30 45 56 67 74 04 15 26 37");
      return Math.max(...edges) / Math.min(...edges);
    },
  },
};

function qualityOf(kind, measure, cells) {
  const grid = unstructuredGrid({
    points: Float64Array.from(cells.flat(2)),
    types: TYPES[kind],
    connectivity: [...cells.flat().keys()],
    offsets: [0, ...cells.map((corners, cell) => corners.length * (cell + 1))],
  });
  return valuesOf(
    run(MeshQuality("input", { [`${kind}QualityMeasure`]: measure }), grid),
    "Quality",
    "CELLS",
  );
}

describe.each(Object.keys(TYPES))("on a distorted %s", (kind) => {
  const names = Object.keys(FIGURES[`${kind} cells`]);
  const cells = Object.values(FIGURES[`${kind} cells`]).map((xyz) =>
    Array.from({ length: xyz.length / 3 }, (_, corner) => xyz.slice(3 * corner, 3 * corner + 3)),
  );
  const recordedFor = (cell) =>
    Object.fromEntries(Object.entries(FIGURES[kind]).map(([measure, values]) => [measure, values[cell]]));

  test.each(MeshQuality.declaration.properties[`${kind}QualityMeasure`].choices)("%s", (measure) => {
    const definition = DEFINITIONS[`${kind} ${measure}`];
    const ours = qualityOf(kind, measure, cells);
    for (const [cell, name] of names.entries()) {
      const recorded = recordedFor(cell);
      const departs = definition && (definition.cells?.includes(name) ?? true);
      const expected = departs ? definition.value(cells[cell], recorded) : recorded[measure];
      const error = Math.abs(ours[cell] - expected);
      expect(error, `${name}: ${ours[cell]} where ${expected} belongs`).toBeLessThan(
        1e-9 + TOLERANCE * Math.abs(expected),
      );
    }
  });
});
