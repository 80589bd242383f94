import { expect, test } from "vitest";
import { pointCount } from "../../../../core/data/counts.ts";
import { GenerateSurfaceNormals } from "../../../../core/filters/surface/index.ts";
import { isWatertight, signedVolume } from "../../../support/geometry.ts";
import { pointList } from "../../../support/grids.ts";
import { run, valuesOf } from "../../../support/run.ts";
import {
  cube,
  digits,
  distance,
  FIN,
  mesh,
  miswound,
  range,
  sheet,
  sphere,
  triples,
} from "../../../support/surfaces.ts";

const normalsOf = (data, where) => triples(valuesOf(data, "Normals", where));
const isAxial = (normal) => normal.filter(Boolean).length === 1 && Math.hypot(...normal) === 1;

/** The angle that one edge of `sphere(8)` spans. A mean of face normals is off by a part of it. */
const FACET_ANGLE = Math.PI / 16;

function worstRadialError(output, sign) {
  const points = pointList(output);
  return Math.max(
    ...normalsOf(output).map((normal, at) =>
      distance(
        normal,
        points[at].map((x) => sign * x),
      ),
    ),
  );
}

test("a sphere's normals are radial, and its points are not split", () => {
  const input = mesh(sphere(8));
  const output = run(GenerateSurfaceNormals("input"), input);
  expect(output.points).toBe(input.points);
  expect(worstRadialError(output, 1)).toBeLessThan(FACET_ANGLE / 3);
});

test.each([
  [false, 1],
  [true, -1],
])("miswound faces follow the majority (flipNormals %s)", (flipNormals, sign) => {
  const output = run(GenerateSurfaceNormals("input", { flipNormals }), mesh(miswound(sphere(8))));
  expect(isWatertight(output)).toBe(true);
  expect(Math.sign(signedVolume(output))).toBe(sign);
  expect(worstRadialError(output, sign)).toBeLessThan(FACET_ANGLE / 3);
});

test("without consistency, faces that are wound apart keep opposite normals", () => {
  const output = run(GenerateSurfaceNormals("input", { consistency: false }), mesh(miswound(sheet(2, 1))));
  expect(
    normalsOf(output)
      .map(([, , z]) => z)
      .sort(),
  ).toEqual([-1, -1, -1, -1, 1, 1, 1, 1]);
});

test("a cube is split at its edges, and each copy of a point has its data", () => {
  const input = mesh(cube(2), { at: (...point) => point });
  const output = run(GenerateSurfaceNormals("input"), input);
  expect(pointCount(output)).toBe(6 * 9);
  expect(normalsOf(output).every(isAxial)).toBe(true);
  expect(triples(valuesOf(output, "at"))).toEqual(pointList(output));
  for (const properties of [{ splitting: false }, { featureAngle: 91 }]) {
    expect(pointCount(run(GenerateSurfaceNormals("input", properties), input))).toBe(26);
  }
});

test("a triangle with no area on a sharp edge neither hides the edge nor gets a normal of zero", () => {
  const fold = { points: digits("000 200 100 110 001"), polys: digits("023 213 012 041") };
  const output = run(GenerateSurfaceNormals("input", { computeCellNormals: true }), mesh(fold));
  expect([...normalsOf(output), ...normalsOf(output, "CELLS")].every(isAxial)).toBe(true);
});

test("cell normals are zero for vertices and lines, and strips become triangles", () => {
  const input = mesh({
    points: digits("000 100 010 110"),
    verts: [[0]],
    lines: [[0, 1]],
    strips: [range(4)],
  });
  const output = run(GenerateSurfaceNormals("input", { computeCellNormals: true }), input);
  expect(valuesOf(output, "Normals", "CELLS").map((value) => value + 0)).toEqual(
    digits("000 000 001 001").flat(),
  );
  expect(valuesOf(output, "cell", "CELLS")).toEqual([0, 1, 2, 2]);
});

test("a junction is reconciled only if no two of its faces agree", () => {
  const upwards = (surface, nonManifoldTraversal) => {
    const node = GenerateSurfaceNormals("input", { computeCellNormals: true, nonManifoldTraversal });
    return normalsOf(run(node, mesh(surface)), "CELLS").map(([, , z]) => z + 0);
  };
  const spoilt = { ...FIN, polys: FIN.polys.with(1, FIN.polys[1].toReversed()) };
  expect(upwards({ ...FIN, polys: FIN.polys.toReversed() }, true)).toEqual([0, 1, 1]);
  expect(upwards(spoilt, true)).toEqual([1, 1, 0]);
  expect(upwards(spoilt, false)).toEqual([1, -1, 0]);
});

test("neighbours may lie any distance apart in a long list of faces", () => {
  // Two halves of 2^15 faces, each face of the first across a fold from the same one of the second.
  const { points, polys } = sheet(1 << 15, 2, (u, v) => [u, Math.min(v, 0.5), Math.max(v - 0.5, 0)]);
  const output = run(GenerateSurfaceNormals("input"), mesh({ points, polys }));
  expect(pointCount(output)).toBe((4 * points.length) / 3);
  expect(normalsOf(output).every(isAxial)).toBe(true);
});
