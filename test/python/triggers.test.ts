import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { image, Processor } from "../../core/index.ts";
import { scratch } from "../support/scratch.ts";
import { convert } from "./scripts.ts";

const STEPS = Array.from({ length: 40 }, (_, step) => step);

/** The files that the nodes write in 40 steps, each a quarter long. */
function filesOf(nodes) {
  const outputDirectory = scratch();
  const processor = new Processor({ outputDirectory, strict: true, onWarning() {} });
  processor.addPipeline({ nodes });
  const grid = () => image({ dimensions: [2, 1, 1] });
  for (const step of STEPS) processor.process({ step, time: step / 4 }, { grid });
  return readdirSync(outputDirectory)
    .filter((name) => !name.endsWith(".pvd"))
    .sort();
}

const named = (steps, stem = "") => steps.map((step) => `${stem}${String(step).padStart(2, "0")}.csv`);
const SAVE = "e = CreateExtractor('CSV', grid); e.Writer.FileName = '{timestep:02d}.csv'";

test("an extractor is due on the steps that its own trigger and the global one both allow", () => {
  const limit = fc.option(fc.integer({ min: 0, max: 39 }));
  const triggers = fc.record({ every: fc.integer({ min: 1, max: 6 }), start: limit, end: limit });
  const allows = ({ every, start, end }, step) =>
    step >= (start ?? 0) && step <= (end ?? 99) && (step - (start ?? 0)) % every === 0;
  const set = ({ every, start, end }) =>
    `Set(Frequency=${every}, UseStartTimeStep=${+(start !== null)}, StartTimeStep=${start ?? 7}, ` +
    `UseEndTimeStep=${+(end !== null)}, EndTimeStep=${end ?? 7})`;
  const property = fc.property(triggers, fc.array(triggers, { minLength: 8, maxLength: 8 }), (all, own) => {
    const lines = own.map(
      (trigger, at) =>
        `e = CreateExtractor('CSV', grid); e.Writer.FileName = '${at}_{timestep:02d}.csv'; e.Trigger.${set(trigger)}`,
    );
    const { nodes } = convert(
      `options = catalyst.Options(); options.GlobalTrigger.${set(all)}\n${lines.join("\n")}`,
    );
    const due = (trigger) => STEPS.filter((step) => allows(all, step) && allows(trigger, step));
    expect(filesOf(nodes)).toEqual(own.flatMap((trigger, at) => named(due(trigger), `${at}_`)));
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test("a trigger by time keeps its length and its limits, and warns that it counts otherwise", () => {
  const { nodes, warnings } = convert(`${SAVE}
e.Trigger = 'Time Value'
e.Trigger.Set(Length=2, UseStartTimeValue=1, StartTimeValue=1, UseEndTimeValue=1, EndTimeValue=6)`);
  expect(filesOf(nodes)).toEqual(named([4, 12, 20]));
  expect(warnings).toEqual([expect.stringMatching(/^4: A trigger by time/)]);
});

test("a Python trigger that is a formula becomes a condition, and any other is refused", () => {
  const withBody = (body) =>
    convert(`${SAVE}
e.Trigger = 'Python'
e.Trigger.Script = """def is_activated(controller):\n${body}"""`);
  const { nodes } = withBody(`    step = controller.GetTimeStep()
    if step in (1, 2):
        return True
    return 5 < controller.GetTime() <= 8 and not step % 4`);
  expect(filesOf(nodes)).toEqual(named([1, 2, 24, 28, 32]));
  expect(() => withBody("    return open('flag').read()")).toThrow(/:5 .*more than a formula/);
});

test("options count only under that name, and the user is told", () => {
  const { nodes, warnings } = convert(
    `${SAVE}\nother = catalyst.Options(); other.GlobalTrigger.Frequency = 5`,
  );
  expect(nodes.CSV1.frequency).toBeUndefined();
  expect(warnings).toEqual([expect.stringMatching(/^4: These options have no effect/)]);
});

const older = (hook = "") => `
from paraview import coprocessing
class CoProcessor(coprocessing.CoProcessor):
    def CreatePipeline(self, description):
        self.grid = self.CreateProducer(description, "grid")
        self.shrunk = Shrink()
        for name, every in ("a", 3), ("b", 10):
            writer = servermanager.writers.CSVWriter(Input=self.grid)
            self.RegisterWriter(writer, filename=name + "%t.csv", freq=every, paddingamount=2)
coprocessor = CoProcessor()
coprocessor.SetUpdateFrequencies({"grid": [5, 12]})
coprocessor.SetInitialOutputOptions(1, False)
def DoCoProcessing(description):
    coprocessor.UpdateProducers(description)
    ${hook}
    coprocessor.WriteData(description)`;

test("the older form writes on its writers' steps, among those of its update frequencies", () => {
  const { nodes, warnings } = convert(older());
  expect(filesOf(nodes)).toEqual([...named([1, 13, 16, 25, 31, 37], "a"), ...named([1, 11, 21, 31], "b")]);
  expect(warnings).toEqual([]);
});

test("its hook may read the data, at the cost of a warning, but may not change the pipeline as it goes", () => {
  const { nodes, warnings } = convert(older("if description.GetTimeStep() > 3: print('late')"));
  expect(nodes).toEqual(convert(older()).nodes);
  expect(warnings).toEqual([expect.stringMatching(/^16: DoCoProcessing needs the step or the data/)]);
  expect(() => convert(older("coprocessor.shrunk.ShrinkFactor /= 2"))).toThrow(/:16 .*from step to step/);
});
