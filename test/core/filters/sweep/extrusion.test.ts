import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withPointData } from "../../../../core/data/attributes.ts";
import { pointCount } from "../../../../core/data/counts.ts";
import { Triangulate } from "../../../../core/filters/surface/index.ts";
import { LinearExtrusion, RotationalExtrusion } from "../../../../core/filters/sweep/index.ts";
import { isWatertight, signedVolume, totalArea, turnedProfile } from "../../../support/geometry.ts";
import { cellList, pointList } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";
import {
  digits,
  eulerCharacteristic,
  halves,
  mesh,
  miswound,
  range,
  sheet,
  sum,
  together,
  welded,
} from "../../../support/surfaces.ts";

const skinOf = (node, input) => run(Triangulate(node), input);
const oblique = LinearExtrusion("input", { vector: [1, 2, 3], scaleFactor: 0.5 });

test("a sheet becomes a closed solid of base times height, facing outwards however it was wound", () => {
  const square = sheet(3, 3);
  const upsideDown = sheet(3, 3, (u, v) => [5 + v, u, 0]);
  for (const [surface, area] of [
    [square, 1],
    [miswound(square), 1],
    [together(square, upsideDown), 2],
  ]) {
    const solid = skinOf(oblique, mesh(surface));
    expect(isWatertight(solid)).toBe(true);
    expect(signedVolume(solid)).toBeCloseTo(1.5 * area, 12);
  }
});

test("without caps only the walls and their points are left", () => {
  const walls = skinOf(LinearExtrusion("input", { capping: false, scaleFactor: -2 }), mesh(sheet(3, 3)));
  expect(totalArea(walls)).toBeCloseTo(8, 12);
  expect(pointCount(walls)).toBe(24);
});

test("vertices become lines and lines strips, with their data but no normals", () => {
  const cells = mesh({ points: digits("000 100 200"), verts: [[0, 2]], lines: [[0, 1, 2]] }, { x: (x) => x });
  const input = withPointData(cells, dataArray("n", new Float32Array(9), 3, ["normals"]));
  const output = run(LinearExtrusion("input"), input);
  expect(cellList(output).map(({ type }) => type)).toEqual([3, 3, 6, 6]);
  expect(valuesOf(output, "cell", "CELLS")).toEqual([0, 0, 1, 1]);
  expect(output.pointData.map(({ name }) => name)).toEqual(["x"]);
  expect(valuesOf(output, "x")).toEqual(pointList(output).map(([x]) => x));
});

test("no wall stands between the pieces of two ranks", () => {
  const pieces = halves(mesh(sheet(4, 4)), (x) => x < 0.5).map((piece) =>
    skinOf(LinearExtrusion("input"), piece),
  );
  expect(isWatertight(welded(...pieces))).toBe(true);
  expect(sum(pieces.map(totalArea))).toBeCloseTo(6, 12);
});

/** A unit square in the plane y = 0, whose centroid is 2.5 from the z axis. */
const section = mesh(sheet(2, 2, (u, v) => [2 + u, 0, v]));

test.each([360, -360, 90, -200])(
  "turning a square by %d degrees gives the volume of Pappus's theorem",
  (angle) => {
    const solid = skinOf(RotationalExtrusion("input", { angle, resolution: 10 }), section);
    expect(isWatertight(solid)).toBe(true);
    expect(eulerCharacteristic(solid)).toBe(Math.abs(angle) === 360 ? 0 : 2);
    expect(signedVolume(solid)).toBeCloseTo(10 * 2.5 * Math.sin((Math.abs(angle) * Math.PI) / 1800), 10);
  },
);

test("a half circle turns into a sphere that faces outwards", () => {
  const points = range(41).map((at) => [Math.sin((Math.PI * at) / 40), 0, -Math.cos((Math.PI * at) / 40)]);
  const ball = skinOf(RotationalExtrusion("input", { resolution: 60 }), mesh({ points, lines: [range(41)] }));
  const { area, volume } = turnedProfile(
    points.map(([x, , z]) => [x, z]),
    60,
  );
  expect(totalArea(ball)).toBeCloseTo(area, 9);
  expect(signedVolume(ball)).toBeCloseTo(volume, 9);
});

test("a vertex traces a widening screw about an axis of any length", () => {
  const screw = { rotationAxis: [5, 0, 0], angle: 180, resolution: 2, translation: 4, deltaRadius: 1 };
  const output = run(RotationalExtrusion("input", screw), mesh({ points: [[1, 2, 0]], verts: [[0]] }));
  expect(pointList(output)).toEqual([
    [1, 2, 0],
    [3, 0, 3],
    [5, -4, 0],
  ]);
});

test("too many triangles are refused at once", () => {
  const node = RotationalExtrusion("input", { resolution: 1_000_000 });
  expect(() => run(node, mesh(sheet(60, 1)))).toThrow(/244000000 triangles.*Lower the resolution/s);
});
