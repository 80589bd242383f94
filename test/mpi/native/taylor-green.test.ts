// The Fortran example with no wave along z, whose exact solution is u = sin x cos y exp(-2 nu t).
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { cellList, pointList } from "../../support/grids.ts";
import { scratch } from "../../support/scratch.ts";
import { mpirun } from "../launch.ts";
import { arraysOf, built } from "./run.ts";

const [POINTS, LAST_STEP] = [16, 40];
const DT = (0.75 * 2 * Math.PI) / POINTS / 5;
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** Runs jobs of some ranks up to some step, one after another in one folder. */
function simulate(...jobs) {
  const cwd = scratch();
  for (const [ranks, lastStep] of jobs) {
    const words = [
      built("examples/taylor-green"),
      built("sources/taylor-green.json"),
      `${lastStep}`,
      `${POINTS}`,
      "0",
    ];
    expect(mpirun(ranks, words, { cwd, env: { ASAN_OPTIONS: "detect_leaks=0" } })).toMatchObject({
      status: 0,
      stderr: "",
    });
  }
  const folder = join(cwd, "results/taylor-green");
  const read = (name, extension) =>
    readDataFile(join(folder, `${name}.${jobs.at(-1)[0] > 1 ? "p" : ""}${extension}`));
  const [grid, lines] = [read("means", "vti"), read("paths", "vtp")];
  const [points, { InjectedPointId: seeds }] = [pointList(lines), arraysOf(lines.pointData)];
  const cells = cellList(lines).sort((a, b) => seeds[a.ids[0]] - seeds[b.ids[0]]);
  return {
    folder,
    grid,
    means: arraysOf(grid.pointData),
    paths: cells.map(({ ids }) => ids.map((id) => points[id])),
  };
}

test("the Taylor-Green example has the exact means and paths, and the same after a restart on other ranks", () => {
  const whole = simulate([1, LAST_STEP]);
  const decay = Array.from({ length: LAST_STEP + 1 }, (_, step) => Math.exp(-0.02 * step * DT));
  const shape = pointList(whole.grid).flatMap(([x, y]) => [
    Math.sin(x) * Math.cos(y),
    -Math.cos(x) * Math.sin(y),
    0,
  ]);
  const rms = Math.sqrt(mean(decay.map((value) => (value - mean(decay)) ** 2)));
  const { velocity_average: average, velocity_stddev: deviation } = whole.means;
  expect(largest(shape.map((value, at) => average[at] - mean(decay) * value))).toBeLessThan(2e-3);
  expect(largest(shape.map((value, at) => deviation[at] - rms * Math.abs(value)))).toBeLessThan(0.25 * rms);

  // A particle stays on its streamline, and goes round.
  expect(whole.paths.map((path) => path.length)).toEqual(Array(12).fill(LAST_STEP + 1));
  for (const path of whole.paths) {
    const stream = path.map(([x, y]) => Math.sin(x) * Math.sin(y));
    expect(largest(stream.map((value) => value - stream[0]))).toBeLessThan(0.01);
  }
  const [x, y] = whole.paths
    .at(-1)
    .at(-1)
    .map((value) => value - Math.PI / 2);
  const turn = Math.atan2(y, x) - Math.atan2(1.5 - Math.PI / 2, 1.4 - Math.PI / 2);
  expect(turn / (LAST_STEP * DT * mean(decay))).toBeCloseTo(1, 1);

  const broken = simulate([3, 25], [2, LAST_STEP]);
  for (const [name, values] of Object.entries(whole.means))
    expect(largest(values.map((value, at) => value - broken.means[name][at])), name).toBeLessThan(1e-12);
  const positions = broken.paths.flat(2);
  expect(largest(whole.paths.flat(2).map((value, at) => value - positions[at]))).toBeLessThan(1e-12);
  expect(readdirSync(broken.folder).filter((name) => name.includes("flow"))).toEqual(["flow.vtkhdf"]);
  expect(readFileSync(join(broken.folder, "flow.vtkhdf")).length).toBeGreaterThan(
    3 * 4 * 8 * (POINTS + 1) ** 3,
  );
});
