import { expect, test } from "vitest";
import { CSVWriter, image, Processor } from "../../../core/index.ts";
import { rowsIn, runOn, Sum, stepsFrom } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

const gridsOf = (values) => (step) =>
  image({ dimensions: [1], pointData: { p: Float64Array.of(values[step]) } });
const writtenIn = (folder) => rowsIn(folder, "p.csv").map(([step]) => step);
const writer = (when) => CSVWriter("input", { fileName: "p", when });

const CASES = [
  ["change(max(p)) > 0.1", [100, 104, 108, 112, 113, 90], [0, 3, 5]],
  ["change(max(p)) > 0.1", [0, 0, 1e-9, 1e-9, Infinity, Infinity], [0, 2, 4]],
  ["max(p) > 5 and step - last(step) >= 2", [0, 9, 9, 9, 0, 9], [1, 3, 5]],
  ["max(p) > 5 and previous(max(p)) <= 5", [9, 0, 9, 9, 0, 9], [2, 5]],
];

test.each(CASES)(
  "%s on %j, in nodes and in a script, with and without a restart",
  (when, values, expected) => {
    const gridAt = gridsOf(values);
    for (const make of [
      () => writer(when),
      () => ({ coProcess: (_, context) => context.write(writer(when)) }),
    ]) {
      const [whole, broken] = [scratch(), scratch()];
      expect(runOn(whole, make(), stepsFrom(0, 5), { gridAt })).toEqual([]);
      runOn(broken, make(), stepsFrom(0, 4), { gridAt, saves: [1] });
      runOn(broken, make(), stepsFrom(2, 5), { gridAt });
      expect([writtenIn(whole), writtenIn(broken)]).toEqual([expected, expected]);
    }
  },
);

test("a step on which the writer had nothing to write is not its last output", () => {
  const folder = scratch();
  runOn(
    folder,
    CSVWriter(Sum("input", { startStep: 3 }), { fileName: "p", when: "step - last(step) > 4" }),
    stepsFrom(0, 9),
  );
  expect([...new Set(writtenIn(folder))]).toEqual([3, 8]);
});

test("a forced output counts as the last", () => {
  const outputDirectory = scratch();
  const processor = new Processor({ outputDirectory, strict: true });
  processor.addPipeline(writer("change(max(p)) > 0.1"));
  const gridAt = gridsOf([100, 108, 112]);
  for (const step of [0, 1, 2]) processor.process({ step, forceOutput: step === 1 }, () => gridAt(step));
  expect(writtenIn(outputDirectory)).toEqual([0, 1]);
});

test.each([
  ["change(max(p))", /compared with nothing/],
  ["last(change(step)) > 1", /cannot look back at what looks back/],
  ["chnage(max(p)) > 1", /Did you mean "change"/],
])("%s is refused", (when, message) => {
  expect(() => new Processor().addPipeline(writer(when))).toThrow(message);
});
