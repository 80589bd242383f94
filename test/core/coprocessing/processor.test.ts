import { join } from "node:path";
import { expect, test } from "vitest";
import { defineFilter, defineGlobalFilter, defineWriter } from "../../../core/authoring.ts";
import { Contour, DataDescription, image, Processor } from "../../../core/index.ts";
import { lineOf, POINTS, probes } from "../../support/probes.ts";
import { onRanks } from "../../support/ranks.ts";
import { scratch } from "../../support/scratch.ts";

function simulate(processor, steps, grid = lineOf, time = (step) => step) {
  for (let step = 0; step < steps; step++) processor.process({ step, time: time(step) }, () => grid(step));
}

function stepsWritten(schedule, time) {
  const { log, Note } = probes();
  const processor = new Processor({ strict: true });
  processor.addPipeline(Note("input", schedule));
  simulate(processor, 11, lineOf, time);
  return log.written.map(([step]) => step);
}

test.each([
  [{ frequency: 4 }, [0, 4, 8]],
  [{ frequency: 3, startStep: 2, endStep: 8 }, [2, 5, 8]],
  [{ timeInterval: 0.3 }, [0, 3, 6, 9]],
  [{ timeInterval: 0.25, startTime: 0.4 }, [4, 7, 9]],
  [{ startTime: 0.8, endTime: 1 }, [8, 9, 10]],
  [{ when: "max(f) > 8" }, [9, 10]],
  [{ when: "mean(f) == 2 or (time > 0.55 and step < 8)", frequency: 2 }, [2, 6]],
])("the schedule %j writes steps %j, although the time is a sum of rounded tenths", (schedule, steps) => {
  const summed = (step) =>
    Array(step)
      .fill(0.1)
      .reduce((time, tenth) => time + tenth, 0);
  expect(stepsWritten(schedule, summed)).toEqual(steps);
});

test("the grid is built, and filters run, only when an output is due and its condition holds", () => {
  const { log, Increment, Note } = probes();
  const processor = new Processor({ strict: true });
  processor.addPipeline(Note(Increment("input"), { frequency: 2, when: "min(f) >= 4" }));
  const built = [];
  simulate(processor, 6, (step) => lineOf(built.push(step) && step));
  expect([built, log.ran, log.written]).toEqual([[0, 2, 4], [4], [[4, 5]]]);
});

test("a condition can look at a node, which then runs once", () => {
  const { log, Increment, Note } = probes();
  const processor = new Processor({ strict: true });
  const plusOne = Increment("input");
  processor.addPipeline(Note(plusOne, { when: "max(f) == 2", whenInput: plusOne }));
  simulate(processor, 3);
  expect([log.ran, log.written]).toEqual([[0, 1, 2], [[1, 2]]]);
});

test("declaring an unknown input static gives one warning, with the nearest name", () => {
  const warnings = [];
  const processor = new Processor({ onWarning: ({ message }) => warnings.push(message) });
  processor.addPipeline(probes().Note("input"));
  processor.declareStatic("geometry", "inptu");
  simulate(processor, 3);
  expect(warnings).toEqual([
    'declareStatic has no effect: There is no input "inptu".\n  Did you mean "input"? The inputs are "input".',
  ]);
});

test("forced output overrides schedule and condition, and is reset by the step", () => {
  const { log, Note } = probes();
  const processor = new Processor({ strict: true });
  processor.addPipeline(Note("input", { frequency: 100, when: "max(f) < 0" }));
  const description = new DataDescription();
  description.setTimeData(0.5, 7);
  expect(processor.requestDataDescription(description)).toBe(false);
  description.forceOutput = true;
  expect(processor.requestDataDescription(description)).toBe(true);
  description.input().setGrid(lineOf(3));
  expect(processor.coProcess(description)).toBe(true);
  expect([log.written, description.forceOutput]).toEqual([[[7, 3]], false]);
});

test("a request names only the inputs and fields that this step's outputs need", () => {
  const { Note } = probes();
  const Keep = defineFilter({
    name: "Keep",
    memory: "negligible",
    properties: {},
    carries: () => ["speed"],
    execute: (input) => input,
  });
  const processor = new Processor();
  const surface = Contour("fluid", { contourBy: "pressure", isosurfaces: 1 });
  processor.addPipeline([Note(Keep(surface), { when: "max(heat) > 0" }), Note("solid", { frequency: 2 })]);
  const description = new DataDescription(["fluid", "solid"]);
  const needs = (step) => {
    description.setTimeData(0, step);
    processor.requestDataDescription(description);
    return description.inputs.map((input) =>
      ["pressure", "speed", "heat", "other"].filter((name) => input.needsField(name)),
    );
  };
  expect(needs(2)).toEqual([
    ["pressure", "speed", "heat"],
    ["pressure", "speed", "heat", "other"],
  ]);
  expect(needs(3)).toEqual([["pressure", "speed", "heat"], []]);
  expect(description.input("solid").needed).toBe(false);
});

test("results follow arrays that the simulation overwrites in place", () => {
  const { log, Increment, Note } = probes();
  const processor = new Processor({ strict: true });
  processor.addPipeline(Note(Increment("input")));
  const f = new Float64Array(POINTS);
  const grid = image({ dimensions: [POINTS], pointData: { f } });
  simulate(processor, 3, (step) => f.fill(10 * step) && grid);
  expect(log.written).toEqual([
    [0, 1],
    [1, 11],
    [2, 21],
  ]);
});

test("a static input is asked for once, and its branch runs again only after it is declared anew", () => {
  const { log, Increment, Note } = probes();
  const processor = new Processor({ strict: true });
  processor.addPipeline([Note(Increment("wall")), Note(Increment("flow"))]);
  for (let step = 0; step < 4; step++) {
    if (step % 3 === 0) processor.declareStatic("all", "wall");
    processor.process({ step }, { wall: () => lineOf(100 + step), flow: () => lineOf(step) });
  }
  expect(log.written.map(([, value]) => value)).toEqual([101, 1, 101, 2, 101, 3, 104, 4]);
  expect(log.ran).toEqual([0, 0, 1, 2, 3, 3]);
});

test("a long run cycles through the same few buffers, and a shared node runs once a step", () => {
  const { log, Increment, Note } = probes();
  const processor = new Processor({ strict: true });
  const shared = Increment("input");
  processor.addPipeline([Note(Increment(Increment(shared))), Note(shared)]);
  const grid = lineOf(0);
  simulate(processor, 10_000, () => grid);
  expect(log.ran.length).toBe(30_000);
  expect(new Set(log.written.map(([, value]) => value))).toEqual(new Set([3, 1]));
  expect(new Set(log.buffers).size).toBe(3);
});

test("data that a script has seen is never reused", () => {
  const { Increment } = probes();
  const processor = new Processor({ strict: true });
  const seen = [];
  processor.addPipeline({
    coProcess: (_, context) => void seen.push(context.data(Increment(Increment("input")))),
  });
  simulate(processor, 3);
  expect(seen.map((data) => data.pointData[0].buffers[0][0])).toEqual([2, 3, 4]);
});

test("a failure is reported once, with node and step, and the other outputs and the run go on", () => {
  const { log, Increment, Note } = probes();
  const errors = [];
  const processor = new Processor({ onError: (error) => errors.push(error.message) });
  const broken = Increment("input", { array: "g" });
  processor.addPipeline([Note(broken, { startStep: 1 }), Note(broken, { startStep: 1 }), Note("input")]);
  const outcomes = [0, 1, 2].map((step) => processor.process({ step }, () => lineOf(step)));
  expect(outcomes).toEqual([true, false, false]);
  expect(errors).toEqual([expect.stringMatching(/^Increment failed at step 1: There is no array "g"/)]);
  expect(log.written.length).toBe(3);
});

test("a field of the wrong length is named, and strict mode throws", () => {
  const processor = new Processor({ strict: true });
  processor.addPipeline(probes().Note("input"));
  expect(() =>
    simulate(processor, 1, () => image({ dimensions: [2], pointData: { v: new Float32Array(6) } })),
  ).toThrow(
    'Input "input" at step 0: The point array "v" has 6 tuples, but there are 2 points.\n  If it has 3 components',
  );
});

test("a grid that one rank cannot build is a failure on all ranks, and the run goes on", () => {
  const results = onRanks(2, (communicator) => {
    const messages = [];
    const processor = new Processor({ communicator, onError: ({ message }) => messages.push(message) });
    processor.addPipeline(probes().Note("input"));
    const succeeded = [0, 1].map((step) => {
      const values = new Float32Array(step === 0 && communicator.rank === 1 ? 5 : 6);
      return processor.process({ step }, () =>
        image({ dimensions: [2], pointData: { v: { values, components: 3 } } }),
      );
    });
    return [succeeded, messages];
  });
  const expected = [[false, true], [expect.stringMatching(/at step 0: .*"v" has 5 values/)]];
  expect(results).toEqual([expected, expected]);
});

test("an input that the simulation lacks is reported on the first step, long before its output is due", () => {
  const errors = [];
  const processor = new Processor({ onError: (error) => errors.push(error.message) });
  processor.addPipeline(probes().Note("imput", { startStep: 5000 }));
  simulate(processor, 1);
  expect(errors).toEqual([
    expect.stringMatching(/"imput" is neither a node nor an input.*\n {2}Did you mean "input"/),
  ]);
});

test("a removed pipeline is finalized and runs no more", () => {
  const calls = [];
  const script = (name) => ({
    coProcess: () => void calls.push(name),
    finalize: () => void calls.push(`end ${name}`),
  });
  const processor = new Processor();
  const first = processor.addPipeline(script("a"));
  processor.addPipeline(script("b"));
  simulate(processor, 1);
  processor.removePipeline(first);
  simulate(processor, 1);
  processor.finalize();
  simulate(processor, 1);
  expect(calls).toEqual(["a", "b", "end a", "b", "end b"]);
});

test("a script chooses its steps and fields, and can ask for bounds and ranges", () => {
  const seen = [];
  const processor = new Processor({ strict: true });
  const script = {
    requestDataDescription(description, { every }) {
      description.input().request(["v"]);
      return description.step % every === 1;
    },
    coProcess({ userData }, { bounds, range }) {
      seen.push(userData, bounds("input"), range("input", "v"), range("input", "v", 0));
    },
  };
  processor.addPipeline(script, { parameters: { every: 2 } });
  for (const step of [0, 1]) {
    processor.process({ step, userData: "note" }, (input) => {
      seen.push(input.fields);
      const v = { values: [3, 4, Number.NaN, 0, -6, 8], components: 2 };
      return image({ dimensions: [3], origin: [1, 2, 3], pointData: { v } });
    });
  }
  expect(seen).toEqual([["v"], "note", [1, 3, 2, 2, 3, 3], [5, 10], [-6, 3]]);
});

test("when one rank fails between collectives, all leave the step with its message, and go on", () => {
  const Fragile = defineGlobalFilter({
    name: "Fragile",
    memory: "negligible",
    properties: {},
    execute(input, _, { communicator, rank, step }) {
      if (rank === 1 && step === 0) throw new Error("No room.");
      communicator.allReduce([1], "sum");
      return input;
    },
  });
  const Nowhere = defineWriter({ name: "Nowhere", properties: {}, execute() {} });
  const outcomes = onRanks(3, (communicator) => {
    const errors = [];
    const processor = new Processor({ communicator, onError: (error) => errors.push(error.message) });
    processor.addPipeline(Nowhere(Fragile("input")));
    return [errors, ...[0, 1].map((step) => processor.process({ step }, () => lineOf(0)))];
  });
  expect(outcomes).toEqual(Array(3).fill([["Fragile failed at step 0: No room. (on rank 1)"], false, true]));
});

test("an option that would be ignored is refused with the nearest name, also on an idle step", async () => {
  const { Note } = probes();
  const processor = new Processor();
  expect(() => new Processor({ outputdirectory: "a" })).toThrow(/Did you mean "outputDirectory"/);
  expect(() => new Processor({ live: { Wait: 5 } })).toThrow(/no option "Wait".*Did you mean "wait"/s);
  expect(() => processor.addPipeline(Note("input"), { level: 1 })).toThrow(
    /"level".*The choices are "parameters"/s,
  );
  expect(() => processor.process({ step: 1, force: true }, lineOf)).toThrow(/Did you mean "forceOutput"/);
  const script = join(scratch({ "script.mjs": "export function coProcess() {}" }), "script.mjs");
  await expect(processor.addScript(script, { parameter: {} })).rejects.toThrow(/Did you mean "parameters"/);
  expect(processor.requestDataDescription(new DataDescription())).toBe(false);
});
