// Stops HDFWriter at seeded places among its writes, as a kill or a full disk would.
import fs from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { readHdf, readHdfSteps, readHdfTimes } from "../../core/io/hdf-reader/read-hdf.ts";
import { WHOLE } from "../../core/io/reading.ts";
import { seededRandom } from "./geometry.ts";
import { cellsIn, RUNS, timeOf, writeStep } from "./hdf-series.ts";
import { scratch } from "./scratch.ts";

/** The system writes a file's first sector whole or not at all. */
const SECTOR = 512;

/** Runs `work`, and calls `cut` before each call that changes a file and in the middle of each write. */
export function withCuts(random, cut, work) {
  const real = { writeSync: fs.writeSync, renameSync: fs.renameSync, ftruncateSync: fs.ftruncateSync };
  const spies = Object.entries(real).map(([name, call]) =>
    vi.spyOn(fs, name).mockImplementation((...given) => {
      cut();
      const [descriptor, bytes, start, length, position] = given;
      if (name === "writeSync" && position + length > SECTOR) {
        call(descriptor, bytes, start, Math.floor(random() * length), position);
        cut();
      }
      return call(...given);
    }),
  );
  try {
    return work();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/**
 * Writes a run that goes back twice, as restarts do, and saves `count` states that a kill could leave of its folder.
 * Each comes with the numbers of steps that its file may then have.
 */
export function killedRuns(name, seed, count) {
  const random = seededRandom(seed);
  const [folder, saved] = [scratch(), scratch()];
  const properties = { compressionLevel: seed % 2 };
  const states = [];
  let [finished, cuts] = [0, 0];
  for (const step of [0, 1, 2, 3, 4, 2, 3, 1, 2]) {
    // Each cut is equally likely to be among those that are kept.
    function cut() {
      const place = cuts++ < count ? states.length : Math.floor(random() * cuts);
      if (place >= count) return;
      const copy = join(saved, `${place}`);
      fs.rmSync(copy, { recursive: true, force: true });
      fs.mkdirSync(copy);
      for (const file of fs.readdirSync(folder)) fs.copyFileSync(join(folder, file), join(copy, file));
      states[place] = {
        folder: copy,
        file: join(copy, "flow.vtkhdf"),
        counts: [finished, step, step + 1],
        properties,
      };
    }
    withCuts(random, cut, () => writeStep(folder, "flow", step, RUNS[name](step), 1, properties));
    finished = step + 1;
  }
  return states;
}

export function readStep(file, index, share = WHOLE) {
  return readHdf(file, {
    timeIndex: index,
    share,
    joinsSeams: false,
    warn: (_, warning) => expect.fail(warning().message),
  });
}

/** Holds that a file has the first steps of a run and nothing else, and returns how many. */
export function expectRun(file, dataAt) {
  if (!fs.existsSync(file)) return 0;
  const steps = [...readHdfTimes(file).keys()];
  expect(readHdfTimes(file)).toEqual(steps.map(timeOf));
  expect(readHdfSteps(file)).toEqual(steps);
  for (const step of steps)
    expect(cellsIn(readStep(file, step)), `step ${step}`).toEqual(cellsIn(dataAt(step)));
  return steps.length;
}

/** Each state has its finished steps, and a restart from any of them, on any number of ranks, completes the run. */
export function expectRestarts(name, seed, count) {
  const random = seededRandom(seed + 1000);
  for (const { folder, file, counts, properties } of killedRuns(name, seed, count)) {
    const found = expectRun(file, RUNS[name]);
    expect(counts).toContain(found);
    const [first, ranks] = [Math.floor(random() * (found + 1)), 1 + Math.floor(random() * 2)];
    for (let step = first; step <= found; step++)
      writeStep(folder, "flow", step, RUNS[name](step), ranks, properties);
    expect(expectRun(file, RUNS[name])).toBe(found + 1);
    expect(fs.readdirSync(folder)).toEqual(["flow.vtkhdf"]);
  }
}
