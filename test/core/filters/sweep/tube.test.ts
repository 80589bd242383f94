import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { Triangulate } from "../../../../core/filters/surface/index.ts";
import { Tube } from "../../../../core/filters/sweep/index.ts";
import { isWatertight, signedVolume, totalArea } from "../../../support/geometry.ts";
import { pointList } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { digits, distance, mesh, range, triples, welded } from "../../../support/surfaces.ts";

const line = (points, fields) => mesh({ points, lines: [range(points.length)] }, fields);
const tube = (input, properties, options) => run(Tube("input", properties), input, options);
const solidOf = (input, properties) => welded(run(Triangulate(Tube("input", properties)), input));
const radii = (output) => [
  ...new Set(pointList(output).map(([x, y]) => Number(Math.hypot(x, y).toFixed(9)))),
];

test.each([3, 4, 7])("a straight tube of %d sides is a closed prism that faces outwards", (numberOfSides) => {
  const solid = solidOf(line(digits("000 122 122 244")), { radius: 0.5, numberOfSides });
  expect(isWatertight(solid)).toBe(true);
  expect(signedVolume(solid)).toBeCloseTo(
    (6 * numberOfSides * Math.sin((2 * Math.PI) / numberOfSides)) / 8,
    10,
  );
});

test("a tube around a helix has the area of a cylinder, and normals that point away from the line", () => {
  const helix = range(101).map((at) => [Math.cos(at / 10), Math.sin(at / 10), (0.75 * at) / 10]);
  const properties = { radius: 0.1, numberOfSides: 24, capping: false };
  const [length, girth] = [100 * Math.hypot(2 * Math.sin(0.05), 0.075), 24 * 0.2 * Math.sin(Math.PI / 24)];
  expect(totalArea(solidOf(line(helix), properties)) / (length * girth)).toBeCloseTo(1, 3);
  const output = tube(line(helix, { at: (...point) => point }), properties);
  const [centres, normals, points] = [
    valuesOf(output, "at"),
    valuesOf(output, "TubeNormals"),
    pointList(output).flat(),
  ];
  expect(
    Math.max(...points.map((value, at) => Math.abs(value - centres[at] - 0.1 * normals[at]))),
  ).toBeLessThan(1e-7);
});

test("rings keep their size where a line turns sharply, doubles back or runs along its normal", () => {
  const path = line(digits("000 100 110 111 110 111 112"), { at: (...point) => point });
  for (const useDefaultNormal of [false, true]) {
    const output = tube(path, { radius: 0.25, useDefaultNormal });
    const centres = triples(valuesOf(output, "at"));
    expect(centres).toHaveLength(6 * 9);
    for (const [at, point] of pointList(output).entries())
      expect(distance(point, centres[at])).toBeCloseTo(0.25, 12);
  }
});

test("a tube twists with the input's normals", () => {
  const normals = dataArray("Normals", Float32Array.of(1, 0, 0, 0, 2, 1), 3, ["normals"]);
  const output = tube(withPointData(line(digits("000 001")), normals), { radius: 1, numberOfSides: 4 });
  expect(distance(pointList(output)[5], [1, 0, 0])).toBeLessThan(1e-12);
  expect(distance(pointList(output)[9], [0, 1, 1])).toBeLessThan(1e-12);
});

const fields = { s: (_x, _y, z) => z, v: (_x, _y, z) => [0, 0, z * z] };

test.each([
  ["By Scalar", [2, 10 / 3, 6]],
  ["By Absolute Scalar", [1, 2, 4]],
  ["By Vector", [6, 4, 2]],
  ["By Vector Norm", [2.25, 3, 6]],
])("the radius varies %s", (varyRadius, expected) => {
  const properties = { varyRadius, scalars: "s", vectors: "v", radius: 2, radiusFactor: 3 };
  expect(radii(tube(line(digits("001 002 004"), fields), properties))).toEqual(
    expected.map((r) => expect.closeTo(r, 8)),
  );
});

test("the default radius and the scalar's range are those of all ranks", () => {
  const pieces = [
    line(
      [
        [0, 0, 0],
        [0, 0, 50],
      ],
      fields,
    ),
    line(
      [
        [0, 0, 50],
        [0, 0, 100],
      ],
      fields,
    ),
  ];
  const properties = { varyRadius: "By Scalar", scalars: "s", radiusFactor: 3 };
  const outputs = onRanks(2, (communicator) => tube(pieces[communicator.rank], properties, { communicator }));
  expect(outputs.map(radii)).toEqual(digits("12 23"));
});
