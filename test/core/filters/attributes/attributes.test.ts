import { expect, test } from "vitest";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { image } from "../../../../core/data/grids.ts";
import {
  AnnotateTime,
  AppendAttributes,
  Elevation,
  GenerateIds,
  PassArrays,
  ProcessIdScalars,
  RandomVectors,
} from "../../../../core/filters/attributes/index.ts";
import { expectClose } from "../../../support/cells.ts";
import { VOLUMES } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const line = (first, last, arrays = {}) => image({ extent: [first, last, 0, 0, 0, 0], ...arrays });
const names = (arrays) => arrays.map(({ name }) => name);

test("elevation is linear between its points, and constant beyond", () => {
  const node = Elevation("input", { lowPoint: [1, 0, 0], highPoint: [2, 1, 0], scalarRange: [10, 20] });
  expect(valuesOf(run(node, line(0, 4)), "Elevation")).toEqual([10, 10, 15, 20, 20]);
});

test("elevation spans the bounds of all ranks by default, and each rank knows its number", () => {
  const node = ProcessIdScalars(Elevation("input"), { cellScalars: true });
  const [, last] = onRanks(2, (communicator) =>
    run(node, line(2 * communicator.rank, 2 * communicator.rank + 2), { communicator }),
  );
  expect(valuesOf(last, "Elevation")).toEqual([0.5, 0.75, 1]);
  expect(valuesOf(last, "ProcessId", "CELLS")).toEqual([1, 1]);
});

test("ids count the points and the cells", () => {
  const output = run(GenerateIds("input", { cellIdsArrayName: "c" }), line(5, 7));
  expect([valuesOf(output, "PointIds"), valuesOf(output, "c", "CELLS")]).toEqual([
    [0n, 1n, 2n],
    [0n, 1n],
  ]);
});

test("random vectors favour no direction, keep to their speeds, and agree where pieces meet", () => {
  const vectorsOf = (grid) =>
    valuesOf(run(RandomVectors("input", { minimumSpeed: 2, maximumSpeed: 4 }), grid), "BrownianVectors");
  const flat = vectorsOf(VOLUMES.image(19));
  const vectors = Array.from({ length: 8000 }, (_, at) => flat.slice(3 * at, 3 * at + 3));
  const mean = (measure) => vectors.reduce((sum, vector) => sum + measure(vector), 0) / 8000;
  expect(mean((vector) => Math.abs(Math.hypot(...vector) - 3) <= 1 + 1e-6)).toBe(1);
  /** Three standard errors of the mean. */
  const chance = (variance) => 3 * Math.sqrt(variance / 8000);
  expectClose(
    mean((vector) => Math.hypot(...vector)),
    3,
    chance(1 / 3),
  );
  for (const axis of [0, 1, 2]) {
    expectClose(
      mean((vector) => vector[axis] / Math.hypot(...vector)),
      0,
      chance(1 / 3),
    );
    expectClose(
      mean((vector) => (vector[axis] / Math.hypot(...vector)) ** 2),
      1 / 3,
      chance(4 / 45),
    );
  }
  expect(vectorsOf(line(0, 2)).slice(6)).toEqual(vectorsOf(line(2, 4)).slice(0, 3));
});

test("PassArrays keeps what is named and the ghost marks, and refuses a name that no block has", () => {
  const full = line(0, 1, {
    pointData: { a: [1, 2], b: [3, 4], vtkGhostType: new Uint8Array(2) },
    cellData: { c: [5] },
  });
  const blocks = multiBlock([line(0, 1, { pointData: { b: [0, 0] } }), full]);
  const kept = run(PassArrays("input", { pointDataArrays: ["a"] }), blocks).blocks.map(({ data }) => data);
  expect(kept.map(({ pointData, cellData }) => names([...pointData, ...cellData]))).toEqual([
    [],
    ["a", "vtkGhostType", "c"],
  ]);
  expect(() => run(PassArrays("input", { cellDataArrays: ["a"] }), blocks)).toThrow(/no cell array "a"/);
});

test("AppendAttributes renames an array whose name is taken, and refuses another mesh", () => {
  const [a, b] = [
    line(0, 1, { pointData: { p: [1, 2] } }),
    line(0, 1, { pointData: { p: [3, 4], q: [5, 6] } }),
  ];
  const output = run(AppendAttributes(["a", "b"]), { a, b });
  expect(["p", "p_input_1", "q"].flatMap((name) => valuesOf(output, name))).toEqual([1, 2, 3, 4, 5, 6]);
  expect(() => run(AppendAttributes(["a", "b"]), { a, b: line(0, 2) })).toThrow(/input 1 has 3 points/);
});

// The labels are what Python's str.format gives.
test.each([
  ["Time: {time:f}", 1.5, "Time: 1.500000"],
  ["{time:.2f} {time:.1e}", 0.125, "0.12 1.2e-01"],
  ["{time:.2f} {time:.0f}", 0.375, "0.38 0"],
  ["{time:.0f}", 2.5, "2"],
  ["{time:+09.1E}|{time:*^7.2g}", -1250.5, "-01.3E+03|-1.3e+03"],
  ["{time:g} {time:<6}|{{{step:04d}}}", 100.5, "100.5 100.5 |{0007}"],
  ["{time:g} {time:.3g}", 100, "100 100"],
])("the format %s shows %d as %s", (format, time, label) => {
  expect(valuesOf(run(AnnotateTime(undefined, { format }), {}, { time, step: 7 }), "Text", "ROWS")).toEqual([
    label,
  ]);
});

test("a format that would not show the time is refused", () => {
  expect(() => AnnotateTime("input", { format: "{tim}" })).toThrow('cannot hold "{tim}"');
  expect(() => AnnotateTime("input", { format: "t = %.2f" })).toThrow("Write {time:.2f}");
});
