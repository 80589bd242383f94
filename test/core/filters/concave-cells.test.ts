// test/sweeps/concave-cells.test.ts tries many more shapes and positions.

import { expect, test } from "vitest";
import { Clip, Contour, Tetrahedralize } from "../../../core/algorithms.ts";
import { curvilinearGrid } from "../../../core/data/grids.ts";
import { expectClose, moved, warped } from "../../support/cells.ts";
import {
  expectFilled,
  expectSameCuts,
  expectSameProbes,
  momentsOf,
  skinOf,
  through,
} from "../../support/concave.ts";
import { expectSameEverywhere } from "../../support/engines.ts";
import { centreOf, seededRandom, sum } from "../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../support/grids.ts";
import { run } from "../../support/run.ts";
import { BLOCKS, blockPair, flatPair, meshOf, OUTLINES, prismPair } from "../../support/shapes.ts";

const sliceOf = (data, origin, normal) =>
  momentsOf(through(data, ["Slice", { sliceType: { origin, normal } }]))[0];

test("a slice passes over the notch of a quadrilateral, and between the teeth of a comb", () => {
  expectClose(sliceOf(flatPair(OUTLINES.dart)[0], [1, 0, 0], [1, 0, 0]), 1);
  expectClose(sliceOf(flatPair(OUTLINES.comb)[0], [0, 2, 0], [0, 1, 0]), 3);
});

test("a slice passes over the notch of a cell in a curvilinear grid", () => {
  const [a, b, c, d] = OUTLINES.dart[0];
  const layers = (count) =>
    [0, 1].slice(0, count).flatMap((z) => [a, b, d, c].flatMap(([x, y]) => [x, y, z]));
  for (const count of [1, 2])
    expectClose(
      sliceOf(curvilinearGrid({ dimensions: [2, 2, count], points: layers(count) }), [1, 0, 0], [1, 0, 0]),
      1,
    );
});

test("a slice of one polyhedron may be concave, in several parts, or have holes", () => {
  const across = (groups, z) => sliceOf(blockPair(groups, 1)[0], [0, 0, z], [0, 0, 1]);
  expectClose(
    [BLOCKS.ell, BLOCKS.table, BLOCKS.ring, BLOCKS["two holes"]].map((groups) => across(groups, 0.5)),
    [3, 4, 8, 13],
  );
  expectClose(across(BLOCKS.ring, 0), 8);
});

test("a cup is cut, filled and probed as its cubes are", () => {
  const pair = blockPair(BLOCKS["cup with a plug"], 1);
  expectSameCuts(pair, [0.1, 0.2, 1], 1.9);
  expectFilled(pair);
  expectSameProbes(pair, 60);
});

test("a polyhedron may list its hanging nodes only in the faces that they split", () => {
  const [cube] = blockPair(["000"]);
  const points = [...pointList(cube), [0.5, 0, 1], [0.5, 1, 1]];
  const faces = "0321 7984 9658 0154 1265 2376 3047".split(" ").map((face) => [...face].map(Number));
  const pair = [meshOf(points, [[42, faces]]), cube];
  expectClose(...pair.map(momentsOf));
  expectClose(skinOf(pair[0]), [6, 1]);
  expectSameCuts(pair, [1, 0.2, 0.1], 0.4);
  expectFilled(pair);
});

test("a curved contour stays within a concave polygon", () => {
  const polygon = withFields(flatPair(OUTLINES.you)[0], { f: (_, y) => Number(y === 3) });
  const lines = run(Contour("input", { contourBy: "f", isosurfaces: [0.5] }), polygon);
  const middles = cellList(lines).map(({ ids }) => centreOf(ids.map((id) => pointList(lines)[id])));
  expect(middles.length).toBeGreaterThan(1);
  expect(middles.filter(([x, y]) => x > 1 && x < 2 && y > 1)).toEqual([]);
});

test("Fast gives the same bytes for concave hexahedra", () => {
  const grid = withFields(prismPair(OUTLINES.dart, { type: 12 })[0], { f: (x, _, z) => x + 0.1 * z });
  expectSameEverywhere(Contour("input", { contourBy: "f", isosurfaces: [1] }), grid);
  expectSameEverywhere(Clip("input", { clipType: "Scalar", scalars: "f", value: 1 }), grid);
});

test("the two sides of a clip through noise fill the cube once, and face outwards", () => {
  const grid = withFields(VOLUMES.hexahedra(4), { f: seededRandom(777) });
  const halves = [true, false].map((invert) =>
    through(grid, ["Clip", { clipType: "Scalar", scalars: "f", value: 0.5, invert }]),
  );
  expectClose(sum(halves.map((half) => momentsOf(half)[0])), 8);
  expectClose(sum(halves.map((half) => skinOf(half)[1])), 8, 0.1);
});

test("hexahedra and polyhedra that share warped faces leave no gap", () => {
  const faces = "0321 4567 0154 1265 2376 3047".split(" ");
  const grid = warped(VOLUMES.hexahedra(3));
  const cells = cellList(grid).map(({ ids }, cell) =>
    cell % 2 ? [12, ids] : [42, faces.map((face) => [...face].map((corner) => ids[corner]))],
  );
  const mixed = meshOf(pointList(grid), cells);
  expectClose(momentsOf(mixed)[0], 8);
  expectSameProbes([mixed, grid], 1500);
});

test("Schönhardt's prism, which no tetrahedron of its own points fits in, gets a point inside", () => {
  const corner = (turn, z) => [Math.cos(2 * Math.PI * turn), Math.sin(2 * Math.PI * turn), z];
  const points = [0, 1].flatMap((z) => [0, 1, 2].map((at) => corner(at / 3 + z / 12, z)));
  const walls = [0, 1, 2].flatMap((at) => [
    [at, (at + 1) % 3, 3 + ((at + 1) % 3)],
    [at, 3 + ((at + 1) % 3), 3 + at],
  ]);
  const prism = meshOf(points, [[42, [[0, 2, 1], [3, 4, 5], ...walls]]]);
  expectFilled([prism, prism]);
  expect(through(prism, "Tetrahedralize").points.tuples).toBe(7);
});

test("Tetrahedralize warns of a solid that passes through itself", () => {
  const tangled = moved(VOLUMES.hexahedra(1), (x, y, z) => [x, y, x > 0 && z > 0 ? -1.5 : z]);
  const warnings = [];
  run(Tetrahedralize("input"), tangled, { onWarning: ({ reason }) => warnings.push(reason) });
  expect(warnings).toEqual([expect.stringContaining("tangled")]);
});
