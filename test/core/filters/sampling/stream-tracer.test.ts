import { expect, test } from "vitest";
import { overlappingAmr } from "../../../../core/data/amr.ts";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { EMPTY_UNSTRUCTURED } from "../../../../core/data/empty.ts";
import { image } from "../../../../core/data/grids.ts";
import { StreamTracer } from "../../../../core/filters/sampling/index.ts";
import { expectClose, moved, pieceOf, warped } from "../../../support/cells.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

/** A turn about z in every pi units of time. */
const v = (x, y) => [-2 * y, 2 * x, 0];
const START = [0.5, 0, 0.1];
const from = (center) => ({ type: "Point Cloud", center, radius: 0, numberOfPoints: 1 });
const reasons = (output) => valuesOf(output, "ReasonForTermination", "CELLS");

function trace(data, properties = {}, options = {}) {
  const usual = {
    vectors: "v",
    seedType: from(START),
    integrationDirection: "FORWARD",
    maximumStreamlineLength: Math.PI,
  };
  return run(StreamTracer("input", { ...usual, ...properties }), data, options);
}

test.each(Object.keys(VOLUMES))("a circular streamline through %s closes after one period", (kind) => {
  const plain = VOLUMES[kind](4);
  const output = trace(withFields(kind.endsWith("s") ? warped(plain) : plain, { v }));
  const points = pointList(output);
  expectClose(
    points.map(([x, y]) => Math.hypot(x, y)),
    points.map(() => 0.5),
    1e-5,
  );
  expectClose([points.at(-1), valuesOf(output, "IntegrationTime").at(-1)], [START, Math.PI], 1e-4);
  expectClose(
    valuesOf(output, "v"),
    points.map((point) => v(...point)),
    1e-6,
  );
  expectClose(
    valuesOf(output, "Vorticity"),
    points.map(() => [0, 0, 4]),
  );
  expect(reasons(output)).toEqual([4]);
});

test.each([
  ["Runge-Kutta 2", 2],
  ["Runge-Kutta 4", 4],
])("%s converges with order %i", (integratorType, order) => {
  const [coarse, fine] = [256, 512].map((steps) => {
    const properties = { integratorType, integrationStepUnit: "Length", initialStepLength: Math.PI / steps };
    const points = pointList(trace(withFields(VOLUMES.image(2), { v }), properties));
    expect(points).toHaveLength(steps + 1);
    return Math.hypot(...points[steps].map((value, axis) => value - START[axis]));
  });
  expectClose(Math.log2(coarse / fine), order, 0.15);
});

test("time runs backwards against the field, and normals turn with the vorticity along the line", () => {
  const grid = withFields(VOLUMES.image(4), { v: (x, y) => [-y, x, 2] });
  const output = trace(grid, { seedType: from([0, 0, 0]), integrationDirection: "BOTH" });
  const heights = pointList(output).map(([, , z]) => z);
  expect([reasons(output), valuesOf(output, "SeedIds", "CELLS")]).toEqual([
    [1, 1],
    [0, 0],
  ]);
  expect(heights.at(-1)).toBeLessThan(-0.5);
  expectClose(
    valuesOf(output, "IntegrationTime"),
    heights.map((z) => z / 2),
  );
  expectClose(valuesOf(output, "Rotation"), heights);
  expectClose(
    valuesOf(output, "Normals"),
    heights.map((z) => [Math.cos(z), Math.sin(z), 0]),
  );
});

test("says why each line ends", () => {
  const beyond = (speed) => withFields(VOLUMES.image(8), { v: (_x, y) => [0, y < 0.4 ? 1 : speed, 0] });
  expect([1, Number.NaN, 0].flatMap((speed) => reasons(trace(beyond(speed))))).toEqual([1, 3, 6]);
  const cut = trace(withFields(VOLUMES.image(2), { v }), { maximumSteps: 3 });
  expect([reasons(cut), cut.points.tuples]).toEqual([[5], 4]);
});

test("a seed outside, or an empty grid, gives no line", () => {
  expect(trace(withFields(VOLUMES.image(2), { v }), { seedType: from([3, 0, 0]) }).points.tuples).toBe(0);
  expect(trace(EMPTY_UNSTRUCTURED).points.tuples).toBe(0);
});

test("follows cell vectors, and the finest level of AMR", () => {
  const coarse = image({
    dimensions: [4, 2, 2],
    cellData: { v: { values: [1, 0, 0, 0, 0, 0, 1, 0, 0], components: 3 } },
  });
  const fast = { values: Array(8).fill([4, 0, 0]).flat(), components: 3 };
  const fine = image({
    dimensions: [3, 3, 3],
    origin: [1, 0, 0],
    spacing: [0.5, 0.5, 0.5],
    cellData: { v: fast },
  });
  const output = trace(overlappingAmr([[coarse], [fine]]), {
    seedType: from([0.1, 0.3, 0.3]),
    maximumStreamlineLength: 2.8,
    maximumStepLength: 0.2,
  });
  expectClose(
    valuesOf(output, "v"),
    pointList(output).map(([x]) => [x > 1 && x < 2 ? 4 : 1, 0, 0]),
  );
  expectClose(pointList(output).at(-1), [2.9, 0.3, 0.3]);
});

test("a surface streamline stays on a cylinder, and ends at its rim", () => {
  const tube = moved(image({ dimensions: [41, 6, 1] }), (i, j) => [
    Math.cos((i * Math.PI) / 20),
    Math.sin((i * Math.PI) / 20),
    j / 5,
  ]);
  const grid = withFields(tube, { v: (x, y) => [x - y, x + y, 0.1] });
  const output = trace(grid, {
    seedType: from([1, 0, 0]),
    surfaceStreamlines: true,
    maximumStreamlineLength: 20,
  });
  const points = pointList(output);
  expectClose(
    points.map(([x, y]) => Math.hypot(x, y)),
    points.map(() => 1),
    0.004,
  );
  expectClose(points.at(-1)[2], 1, 0.02);
  expect(reasons(output)).toEqual([1]);
});

test("lines are whole and the same, however the grid is divided among blocks or ranks", () => {
  const grid = withFields(VOLUMES.hexahedra(3), { v: (x, y, z) => [0.1 * x * y, -z, y], f: (x) => x * x });
  const properties = {
    seedType: { type: "Line", point1: [0, 0.5, 0], point2: [0.2, 0.7, 0], resolution: 1 },
    integratorType: "Runge-Kutta 4",
    initialStepLength: 0.4,
  };
  const linesOf = (output) => {
    const columns = ["f", "IntegrationTime", "Rotation"].map((name) => valuesOf(output, name));
    return cellList(output).flatMap(({ ids }) =>
      ids.map((id) => [...pointList(output)[id], ...columns.map((values) => values[id])]),
    );
  };
  const whole = linesOf(trace(grid, properties));
  expect(whole.length).toBeGreaterThan(12);
  const blocks = multiBlock([1, 2, 3].map((rank) => pieceOf(grid, { rank, size: 4 })));
  expectClose(linesOf(trace(blocks, properties)), whole);
  const pieces = [0, 1, 2].map((rank) => pieceOf(grid, { rank, size: 3 }));
  expectClose(
    onRanks(3, (communicator) => trace(pieces[communicator.rank], properties, { communicator })).flatMap(
      linesOf,
    ),
    whole,
  );
});

test("refuses step lengths that contradict each other", () => {
  expect(() => StreamTracer("input", { minimumStepLength: 2 })).toThrow("no step to take");
});
