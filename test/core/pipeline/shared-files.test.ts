import { describe, expect, test } from "vitest";
import {
  CSVWriter,
  DataSetWriter,
  Processor,
  RenderView,
  Screenshot,
  Show,
  XMLWriter,
} from "../../../core/index.ts";
import { lineAt, outputsIn, runOn } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";

const xml = (fileName) => XMLWriter("input", { fileName });
const csv = (fileName, settings) => CSVWriter("input", { fileName, ...settings });

test.each([
  ["one name", () => [xml("a"), xml("./b/../a")]],
  ["a name with and without its extension", () => [xml("a"), xml("a.pvti")]],
  ["one series", () => [xml("front_%t"), xml("front_%04t")]],
  ["one series of two kinds", () => [xml("a_%t.vti"), xml("%t/a.vtp")]],
  ["two spellings of the step", () => [csv("a_%t"), csv("a_{timestep:06d}.csv")]],
  ["a step that a property adds", () => [csv("a_%t"), csv("a", { writeTimeStepsSeparately: true })]],
])("the second of two outputs with %s is refused, in one pipeline or two", (_, make) => {
  const processor = new Processor();
  const [first, second] = make();
  expect(() => processor.addPipeline([first, second])).toThrow(/would write .* as another output does/);
  const handle = processor.addPipeline(first);
  expect(() => processor.addPipeline(second)).toThrow(/as another output does/);
  processor.removePipeline(handle);
  expect(processor.addPipeline(second)).toBeTypeOf("symbol");
});

test("outputs of one stem and other formats or folders are none of each other's business", () => {
  const writers = [
    xml("a_%t"),
    csv("a_%t"),
    csv("a"),
    DataSetWriter("input", { fileName: "a_%t" }),
    xml("b/a_%t"),
    xml("a.vti"),
  ];
  expect(runOn(scratch(), writers, [0])).toEqual([]);
});

test("a writer may go on with the series of one that has ended, and pictures differ by their angles", () => {
  const series = [{ endStep: 1 }, { startStep: 2, frequency: 2 }].map((steps) =>
    XMLWriter("input", { fileName: "f_%t", ...steps }),
  );
  const folder = scratch();
  expect(runOn(folder, series, [0, 1, 2, 3, 4])).toEqual([]);
  expect(outputsIn(folder)["f.pvd"].match(/f_\d/g)).toEqual(["f_0", "f_1", "f_2", "f_4"]);
  const shots = (...all) =>
    all.map((own) => Screenshot(RenderView(Show("input")), { fileName: "f{camera}", ...own }));
  expect(new Processor().addPipeline(shots({ phi: [0] }, { phi: [90] }))).toBeTypeOf("symbol");
  expect(() => new Processor().addPipeline(shots({}, { fileName: "f" }))).toThrow(/another output/);
});

test("the message names both places", () => {
  const pipeline = (id) => ({ nodes: { [id]: { type: "XMLWriter", input: "input", fileName: "a_%t" } } });
  const folder = scratch({ "one.json": pipeline("first"), "two.json": pipeline("second") });
  const processor = new Processor();
  processor.addPipeline(`${folder}/one.json`);
  expect(() => processor.addPipeline(`${folder}/two.json`)).toThrow(
    /two.json:3:5 +"second".*"a.pvd".*one.json:3:5 +"first"/s,
  );
});

describe("a script", () => {
  const writing = (make) => ({
    coProcess: (_, context) => make().forEach((writer) => void context.write(writer)),
  });

  test("cannot write one file twice in a step", () => {
    expect(
      runOn(
        scratch(),
        writing(() => [csv("a"), csv("a")]),
        [0],
      ),
    ).toEqual([expect.stringContaining("another output")]);
  });

  test("cannot write the file of another pipeline or script", () => {
    for (const other of [csv("a"), writing(() => [csv("a")])]) {
      const processor = new Processor({ outputDirectory: scratch(), strict: true });
      processor.addPipeline(other);
      processor.addPipeline(writing(() => [csv("a")]));
      expect(() => processor.process({ step: 0 }, () => lineAt(0))).toThrow(/another output/);
    }
  });
});

test("keepWhen keeps a forced step from recording an event that did not happen", () => {
  const outputDirectory = scratch();
  const processor = new Processor({ outputDirectory, strict: true });
  const events = ["max(p) > 5", "max(p) < 5"].map((when, at) =>
    csv(`event${at}`, { when, keepWhen: true, frequency: 9 }),
  );
  processor.addPipeline([...events, csv("plain", { when: "max(p) > 5" })]);
  processor.process({ step: 1, forceOutput: true }, () => lineAt(1));
  expect(Object.keys(outputsIn(outputDirectory))).toEqual(["event1.csv", "plain.csv"]);
});
