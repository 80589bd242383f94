import fc from "fast-check";
import { expect, test } from "vitest";
import { leavesOf } from "../../../../core/data/composite.ts";
import { Connectivity } from "../../../../core/filters/mesh/index.ts";
import { image, multiBlock, polyData } from "../../../../core/index.ts";
import { cellList, withFields } from "../../../support/grids.ts";
import { centresOf, runOnPieces, withGhostCells } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";

const regionsOf = (output) => valuesOf(output, "RegionId", "CELLS");

/** Segments between whole numbers on the x axis. */
function segments(connectivity, more) {
  const points = Array.from({ length: 12 }, (_, x) => [x, 0, 0]).flat();
  return withFields(polyData({ points, lines: { connectivity, size: 2 }, ...more }));
}

// Regions of 2, 1 and 3 cells. No cell uses point 5.
const three = segments([0, 1, 3, 4, 6, 7, 8, 9, 1, 2, 7, 8]);
const connect = (settings) => run(Connectivity("input", settings), three);

test("regions are numbered by their first cells or by size, and points agree with their cells", () => {
  const output = connect();
  expect([output.kind, regionsOf(output)]).toEqual(["polydata", [0, 1, 2, 2, 0, 2]]);
  expect(valuesOf(output, "RegionId")).toEqual([0, 0, 0, 1, 1, 2, 2, 2, 2]);
  expect(regionsOf(connect({ regionIdAssignmentMode: "Cell Count Descending" }))).toEqual([1, 2, 0, 0, 1, 0]);
  expect(regionsOf(connect({ regionIdAssignmentMode: "Cell Count Ascending" }))).toEqual([1, 0, 2, 2, 1, 2]);
  expect(connect({ colorRegions: false }).pointData).toEqual([]);
});

test("the largest or the closest region can be kept alone", () => {
  const kept = (settings) => valuesOf(connect(settings), "cell", "CELLS");
  expect(kept({ extractionMode: "Extract Largest Region" })).toEqual([2, 3, 5]);
  expect(kept({ extractionMode: "Extract Closest Point Region", closestPoint: [4.9, 1, 0] })).toEqual([1]);
});

test("each block is numbered by itself", () => {
  const output = run(Connectivity("input"), multiBlock([three, image({ dimensions: [3] })]));
  expect(leavesOf(output).map(regionsOf)).toEqual([
    [0, 1, 2, 2, 0, 2],
    [0, 0],
  ]);
});

const SIDE = 8;

/** The regions of a bitmap by flood fill, where pixels that meet at a corner hang together. */
function flood(shown) {
  const left = new Set([...shown.keys()].filter((pixel) => shown[pixel]));
  const touch = (a, b) => Math.abs((a % SIDE) - (b % SIDE)) <= 1 && Math.abs((a >> 3) - (b >> 3)) <= 1;
  const regions = [];
  for (const seed of left) {
    const region = [seed];
    left.delete(seed);
    for (const pixel of region)
      for (const other of left) if (touch(pixel, other) && left.delete(other)) region.push(other);
    regions.push(region.sort((a, b) => a - b));
  }
  return regions;
}

test("on any ranks, with or without ghost cells, the regions are those of a flood fill", () => {
  const bitmap = fc.array(fc.constantFrom(true, false, false), {
    minLength: SIDE ** 2,
    maxLength: SIDE ** 2,
  });
  const layouts = fc.constantFrom(
    [[0, 8, 0, 8]],
    [
      [0, 3, 0, 8],
      [3, 8, 0, 8],
    ],
    [
      [4, 8, 4, 8],
      [0, 4, 0, 4],
      [0, 4, 4, 8],
      [4, 8, 0, 4],
    ],
  );
  fc.assert(
    fc.property(bitmap, layouts, fc.constantFrom(0, 1), (shown, extents, layers) => {
      const pixelAt = (x, y) => Math.floor(x) + SIDE * Math.floor(y);
      const pieces = extents.map(([x0, x1, y0, y1]) => {
        const extent = [x0 - layers, x1 + layers, y0 - layers, y1 + layers].map((end) =>
          Math.min(SIDE, Math.max(0, end)),
        );
        const isGhost = (x, y) => x < x0 || x > x1 || y < y0 || y > y1;
        return withGhostCells(image({ extent }), (x, y) =>
          shown[pixelAt(x, y)] ? Number(isGhost(x, y)) : 32,
        );
      });
      const found = [];
      for (const output of runOnPieces(
        Connectivity("input", { regionIdAssignmentMode: "Cell Count Descending" }),
        pieces,
      )) {
        const regions = regionsOf(output);
        for (const [cell, [x, y]] of centresOf(output).entries()) {
          found[regions[cell]] ??= new Set();
          found[regions[cell]].add(pixelAt(x, y));
        }
      }
      const expected = flood(shown);
      expect(Array.from(found, (pixels) => String([...pixels].sort((a, b) => a - b))).sort()).toEqual(
        expected.map(String).sort(),
      );
      expect(found.map(({ size }) => size)).toEqual(
        expected.map(({ length }) => length).sort((a, b) => b - a),
      );
    }),
    { seed: 5, numRuns: 10 },
  );
});

test("the largest and the closest region are found across ranks, one of which holds nothing", () => {
  const pieces = [polyData({ points: [] }), segments([0, 1, 1, 2, 6, 7]), segments([7, 8, 8, 9])];
  const counts = (settings) =>
    runOnPieces(Connectivity("input", settings), pieces).map((piece) => cellList(piece).length);
  expect(counts({ extractionMode: "Extract Largest Region" })).toEqual([0, 1, 2]);
  expect(counts({ extractionMode: "Extract Closest Point Region", closestPoint: [3, 0, 0] })).toEqual([
    0, 2, 0,
  ]);
});

test("global ids keep the two sides of a crack between ranks apart", () => {
  const piece = (ends, first) => {
    const values = Array.from({ length: 12 }, (_, point) => first + point);
    return segments(ends, { pointData: { id: { values, active: "globalIds" } } });
  };
  const regions = (first) =>
    runOnPieces(Connectivity("input"), [piece([0, 1], 0), piece([1, 2], first)]).flatMap(regionsOf);
  expect([regions(0), regions(100)]).toEqual([
    [0, 0],
    [0, 1],
  ]);
});
