import { expect, test } from "vitest";
import { overlappingAmr } from "../../../../core/data/amr.ts";
import { multiBlock, multiPiece } from "../../../../core/data/blocks.ts";
import { leavesOf } from "../../../../core/data/composite.ts";
import { image } from "../../../../core/data/grids.ts";
import { polyData } from "../../../../core/data/meshes.ts";
import {
  Glyph,
  NormalGlyphs,
  Outline,
  OutlineCorners,
  OutlineCurvilinearDataSet,
} from "../../../../core/filters/glyphs/index.ts";
import { splitExtent } from "../../../../core/parallel/split-extent.ts";
import { Sphere } from "../../../../core/sources/index.ts";
import { singleCell } from "../../../support/cells.ts";
import { signedVolume, totalLength } from "../../../support/geometry.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const DOT = { type: "2D Glyph", glyphType: "Vertex" };
const near = (values, digits = 10) => values.flat().map((value) => expect.closeTo(value, digits));
const dots = (data, properties, options) =>
  leavesOf(run(Glyph("input", { glyphType: DOT, ...properties }), data, options)).flatMap(pointList);

const WHOLE = [0, 8, 0, 6, 0, 4];
const pieceOf = ({ rank, size }) => image({ extent: splitExtent(WHOLE, rank, size), wholeExtent: WHOLE });

test("each glyph spans its vector, whichever way that points, and one that is NaN gets none", () => {
  const vectors = [
    [1, 2, 3],
    [-2, 0, 0],
    [-1, 1e-9, 0],
    [4, 0, 0],
    [0, 0, 0],
    [NaN, 0, 0],
  ];
  const cloud = withFields(polyData({ points: vectors.flatMap((_, x) => [x, 0, 0]) }), {
    v: (x) => vectors[x],
  });
  const glyphType = { type: "Line", point1: [0, 0, 0], point2: [1, 0, 0], resolution: 1 };
  const output = run(
    Glyph("input", {
      glyphType,
      orientationArray: "v",
      scaleArray: "v",
      scaleFactor: 1,
      glyphMode: "All Points",
    }),
    cloud,
  );
  const usable = vectors.slice(0, 5);
  expect(pointList(output).flat()).toEqual(
    near(
      usable.map(([u, v, w], x) => [x, 0, 0, x + u, v, w]),
      14,
    ),
  );
  expect(valuesOf(output, "v")).toEqual(usable.flatMap((vector) => [...vector, ...vector]));
});

test("a glyph scaled by components has their product as its volume, and an ellipsoid's normals", () => {
  const site = withFields(polyData({ points: [0, 0, 0] }), { s: () => [1, 2, 3] });
  const properties = {
    scaleArray: "s",
    vectorScaleMode: "Scale by Components",
    scaleFactor: 1,
    glyphMode: "All Points",
  };
  expect(signedVolume(run(Glyph("input", { ...properties, glyphType: "Box" }), site))).toBeCloseTo(6, 10);
  const ball = run(Glyph("input", { ...properties, glyphType: "Sphere" }), site);
  const gradients = pointList(ball).map(([x, y, z]) => [x, y / 4, z / 9]);
  expect(valuesOf(ball, "Normals")).toEqual(
    near(
      gradients.map((g) => g.map((part) => part / Math.hypot(...g))),
      6,
    ),
  );
});

test("cell arrays put glyphs on the centres of cells, and covered cells and their inner points get none", () => {
  const level = (spacing, points) =>
    withFields(image({ dimensions: [points], spacing: [spacing, spacing, spacing] }));
  const amr = overlappingAmr([[level(2, 4)], [level(1, 5)]]);
  const xs = (properties) => dots(amr, { glyphMode: "All Points", ...properties }).map(([x]) => x);
  expect(xs({ scaleArray: "cell" })).toEqual([5, 0.5, 1.5, 2.5, 3.5]);
  expect(xs({})).toEqual([4, 6, 0, 1, 2, 3, 4]);
});

test("sampling the bounds picks the same places on a lattice, on a mesh and on several ranks", () => {
  const places = (list) => [...new Set(list.map(String))].sort();
  const few = { maximumNumberOfSamplePoints: 60 };
  const expected = places(dots(image({ extent: WHOLE }), few));
  expect(expected.length).toBeGreaterThan(45);
  expect(places(dots(polyData({ points: pointList(image({ extent: WHOLE })).flat() }), few))).toEqual(
    expected,
  );
  expect(
    places(onRanks(3, (communicator) => dots(pieceOf(communicator), few, { communicator })).flat()),
  ).toEqual(expected);
});

test("sampling by volume or by area gives a block its share, however fine its cells", () => {
  const blocks = multiBlock([
    VOLUMES.image(20),
    { ...VOLUMES.image(30), origin: [5, 0, 0], spacing: [4 / 30, 4 / 30, 4 / 30] },
  ]);
  const sample = (kind) =>
    dots(blocks, {
      glyphMode: `Uniform Spatial Distribution (${kind} Sampling)`,
      maximumNumberOfSamplePoints: 45,
    });
  expect(sample("Volume").filter(([x]) => x < 2)).toHaveLength(5);
  const onSmall = sample("Surface").filter(([x]) => x < 2);
  expect(onSmall.map((point) => Math.max(...point.map(Math.abs)))).toEqual(near(new Array(9).fill(1)));
});

test("too many glyphs are refused before they are made", () => {
  const glyphType = { type: "Sphere", thetaResolution: 100, phiResolution: 100 };
  expect(() => run(Glyph("input", { glyphType, glyphMode: "All Points" }), VOLUMES.image(30))).toThrow(
    /the limit is/,
  );
});

test("normal glyphs stand on the faces and point outward, and no more of them than asked for", () => {
  const tips = pointList(run(NormalGlyphs("input", { glyphScaleFactor: 2 }), VOLUMES.hexahedra(1))).filter(
    (point) => Math.hypot(...point) > 2.99,
  );
  expect(tips.map((tip) => tip.map((x) => Math.round(x) + 0).join()).sort()).toEqual([
    "-3,0,0",
    "0,-3,0",
    "0,0,-3",
    "0,0,3",
    "0,3,0",
    "3,0,0",
  ]);
  expect(run(NormalGlyphs(Sphere(), { glyphMaxPoints: 10 })).points.tuples).toBe(10 * 31);
});

test("an outline has a box for each block, and one for all the pieces of a dataset", () => {
  const [a, b] = [VOLUMES.image(1), { ...VOLUMES.image(1), origin: [3, -1, -1] }];
  expect(totalLength(run(Outline("input"), multiBlock([a, null, b])))).toBe(48);
  expect(totalLength(run(Outline("input"), multiPiece([a, b])))).toBe(40);
});

test.each([
  ["Outline", Outline("input"), 72],
  ["OutlineCorners", OutlineCorners("input", { cornerFactor: 0.25 }), 36],
  ["OutlineCurvilinearDataSet", OutlineCurvilinearDataSet("input"), 72],
])("%s draws each edge once on any number of ranks", (_, node, length) => {
  for (const size of [1, 3, 7]) {
    const lengths = onRanks(size, (communicator) =>
      totalLength(run(node, pieceOf(communicator), { communicator })),
    );
    expect(lengths.reduce((sum, part) => sum + part)).toBe(length);
  }
});

test("surface sampling weighs a quadratic face by its area, as it does a linear one", () => {
  const glyphMode = "Uniform Spatial Distribution (Surface Sampling)";
  const [quadratic, linear] = ["quadraticTetra", "tetra"].map((type) =>
    [1, 2, 3, 4].map((seed) => dots(singleCell(type), { glyphMode, seed, maximumNumberOfSamplePoints: 3 })),
  );
  expect(quadratic).toEqual(linear);
});
