import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { dataArray } from "../../core/data/array.ts";
import { withPointData } from "../../core/data/attributes.ts";
import { image, table } from "../../core/data/grids.ts";
import { isCatalyzeError } from "../../core/diagnostics/problem.ts";
import { readHdfSteps } from "../../core/io/hdf-reader/read-hdf.ts";
import { HDFWriter } from "../../core/io/hdf-writer/index.ts";
import { shareOf } from "../../core/kernels/pieces/share.ts";
import { Processor } from "../../core/processor.ts";
import { projectRoot } from "../support/catalyze.ts";
import { seededRandom } from "../support/geometry.ts";
import { expectRestarts, expectRun, readStep } from "../support/hdf-cuts.ts";
import { cellsIn, RUNS, writeStep } from "../support/hdf-series.ts";
import { onRanks } from "../support/ranks.ts";
import { scratch } from "../support/scratch.ts";

const KINDS = Object.keys(RUNS);

function writeWith(options, properties, step, data) {
  const processor = new Processor({ strict: true, ...options });
  processor.addPipeline([HDFWriter("input", { fileName: "flow", ...properties })]);
  processor.process({ step, time: step }, { input: () => data });
}

test.each(KINDS)("%s: written on 2, 1 and 3 ranks, it is read whole and in shares", (name) => {
  const folder = scratch();
  const [{ file }] = [2, 1, 3, 2].map((ranks, step) =>
    writeStep(folder, "flow", step, RUNS[name](step), ranks),
  );
  expect(expectRun(file, RUNS[name])).toBe(4);
  for (const size of [2, 5]) {
    const shares = Array.from({ length: size }, (_, rank) => readStep(file, 1, { rank, size }));
    expect(shares.flatMap(cellsIn).sort()).toEqual(cellsIn(RUNS[name](1)));
  }
});

test.each(KINDS)("%s: a kill leaves the finished steps, and a restart completes the run", (name) => {
  expectRestarts(name, 1 + KINDS.indexOf(name), 3);
});

test.each([0, 1])(
  "at compression level %i, a run that goes back at random has just the steps that it kept",
  (compressionLevel) => {
    const random = seededRandom(7 + compressionLevel);
    const outputDirectory = scratch();
    const kept = [];
    for (let turn = 0; turn < 60; turn++) {
      if (turn > 0 && random() < 0.2) kept.length = 1 + Math.floor(random() * kept.length);
      // The first step makes the chunks small, so that the index grows three levels deep.
      const length = turn === 0 ? 3 : 1 + Math.floor(random() ** 3 * 200_000);
      const values = Float64Array.from({ length }, turn % 3 ? (_, at) => turn + at : random);
      writeWith({ outputDirectory }, { compressionLevel }, kept.push(values) - 1, table({ values }));
      for (const step of turn % 10 === 9 ? kept.keys() : [kept.length - 1]) {
        const [read] = readStep(join(outputDirectory, "flow.vtkhdf"), step).rowData[0].buffers;
        expect(
          Buffer.from(read.buffer).equals(Buffer.from(kept[step].buffer)),
          `turn ${turn}, step ${step}`,
        ).toBe(true);
      }
    }
  },
);

test.each([
  [[130, 127, 131], 1],
  [[1100, 1009, 2], 0],
])(
  "an image of %j points reaches the first rank in turns of at most 13 MB",
  (dimensions, compressionLevel) => {
    const values = Float64Array.from({ length: dimensions.reduce((a, b) => a * b) }, (_, at) => at);
    const whole = withPointData(image({ dimensions }), dataArray("f", values));
    const pieces = [0, 1, 2, 3, 4, 5].map((rank) => ({ ...shareOf(whole, rank, 6), wholeExtent: undefined }));
    const outputDirectory = scratch();
    const turns = new Set();
    onRanks(6, (ranks) => {
      function exchange(outgoing) {
        const received = ranks.exchange(outgoing);
        if (ranks.rank === 0) turns.add([...received.values()].reduce((sum, { length }) => sum + length, 0));
        return received;
      }
      writeWith(
        { outputDirectory, communicator: { ...ranks, exchange } },
        { compressionLevel },
        0,
        pieces[ranks.rank],
      );
    });
    expect(Math.max(...turns)).toBeGreaterThan(1e6);
    expect(Math.max(...turns)).toBeLessThan(13e6);
    const [read] = readStep(join(outputDirectory, "flow.vtkhdf"), 0).pointData[0].buffers;
    expect(Buffer.from(read.buffer).equals(Buffer.from(values.buffer))).toBe(true);
  },
);

test("a damaged file is read, or gets an error that names it", () => {
  const random = seededRandom(3);
  const folder = scratch();
  const name = "mesh that gains and loses polyhedra";
  const [{ file }] = [0, 1].map((step) => writeStep(folder, "flow", step, RUNS[name](step)));
  const whole = readFileSync(file);
  const used = [...whole.keys()].filter((at) => whole[at] !== 0);
  let refused = 0;
  for (let trial = 0; trial < 20; trial++) {
    const bytes = Buffer.from(whole);
    for (let flips = 0; flips < 4; flips++) bytes[used[Math.floor(random() * used.length)]] = 256 * random();
    const damaged = join(folder, `damaged${trial}.vtkhdf`);
    writeFileSync(damaged, bytes);
    try {
      readStep(damaged, 1);
    } catch (error) {
      expect([isCatalyzeError(error), error.details?.place?.file], error.stack).toEqual([true, damaged]);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(5);
});

const SIMULATION = `
const { Processor, HDFWriter, table } = await import(${JSON.stringify(pathToFileURL(`${projectRoot}dist/index.mjs`))});
const processor = new Processor({ strict: true });
processor.addPipeline(HDFWriter("input", { fileName: "flow" }));
for (let step = Number(process.argv[1]); ; step++) {
  processor.process({ step, time: step }, () => table({ values: new Float64Array(100_000).fill(step) }));
  (await import("node:fs")).writeSync(1, step + " ");
}`;

test("a process that gets SIGKILL again and again, or meets the limit on a file's size, loses no finished step", async () => {
  const random = seededRandom(5);
  const cwd = scratch();
  const file = join(cwd, "flow.vtkhdf");
  let next = 0;
  for (const isKilled of [false, true, true, true]) {
    const script = `${isKilled ? "" : "trap '' XFSZ; ulimit -f 8000; "}exec "$@"`;
    const words = ["-c", script, "sh", process.execPath, "--input-type=module", "-e", SIMULATION, `${next}`];
    const child = spawn("sh", words, { cwd, timeout: 60_000 });
    let printed = "";
    child.stdout.on("data", (text) => {
      if (isKilled && !printed) setTimeout(() => child.kill("SIGKILL"), 30 * random());
      printed += text;
    });
    expect(await once(child, "close")).toEqual(isKilled ? [null, "SIGKILL"] : [1, null]);
    const finished = Number(printed.trim().split(" ").at(-1)) + 1;
    const steps = readHdfSteps(file);
    expect([finished, finished + 1]).toContain(steps.length);
    for (const step of steps.keys())
      expect(new Set(readStep(file, step).rowData[0].buffers[0])).toEqual(new Set([step]));
    next = finished - 1;
  }
});
