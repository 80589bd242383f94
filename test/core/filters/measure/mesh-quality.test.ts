import { expect, test } from "vitest";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { MeshQuality } from "../../../../core/filters/measure/index.ts";
import { CELLS, expectClose, moved, singleCell } from "../../../support/cells.ts";
import { VOLUMES } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";

const HEIGHT = Math.sqrt(3) / 2;
const EQUILATERAL = [
  [0, 0, 0],
  [1, 0, 0],
  [0.5, HEIGHT, 0],
];
const SQUARE = CELLS.pyramid[2].slice(0, 4);
const extruded = (ring) => [...ring, ...ring.map(([x, y]) => [x, y, 1])];
const NONE = { "Equiangle Skew": 0, "Equivolume Skew": 0, "Squish Index": 0, Oddy: 0, Skew: 0, Taper: 0 };

/** Cells whose edges are all 1, with each measure that is not 1 for them. */
const REGULAR = {
  triangle: ["triangle", EQUILATERAL, { Area: HEIGHT / 2, "Minimum Angle": 60, "Maximum Angle": 60 }],
  quad: ["quad", SQUARE, { "Minimum Angle": 90, "Maximum Angle": 90 }],
  tet: [
    "tetra",
    [...EQUILATERAL, [0.5, HEIGHT / 3, Math.sqrt(2 / 3)]],
    {
      Volume: Math.SQRT2 / 12,
      Jacobian: Math.SQRT1_2,
      "Collapse Ratio": Math.sqrt(2 / 3),
      "Minimum Dihedral Angle": (Math.acos(1 / 3) * 180) / Math.PI,
    },
  ],
  pyramid: [
    "pyramid",
    [...SQUARE, [0.5, 0.5, Math.SQRT1_2]],
    { Volume: Math.SQRT2 / 6, Jacobian: Math.SQRT1_2 },
  ],
  wedge: ["wedge", extruded(EQUILATERAL.toReversed()), { Volume: HEIGHT / 2, Jacobian: HEIGHT }],
  hex: ["hexahedron", extruded(SQUARE), { Dimension: 1 / Math.sqrt(3) }],
};

const measuresOf = (kind) => MeshQuality.declaration.properties[`${kind}QualityMeasure`].choices;
const quality = (kind, measure, grid) =>
  valuesOf(run(MeshQuality("input", { [`${kind}QualityMeasure`]: measure }), grid), "Quality", "CELLS")[0];

test.each(Object.keys(REGULAR))(
  "every measure has its ideal value on a regular %s, wherever it lies",
  (kind) => {
    const [type, points, others] = REGULAR[kind];
    const grid = moved(singleCell(type, points), (x, y, z) => [
      5 + 0.6 * x - 0.8 * z,
      y - 3,
      0.8 * x + 0.6 * z,
    ]);
    for (const measure of measuresOf(kind))
      expect(quality(kind, measure, grid), measure).toBeCloseTo({ ...NONE, ...others }[measure] ?? 1, 9);
  },
);

test.each(Object.keys(REGULAR))(
  "a %s that has shrunk to a point gets a finite value from every measure",
  (kind) => {
    const grid = moved(singleCell(...REGULAR[kind].slice(0, 2)), () => [1, 1, 1]);
    for (const measure of measuresOf(kind))
      expect(Number.isFinite(quality(kind, measure, grid)), measure).toBe(true);
  },
);

test("the measures of distorted cells follow their definitions", () => {
  const tall = moved(singleCell("hexahedron", extruded(SQUARE)), (x, y, z) => [x, y, 3 * z]);
  expectClose(
    ["Edge Ratio", "Stretch", "Maximum Aspect Frobenius"].map((name) => quality("hex", name, tall)),
    [3, Math.sqrt(3 / 11), Math.sqrt(11 * 19) / 9],
  );
  const corner = singleCell("tetra");
  expectClose(
    quality("tet", "Minimum Dihedral Angle", corner),
    (Math.acos(1 / Math.sqrt(3)) * 180) / Math.PI,
  );
  expectClose(quality("tet", "Radius Ratio", corner), (1 + Math.sqrt(3)) / 2);
  expectClose(
    quality(
      "tet",
      "Scaled Jacobian",
      moved(corner, (x, y, z) => [x, y, -z]),
    ),
    -Math.SQRT1_2,
  );
  expectClose(
    quality(
      "quad",
      "Maximum Angle",
      singleCell("quad", [
        [0, 0, 0],
        [1, 1, 0],
        [2, 0, 0],
        [1, 3, 0],
      ]),
    ),
    270,
  );
});

test.each([0, 1, 2, 3])("a concave quad measures the same with its dent at corner %i", (dent) => {
  const dart = [
    [1, 1, 0],
    [2, 0, 0],
    [1, 3, 0],
    [0, 0, 0],
  ];
  const grid = singleCell(
    "quad",
    dart.map((_, at) => dart[(at + 4 - dent) % 4]),
  );
  // Its area is 2, and its angles run from atan(1/2) to 270 degrees.
  expectClose(
    ["Area", "Aspect Ratio", "Equiangle Skew"].map((name) => quality("quad", name, grid)),
    [2, (Math.sqrt(10) * 2 * (Math.sqrt(10) + Math.SQRT2)) / 8, 2],
  );
});

test.each(["quad", "wedge", "hex"])("one collapsed edge gives a %s the worst mean aspect", (kind) => {
  const [type, points] = REGULAR[kind];
  expect(quality(kind, "Mean Aspect Frobenius", singleCell(type, points.with(1, points[0])))).toBe(1e30);
});

test("sizes compare with the mean of all blocks, and the summary covers them all", () => {
  const blocks = multiBlock(
    [1, 3].map((width) => moved(singleCell("triangle"), (x, y) => [width * x, y, 0])),
  );
  const output = run(MeshQuality("input", { triangleQualityMeasure: "Relative Size Squared" }), blocks);
  const [low, high] = [1 / 4, 4 / 9];
  expectClose(valuesOf(output, "Mesh Triangle Quality", "FIELD"), [
    low,
    (low + high) / 2,
    high,
    (high - low) ** 2 / 2,
    2,
  ]);
});

test("other cells, and cells at NaN, get NaN", () => {
  expect(quality("hex", "Shape", VOLUMES.image(1))).toBeNaN();
  expect(
    quality(
      "tet",
      "Shape",
      moved(singleCell("tetra"), (x, y, z) => [x / x, y, z]),
    ),
  ).toBeNaN();
});
