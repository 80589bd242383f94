import { describe, expect, test } from "vitest";
import { mapArrays } from "../../../../core/data/map-arrays.ts";
import { classOf } from "../../../../core/data/memory.ts";
import {
  ExtractSurface,
  Gradient,
  PointDataToCellData,
  Processor,
  releaseSharedArray,
  sharedArray,
  Threshold,
} from "../../../../core/index.ts";
import { mixedMesh, withAwkwardFields } from "../../../support/awkward.ts";

const MESH = withAwkwardFields(mixedMesh(17, Float64Array, 1), Float64Array, 2);
const CELL = 5000;

const FAULTS = [
  [
    "a point past the end",
    /holds 5832 at|the point 5832/,
    ({ connectivity, offsets }) => (connectivity[offsets[CELL]] = 5832),
  ],
  [
    "a negative point",
    /holds -9 at|the point -9/,
    ({ connectivity, offsets }) => (connectivity[offsets[CELL] + 1] = -9),
  ],
  ["a huge point", /2147483647/, ({ connectivity }) => (connectivity[connectivity.length - 1] = 2 ** 31 - 1)],
  ["a huge offset", /"offsets" fall/, ({ offsets }) => (offsets[CELL] = 2 ** 31 - 1)],
  ["a negative offset", /"offsets" fall/, ({ offsets }) => (offsets[4096] = -(2 ** 31))],
];

/** Without the thorough checks, as a simulation runs by default. */
function failureOf(node, spoil, isShared) {
  const copies = [];
  const grid = mapArrays(MESH, (array) => {
    const copy = isShared ? sharedArray(classOf(array), array.length) : new (classOf(array))(array.length);
    copy.set(array);
    copies.push(copy);
    return copy;
  });
  spoil(grid.cells);
  const before = copies.map((array) => Buffer.from(array.slice().buffer));
  const processor = new Processor({ strict: true, threads: 2 });
  processor.addPipeline({ coProcess: (_, context) => void context.data(node) });
  try {
    processor.process({ step: 0 }, () => grid);
    return "none";
  } catch (error) {
    return error.message;
  } finally {
    processor.finalize();
    expect(copies.every((array, at) => before[at].equals(Buffer.from(array.slice().buffer)))).toBe(true);
    copies.forEach(releaseSharedArray);
  }
}

describe.each([
  ["Gradient", Gradient("input", { scalarArray: "v" }), true],
  ["ExtractSurface", ExtractSurface("input"), true],
  ["PointDataToCellData", PointDataToCellData("input"), false],
  ["Threshold by points", Threshold("input", { scalars: "n" }), false],
  ["Threshold by cells", Threshold("input", { scalars: "c", lowerThreshold: 9, invert: true }), false],
])("%s", (_, node, readsTypes) => {
  test.each(FAULTS)("names %s, and leaves the simulation's arrays alone", (_, message, spoil) => {
    for (const isShared of [true, false]) expect(failureOf(node, spoil, isShared)).toMatch(message);
  });

  test.runIf(readsTypes)("names a cell with too few points for its type", () => {
    expect(failureOf(node, ({ offsets }) => offsets[1]--, true)).toContain("Cell 0 has 7 points");
  });
});
