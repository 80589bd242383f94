// Nodes over time on 1, 2 and 3 ranks, with and without restarts, each of which divides the grid anew.
import { expect, test } from "vitest";
import { leavesOf } from "../../core/data/composite.ts";
import { image, TemporalStatistics } from "../../core/index.ts";
import { cellList, pointList } from "../support/grids.ts";
import { follow, inVortex, range } from "../support/over-time.ts";
import { runPlans } from "../support/over-time-jobs.ts";
import { HISTORIES, LAST_STEP, SEEDS, timeAt } from "../support/over-time-runs.ts";
import { valuesOf } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";

const plansOf = (plan, seed) => HISTORIES.map((history, at) => ({ ...plan, history, seed: seed + at }));
const seedAt = (id) =>
  SEEDS.point1.map((start, axis) => start + ((SEEDS.point2[axis] - start) * id) / SEEDS.resolution);

/** Each cell's points, with what tells them apart, in an order that does not depend on the ranks. */
function cellsOf(outputs, type) {
  const cells = outputs.flatMap((output) => {
    const points = pointList(output);
    const [ids, seeds, births, p] = ["ParticleId", "InjectedPointId", "InjectionStepId", "p"].map((name) =>
      valuesOf(output, name),
    );
    const steps =
      type === "ParticlePath" ? valuesOf(output, "SimulationTimeStep") : points.map(() => LAST_STEP);
    return cellList(output).map((cell) =>
      cell.ids.map((at) => ({
        id: Number(ids[at]),
        seed: seeds[at],
        birth: births[at],
        step: steps[at],
        numbers: [...points[at], p[at]],
      })),
    );
  });
  return cells.sort((a, b) => a[0].id - b[0].id);
}

test.each([
  ["ParticlePath", "image", { forceReinjectionEveryNSteps: 3 }, 15, 5 * (9 + 6 + 3)],
  ["ParticlePath", "tetrahedra", { maximumNumberOfPoints: 20 }, 5, 5 * 3],
  ["ParticleTracer", "rectilinear", { forceReinjectionEveryNSteps: 1, maximumNumberOfParticles: 22 }, 22, 22],
  ["StreakLine", "hexahedra", {}, 5, 5 * 9],
])(
  "%s on %s with %j follows the exact flow, and is the same however it is run",
  async (type, kind, settings, lines, points) => {
    const plans = plansOf({ type, kind, settings: { ...settings, maximumStepLength: 0.05 } }, points);
    const [alone, ...others] = (await runPlans(plans, scratch())).map((outputs) => cellsOf(outputs, type));
    expect([alone.length, alone.flat().length]).toEqual([lines, points]);
    for (const { seed, birth, step, numbers } of alone.flat()) {
      const exact = inVortex(seedAt(seed), timeAt(birth), timeAt(step));
      expect(Math.hypot(...exact.map((value, axis) => value - numbers[axis]))).toBeLessThan(2e-5);
    }
    const nearly = alone.map((cell) =>
      cell.map((point) => ({ ...point, numbers: point.numbers.map((value) => expect.closeTo(value, 10)) })),
    );
    for (const [at, cells] of others.entries())
      expect(cells, `on ${HISTORIES[at + 1]} ranks`).toEqual(nearly);
  },
);

const PROBES = {
  type: "ProbePoints",
  settings: {
    points: [
      [0.1, 0.2, 0.3],
      [-0.8, -0.6, 0.7],
    ],
    names: ["a", "b"],
  },
};
const PROFILE = { type: "AverageProfile", settings: { binning: "Layers" } };

test.each([
  ["PlotDataOverTime", "image", {}],
  ["PlotDataOverTime", "tetrahedra", { fieldAssociation: "Cells" }],
  ["PlotDataOverTime", "hexahedra", { onlyReportSelectionStatistics: false }, PROBES],
  ["PlotDataOverTime", "image", { onlyReportSelectionStatistics: false }],
  ["TemporalStatistics", "rectilinear", {}, PROFILE],
])("%s on %s with %j gives the same tables however it is run", async (type, kind, settings, before) => {
  const tablesOf = ([first]) =>
    leavesOf(first).map((table) =>
      Object.fromEntries(table.rowData.map(({ name }) => [name, valuesOf(table, name, "ROWS")])),
    );
  const [alone, ...others] = (
    await runPlans(plansOf({ type, kind, settings, before }, kind.length), scratch())
  ).map(tablesOf);
  expect(alone[0].Time ?? alone[0].Distance_average).toHaveLength(
    type === "PlotDataOverTime" ? LAST_STEP + 1 : 5,
  );
  const nearly = alone.map((table) =>
    Object.fromEntries(
      Object.entries(table).map(([name, values]) => [name, values.map((value) => expect.closeTo(value, 8))]),
    ),
  );
  for (const [at, tables] of others.entries())
    expect(tables, `on ${HISTORIES[at + 1]} ranks`).toEqual(nearly);
});

test("statistics of single-precision values stay exact over 100,000 steps", () => {
  const p = new Float32Array(1);
  const grid = image({ dimensions: [1], pointData: { p } });
  const gridAt = (step) => {
    p[0] = 101_325 + (step % 2 ? 0.125 : -0.125);
    return grid;
  };
  const [output] = follow(TemporalStatistics("input"), range(1, 100_000), gridAt, {
    outputDirectory: scratch(),
  });
  expect([valuesOf(output, "p_average"), valuesOf(output, "p_stddev")]).toEqual([[101_325], [0.125]]);
});
