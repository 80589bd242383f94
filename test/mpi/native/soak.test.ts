import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openSeries } from "../../../cli/replay/series.ts";
import { leavesOf } from "../../../core/data/composite.ts";
import { arraysOf, PYTHON, simulate, source } from "./run.ts";

const STEPS = 40;
const SEEDS = (process.env.SOAK_SEEDS ?? "1 2").split(" ").map(Number);
const nodes = {
  grids: { type: "XMLWriter", input: "input", fileName: "grid_%t" },
  one: { type: "HDFWriter", input: "input", fileName: "all" },
  probe: { type: "PlotOverLine", input: "input", point1: [1, 1, 0], point2: [1, 1, 24], resolution: 3 },
  log: { type: "CSVWriter", input: "probe", fileName: "log" },
  statistics: { type: "TemporalStatistics", input: "input" },
  peaks: { type: "XMLWriter", input: "statistics", fileName: "peak_%t", frequency: 3 },
};

/** The step of each entry of a series, whose every value of `name` must be that step. */
function stepsIn(file, name) {
  return openSeries([file]).map(({ time, read }) => {
    const values = leavesOf(read()).flatMap((leaf) => arraysOf(leaf.pointData)[name]);
    const step = Math.round(10 * time);
    expect([new Set(values), values.length >= 16 * 16 * 25], `${file} at ${step}`).toEqual([
      new Set([step]),
      true,
    ]);
    return step;
  });
}

test.each(SEEDS)(
  "through kills, stops, hangs and a full disk, the solver finishes and its output is whole: %i",
  (seed) => {
    const env = { NODE_OPTIONS: `--require ${source("failing-disk.cjs")}`, CATALYZE_THREADS: "1" };
    const words = [PYTHON, source("soak.py"), String(seed), String(STEPS)];
    const { cwd, stdout, stderr, rows } = simulate(words, {
      ranks: 3,
      env,
      files: { "pipeline.json": { nodes } },
    });
    expect(stdout).toBe("finished 0\n");
    for (const told of [/signal 9/, /time limit/, /no space/]) expect(stderr).toMatch(told);

    const log = rows("out/log.csv");
    expect(log.filter(({ TimeStep, u }) => Math.abs(u - TimeStep) > 1e-9)).toEqual([]);
    const logged = log.map(({ TimeStep }) => TimeStep).filter((_, at) => at % 4 === 0);
    expect(log.map(({ TimeStep }) => TimeStep)).toEqual(logged.flatMap((step) => [step, step, step, step]));
    const since = readdirSync(join(cwd, "out")).filter((name) => name.startsWith("since_"));
    expect(since).toEqual([]);
    const series = [
      ["grid.pvd", "u"],
      ["all.vtkhdf", "u"],
      ["peak.pvd", "u_maximum"],
    ];
    for (const listed of [logged, ...series.map(([file, name]) => stepsIn(join(cwd, "out", file), name))]) {
      expect(listed).toEqual([...new Set(listed)].sort((a, b) => a - b));
      expect([listed[0], listed.at(-1)]).toEqual([0, STEPS - 1]);
    }
  },
);
