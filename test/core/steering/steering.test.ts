import { describe, expect, test } from "vitest";
import { image, Processor } from "../../../core/index.ts";
import { onRanks } from "../../support/ranks.ts";
import { attended } from "../live/attended.ts";

/** Two unit cubes on each rank, in a row along x. "x" is that coordinate, and "u" a vector of length 5 x. */
function slab(rank = 0, change = (x) => x) {
  const x = Float64Array.from({ length: 12 }, (_, at) => change(2 * rank + (at % 3)));
  const u = { values: Float64Array.from([...x].flatMap((x) => [3 * x, -4 * x, 0])), components: 3 };
  const extent = [2 * rank, 2 * rank + 2, 0, 1, 0, 1];
  return image({ extent, pointData: { x, u }, cellData: { mass: Float64Array.of(1, 2) } });
}

function withScript(coProcess, options = {}) {
  const processor = new Processor({ strict: true, ...options });
  const dt = processor.steering.declare("dt", { default: 0.5, min: 0, max: 1 });
  processor.addPipeline({ coProcess });
  return { processor, dt, step: (step = 0) => processor.process({ step }, () => slab()) };
}

describe("a declared value", () => {
  test("is its default until a script has returned", () => {
    const seen = [];
    const { processor, dt, step } = withScript((_, { steering }) => {
      steering.set("dt", steering.get("dt") / 2);
      seen.push(steering.get("dt"));
    });
    expect(dt.value).toBe(0.5);
    step(0);
    step(1);
    expect([seen, dt.value, processor.steering.get("dt")]).toEqual([[0.5, 0.25], 0.125, 0.125]);
  });

  test("keeps nothing of a script that fails", () => {
    const script = ({ step }, { steering }) => {
      if (step > 0) return;
      steering.set("dt", 0.1);
      throw new Error("too late");
    };
    const { dt, step } = withScript(script, { strict: false, onError() {} });
    expect([step(0), step(1), dt.value]).toEqual([false, true, 0.5]);
  });

  test.each([
    ["dt", 2, '"dt" cannot be 2.\n  Give a number from 0 to 1.'],
    ["dt", Number.NaN, '"dt" cannot be NaN'],
    ["dt", "0.1", '"dt" cannot be "0.1"'],
    ["Dt", 0.1, 'no value "Dt".\n  Did you mean "dt"?'],
    ["sweeps", 1.5, "Give a whole number of at least 1."],
    ["gravity", [0, 1], "Give a list of 3 numbers."],
    ["stop", 1, "Give true or false."],
  ])("%s refuses %j", (name, value, message) => {
    const { processor, step } = withScript((_, { steering }) => steering.set(name, value));
    processor.steering.declare("sweeps", { default: 2, integer: true, min: 1 });
    processor.steering.declare("gravity", { default: [0, 0, -9.8] });
    processor.steering.declare("stop", { default: false });
    expect(step).toThrow(message);
  });

  test.each([
    ["dt", { default: 1 }, '"dt" is declared already'],
    ["", { default: 1 }, "cannot name a steerable value"],
    ["a", 1, '"a" is declared with no default'],
    ["a", { default: 3, max: 2 }, '"a" cannot be 3'],
    ["a", { default: 1, min: 2, max: 0 }, "is 2, above its max of 0"],
    ["a", { default: 1, minimum: 0 }, '"a" has no setting "minimum"'],
    ["a", { default: true, max: 1 }, "is a switch"],
    ["a", { default: new Array(65).fill(0) }, "has 65 numbers"],
  ])("cannot be declared as %j, %j", (name, steerable, message) => {
    expect(() => withScript(() => {}).processor.steering.declare(name, steerable)).toThrow(message);
  });

  test("shares no list with whoever gave it", () => {
    const given = Float64Array.of(1, 2);
    const pair = new Processor().steering.declare("pair", { default: given });
    given[0] = 9;
    expect(pair.value).toEqual([1, 2]);
    expect(() => pair.value.push(3)).toThrow(TypeError);
  });
});

test("with no solver, as in a replay, a script that steers gets one warning and runs on", () => {
  const warnings = [];
  const processor = new Processor({ strict: true, onWarning: ({ reason }) => warnings.push(reason) });
  processor.addPipeline({ coProcess: (_, { steering }) => steering.set("dt", 1) });
  for (const step of [0, 1]) expect(processor.process({ step }, () => slab())).toBe(true);
  expect(warnings).toEqual(['A script sets "dt", but the simulation has declared nothing to steer.']);
});

describe("on three ranks", () => {
  function afterStep(script) {
    return onRanks(3, (communicator) => {
      const errors = [];
      const { dt, step } = withScript(script, {
        communicator,
        strict: false,
        onError: (e) => errors.push(e.reason),
      });
      step();
      return [dt.value, ...errors];
    });
  }

  test("what one rank sets, all see after that step", () => {
    expect(afterStep((_, { rank, steering }) => rank === 2 && steering.set("dt", 0.1))).toEqual(
      Array(3).fill([0.1]),
    );
  });

  test("ranks that disagree change nothing, and all say so", () => {
    const said = expect.stringContaining('Rank 0 sets "dt" to 0, and rank 1 to 0.1');
    expect(afterStep((_, { rank, steering }) => steering.set("dt", rank / 10))).toEqual(
      Array(3).fill([0.5, said]),
    );
  });

  test("a declaration that differs fails on all", () => {
    const declare = (communicator) =>
      new Processor({ communicator }).steering.declare("dt", { default: communicator.rank });
    expect(() => onRanks(3, declare)).toThrow(/but the first declares .*"default":0.* \(on rank 1\)/);
  });
});

describe("a result", () => {
  function resultsOf(nodes, communicator = undefined, grid = slab) {
    const processor = new Processor({ strict: true, communicator });
    processor.addPipeline({ nodes });
    const fields = [];
    processor.process({ step: 4, time: 2 }, (input) => {
      fields.push(input.fields);
      return grid(communicator?.rank);
    });
    return { steering: processor.steering, fields, processor };
  }
  const reduce = (array, reduction) => ({
    type: "SteeringResult",
    input: "input",
    name: reduction,
    array,
    reduction,
  });

  test.each([1, 3])("is the same on each of %i ranks", (size) => {
    const nodes = {
      total: { type: "IntegrateVariables", input: "input" },
      back: { type: "SteeringResult", input: "total" },
      masses: { type: "SteeringResult", input: "input", array: "mass" },
      fastest: reduce("u", "Maximum"),
      sum: reduce("x", "Sum"),
    };
    const read = (communicator) => {
      const { steering } = resultsOf(nodes, communicator);
      const asked = [["total", "Volume"], ["total", "x"], ["input"], ["Maximum"], ["Sum"]];
      return asked.map(([name, array]) => steering.result(name, array).values);
    };
    const length = 2 * size;
    const expected = [
      [length],
      [length ** 2 / 2],
      Array(size).fill([1, 2]).flat(),
      [5 * length],
      [2 * length * (length + 1)],
    ];
    expect(onRanks(size, read)).toEqual(Array(size).fill(expected));
  });

  test("asks for its array alone, is missing until it has run, and tells when it was measured", () => {
    const { steering, fields, processor } = resultsOf({ low: { ...reduce("x", "Mean"), frequency: 4 } });
    processor.process({ step: 5 }, () => slab(1));
    expect(fields).toEqual([["x"]]);
    expect(steering.result("Mean")).toEqual({ name: "x", step: 4, time: 2, components: 1, values: [1] });
    expect(steering.result("other")).toBeUndefined();
    expect(() => steering.result("Mean", "X")).toThrow('has no array "X".\n  Did you mean "x"?');
  });

  test("is NaN once any value is", () => {
    const blownUp = () => slab(0, (x) => (x === 1 ? Number.NaN : x));
    const { steering } = resultsOf({ top: reduce("x", "Maximum") }, undefined, blownUp);
    expect(steering.result("Maximum").values).toEqual([Number.NaN]);
  });

  test("is refused when it is large, or names an array that is not there", () => {
    const large = () => image({ dimensions: [101, 100, 1], pointData: { p: new Float32Array(10_100) } });
    const all = { back: { type: "SteeringResult", input: "input" } };
    expect(() => resultsOf(all, undefined, large)).toThrow("has 10100 numbers, and a result may have 10000");
    expect(() => resultsOf({ back: { ...all.back, array: "masses" } })).toThrow('Did you mean "mass"?');
  });
});

test("a viewer changes a value on the same step of every rank, and is told why another is refused", () => {
  const seen = onRanks(2, (communicator) => {
    const { viewer, processor, run } = attended(undefined, { communicator });
    const dt = processor.steering.declare("dt", { default: 0.5, max: 1, description: "The time step." });
    const values = [0, 1, 2, 3].map((step) => {
      if (step === 2) viewer.say({ type: "steer", ticket: 1, name: "dt", value: 0.25 });
      if (step === 3) viewer.say({ type: "steer", ticket: 2, name: "dt", value: 7 });
      run();
      return dt.value;
    });
    return { values, verdicts: viewer.all("verdict"), steered: viewer.last("status")?.steered };
  });
  expect(seen.map(({ values }) => values)).toEqual(Array(2).fill([0.5, 0.5, 0.25, 0.25]));
  expect(seen[0].verdicts.map(({ problem }) => problem?.reason)).toEqual([undefined, '"dt" cannot be 7.']);
  expect(seen[0].steered).toEqual([
    { name: "dt", default: 0.5, max: 1, value: 0.25, description: "The time step." },
  ]);
});
