import { readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { basename, join } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { EMPTY_POLYDATA } from "../../../../core/data/empty.ts";
import { image, table } from "../../../../core/data/grids.ts";
import { readDataFile, readSeries } from "../../../../core/io/reader/read.ts";
import { dumpInputs } from "../../../../core/io/xml-writer/dump-inputs.ts";
import { XMLWriter } from "../../../../core/io/xml-writer/xml-writer.ts";
import { Processor } from "../../../../core/processor.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";
import { writeXml } from "../../../support/xml-files.ts";

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();

/** Starts a run, and returns the function that does a step of it. */
function simulation(outputDirectory, fileName = "grid_%t", options = {}) {
  const processor = new Processor({ strict: true, outputDirectory, ...options });
  processor.addPipeline(XMLWriter("input", { fileName }));
  return (step, time = step / 8) =>
    processor.process({ step, time }, () => image({ dimensions: [1], pointData: { step: [step] } }));
}

const stepsIn = (folder) => readSeries(join(folder, "grid.pvd")).map(({ step }) => step);

test.each([
  ["grid", ["grid.vti"]],
  ["grid.vti", ["grid.vti"]],
  ["grid.pvti", ["grid.pvti", "grid/grid_0.vti"]],
  ["t0.5_%t", ["t0.5.pvd", "t0.5_7.vti"]],
  ["slice.xy", ["slice.xy.vti"]],
  ["a.dir/iso.%03t.vti", ["a.dir/iso.007.vti", "a.dir/iso.pvd"]],
  ["runs/%t/iso", ["runs/7/iso.vti", "runs/iso.pvd"]],
  ["%t", ["7.vti", "series.pvd"]],
  ["50%%t", ["50%t.vti"]],
  ['<a> & "b" %% é_%t', ['<a> & "b" % é.pvd', '<a> & "b" % é_7.vti']],
])("the name %s gives %j", (fileName, expected) => {
  const folder = scratch();
  simulation(folder, fileName)(7);
  expect(filesIn(folder)).toEqual(expected);
  for (const file of expected) expect(valuesOf(readDataFile(join(folder, file)), "step")).toEqual([7]);
});

test("an extension of another format is refused at once, and one of another kind with nothing written", () => {
  expect(() => XMLWriter("input", { fileName: "iso_%t.vtk" })).toThrow(
    "The extension .vtk does not fit XMLWriter.",
  );
  const outputDirectory = scratch();
  expect(() => writeXml(EMPTY_POLYDATA, { fileName: "iso.vtu" }, { outputDirectory })).toThrow(
    "or use .vtp.",
  );
  expect(filesIn(outputDirectory)).toEqual([]);
});

test("names stay text to an XML parser, and what XML or VTK cannot hold is refused", () => {
  const name = '"/><a b="&amp;\n';
  const { root } = parseXml(readFileSync(writeXml(multiBlock({ [name]: null })), "utf8"));
  expect(root.children[1].children[1].attributes.name).toBe(name);
  expect(() => writeXml(table({ "a\u0001": [1] }))).toThrow("is not valid in XML");
  expect(() => writeXml(table({ words: ["a\0b"] }))).toThrow('"words" holds a zero character');
});

test("a failed write is reported, the run goes on, and the series lists only whole files", () => {
  const folder = scratch({ "grid_1.vti/obstacle": "" });
  const errors = [];
  const step = simulation(folder, "grid_%t", {
    strict: false,
    onError: (error) => errors.push(error.message),
  });
  expect([step(0), step(1), step(2)]).toEqual([true, false, true]);
  expect(errors).toEqual([expect.stringMatching(/grid_1.vti.*Cannot write this file/)]);
  expect(stepsIn(folder)).toEqual([0, 2]);
});

test("the series is valid after every step, and grows in place", () => {
  const folder = scratch();
  const path = join(folder, "grid.pvd");
  const step = simulation(folder, "grid_%t");
  const nodes = new Set();
  for (let count = 1; count <= 20; count++) {
    step(count);
    const entries = parseXml(readFileSync(path, "utf8")).root.children[1].children.filter(
      (child) => child.name,
    );
    expect(entries).toHaveLength(count);
    expect(entries.at(-1).attributes).toMatchObject({ timestep: `${count / 8}`, file: `grid_${count}.vti` });
    nodes.add(statSync(path).ino);
  }
  expect(nodes.size).toBe(1);
});

test("a restart keeps the earlier steps and holds each step once, as does a run that goes back", () => {
  const folder = scratch();
  const first = simulation(folder);
  for (const step of [380, 390, 400, 410, 450]) first(step);
  const restarted = simulation(folder);
  restarted(400, 49.9);
  expect(stepsIn(folder)).toEqual([380, 390, 400]);
  for (const step of [410, 420, 410, 415]) restarted(step);
  expect(stepsIn(folder)).toEqual([380, 390, 400, 410, 415]);
  expect(readSeries(join(folder, "grid.pvd"))[2].time).toBe(49.9);
});

test("a series that was cut short or removed is mended", () => {
  const folder = scratch();
  const path = join(folder, "grid.pvd");
  const step = simulation(folder);
  for (const number of [1, 2, 3]) step(number);
  truncateSync(path, readFileSync(path, "utf8").indexOf("grid_3"));
  step(4);
  expect(stepsIn(folder)).toEqual([1, 2, 4]);
  rmSync(path);
  step(5);
  expect(stepsIn(folder)).toEqual([5]);
});

test("time may run backwards, but of two steps at one time the series keeps the later", () => {
  const folder = scratch();
  const warnings = [];
  const step = simulation(folder, "grid_%t", { onWarning: (warning) => warnings.push(warning.reason) });
  for (const [number, time] of [9, 8, 7, 7].entries()) step(number, time);
  expect(stepsIn(folder)).toEqual([3, 1, 0]);
  expect(warnings).toEqual([expect.stringContaining("one step per time")]);
});

test("dumpInputs writes every input with all its fields, on its schedule", () => {
  const folder = scratch();
  const processor = new Processor({ strict: true, outputDirectory: folder });
  processor.addPipeline(dumpInputs({ directory: "dump", frequency: 2 }));
  const grid = (input) =>
    image({ dimensions: [1], pointData: { p: input.needsField("p") ? [3] : undefined } });
  for (const step of [0, 1, 2]) processor.process({ step }, { fluid: grid, "../%t": grid });
  const names = ["..%2F%25t", "fluid"].flatMap((name) => [`${name}.pvd`, `${name}_0.vti`, `${name}_2.vti`]);
  expect(filesIn(folder).map((file) => basename(file))).toEqual(names);
  expect(valuesOf(readDataFile(join(folder, "dump/fluid_2.vti")), "p")).toEqual([3]);
});
