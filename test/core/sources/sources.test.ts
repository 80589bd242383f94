import { expect, test } from "vitest";
import { cellCount } from "../../../core/data/counts.ts";
import { Histogram } from "../../../core/filters/attributes/index.ts";
import {
  Arrow,
  Box,
  Cone,
  Cylinder,
  Line,
  Plane,
  PointSource,
  Sphere,
  Wavelet,
} from "../../../core/sources/index.ts";
import { isWatertight, signedVolume, totalArea, turnedProfile } from "../../support/geometry.ts";
import { pointList } from "../../support/grids.ts";
import { onRanks } from "../../support/ranks.ts";
import { run, valuesOf } from "../../support/run.ts";

const polygonArea = (sides, radius) => (sides / 2) * radius ** 2 * Math.sin((2 * Math.PI) / sides);

test("a sphere is closed, faces outward, and has the area and volume of its facets", () => {
  const ball = run(Sphere({ radius: 2, center: [1, 2, 3], thetaResolution: 40, phiResolution: 30 }));
  expect(isWatertight(ball)).toBe(true);
  const meridian = Array.from({ length: 30 }, (_, ring) => (Math.PI * ring) / 29);
  const { area, volume } = turnedProfile(
    meridian.map((angle) => [2 * Math.sin(angle), 2 * Math.cos(angle)]),
    40,
  );
  expect(totalArea(ball)).toBeCloseTo(area, 4);
  expect(signedVolume(ball)).toBeCloseTo(volume, 4);
  const radial = pointList(ball).flatMap((point) =>
    point.map((x, axis) => expect.closeTo((x - axis - 1) / 2, 6)),
  );
  expect(valuesOf(ball, "Normals")).toEqual(radial);
});

test("a part of a sphere has its share of the area, also across longitude 0", () => {
  const part = run(
    Sphere({
      radius: 1,
      startTheta: 330,
      endTheta: 60,
      startPhi: 60,
      thetaResolution: 20,
      phiResolution: 30,
    }),
  );
  expect(totalArea(part)).toBeCloseTo((Math.PI / 2) * 1.5, 2);
});

test.each([
  ["box", Box({ xLength: 2, yLength: 3, center: [5, 0, 1] }), 6],
  ["cone", Cone({ resolution: 7, height: 3, direction: [-1, 2, 2], center: [1, 1, 0] }), polygonArea(7, 0.5)],
  ["cylinder", Cylinder({ resolution: 5, height: 2, radius: 3 }), 2 * polygonArea(5, 3)],
  ["arrow", Arrow({ tipResolution: 5 }), 0.65 * polygonArea(6, 0.03) + (0.35 * polygonArea(5, 0.1)) / 3],
  ["inverted arrow", Arrow({ invert: true }), 0.65 * polygonArea(6, 0.03) + (0.35 * polygonArea(6, 0.1)) / 3],
])("the %s encloses its volume with faces that look outward", (_, source, volume) => {
  expect(signedVolume(run(source))).toBeCloseTo(volume, 10);
});

test.each([[[3, 0, 4]], [[-3, 4, 0]], [[-5, 0, 0]]])("a cone's tip lies along %j", (direction) => {
  const [tip] = pointList(run(Cone({ direction, height: 10 })));
  expect(tip).toEqual(direction.map((x) => expect.closeTo(x, 12)));
});

test("a line ends exactly on its points, and a plane has its parallelogram's area", () => {
  const line = run(Line({ point1: [0.1, 0, 0], point2: [0.3, 3, 0.7], resolution: 7 }));
  expect(pointList(line).at(-1)).toEqual([0.3, 3, 0.7]);
  expect(pointList(line)[2][1]).toBeCloseTo(6 / 7, 12);
  const plane = run(
    Plane({ origin: [0, 0, 0], point1: [0, 2, 0], point2: [0, 1, 3], xResolution: 3, yResolution: 2 }),
  );
  expect([totalArea(plane), cellCount(plane)]).toEqual([expect.closeTo(6, 12), 6]);
  expect(valuesOf(plane, "Normals").slice(0, 3)).toEqual([1, 0, 0]);
});

test("a point source fills its ball evenly", () => {
  const radii = pointList(run(PointSource({ numberOfPoints: 4000, radius: 2 }))).map((point) =>
    Math.hypot(...point),
  );
  expect(Math.max(...radii)).toBeLessThanOrEqual(2);
  const standardError = Math.sqrt(4000 * (1 / 8) * (7 / 8));
  expect(Math.abs(radii.filter((radius) => radius < 1).length - 4000 / 8)).toBeLessThan(2 * standardError);
});

test("the wavelet has ParaView's range", () => {
  const values = valuesOf(run(Wavelet()), "RTData");
  expect([Math.min(...values), Math.max(...values)]).toEqual([
    expect.closeTo(37.3531, 3),
    expect.closeTo(276.8288, 3),
  ]);
});

test.each([2, 3, 7, 15])("%i ranks share the wavelet's cells, and count each point once", (size) => {
  const wavelet = Wavelet({ wholeExtent: [-1, 2, 0, 2, 3, 5] });
  const pieces = onRanks(size, (communicator) => run(wavelet, {}, { communicator }));
  expect(pieces.reduce((sum, piece) => sum + cellCount(piece), 0)).toBe(12);
  const [table] = onRanks(size, (communicator) => run(Histogram(wavelet), {}, { communicator }));
  expect(table).toEqual(run(Histogram(wavelet)));
});

test("a shape that is huge or has no extent is refused when it is made", () => {
  expect(() => Sphere({ thetaResolution: 1e5, phiResolution: 1e5 })).toThrow(/the limit is/);
  expect(() => Plane({ point2: [1.5, -0.5, 0] })).toThrow(/lie on one line/);
  expect(() => Wavelet({ wholeExtent: [0, 1, 1, 0, 0, 1] })).toThrow(/ends before it starts along y/);
});
