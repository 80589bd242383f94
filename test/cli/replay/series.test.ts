import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expandPattern } from "../../../cli/replay/file-names.ts";
import { groupByFlag, parseInputs } from "../../../cli/replay/inputs.ts";
import { ProgressBar } from "../../../cli/replay/progress.ts";
import { scheduleSteps } from "../../../cli/replay/schedule.ts";
import { openSeries } from "../../../cli/replay/series.ts";
import { parseSettings, parseStepCount } from "../../../cli/replay/settings.ts";
import { valuesOf } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";
import { dump, pvd } from "./dumps.ts";

const moments = (frames) => frames.map(({ step, time }) => (time === undefined ? step : [step, time]));

test("numbered files are replayed by their numbers, in whatever order and padding they come", () => {
  const name = fc.constantFrom("run2/flow_#.vti", "step#/u3d.#.vtk", "Blast.out1.#.vtk");
  const steps = fc.uniqueArray(fc.nat(1e6), { minLength: 2 });
  const byNumber = (pattern, numbers, width) => {
    const files = numbers.map((step) => pattern.replaceAll("#", String(step).padStart(width, "0")));
    expect(moments(openSeries(files))).toEqual(numbers.toSorted((a, b) => a - b));
  };
  fc.assert(fc.property(name, steps, fc.nat(8), byNumber), { seed: 1 });
});

test("fractions in names are times, and names that differ in more than a number are refused", () => {
  expect(moments(openSeries(["t0.5.vtk", "t1.vtk", "t0.25.vtk"])).join(" ")).toBe("0,0.25 1,0.5 2,1");
  for (const files of [
    ["a_1.vti", "b_2.vti"],
    ["r0_1.vti", "r1_1.vti", "r0_2.vti"],
    ["a_1.vti", "a_01.vti"],
  ])
    expect(() => openSeries(files)).toThrow(/not one numbered series/);
});

test("a series takes its steps from its entries, else from its names, else from its order", () => {
  const folder = scratch({
    "stated.pvd": pvd([0.5, "a_1.vtk", 'step="100"'], [1, "a_2.vtk", 'step="200"']),
    "named.pvd": pvd([1, "a_20.vtk"], [0.5, "a_10.vtk"]),
    "falling.pvd": pvd([0.5, "a_20.vtk"], [1, "a_10.vtk"]),
    "a.vtk.series": {
      files: [
        { name: "d\\a_20.vtk", time: 1 },
        { name: "d/a_10.vtk", time: 0.5 },
      ],
    },
    "d/a_20.vtk": dump(7),
    "bad.series": '{"files": [\n{"name": "a.vtk"}]}',
  });
  const open = (name) => openSeries([join(folder, name)]);
  const found = ["stated.pvd", "named.pvd", "falling.pvd", "a.vtk.series"].map((name) =>
    moments(open(name)).join(" "),
  );
  expect(found).toEqual(["100,0.5 200,1", "10,0.5 20,1", "0,0.5 1,1", "10,0.5 20,1"]);
  expect(valuesOf(open("a.vtk.series")[1].read(), "p")).toEqual([7]);
  expect(() => open("bad.series")).toThrow(/bad\.series:2:1 .*needs a name and a time/);
});

test("a pattern matches as a shell would, and %t matches a step", () => {
  const folder = scratch({
    "é (1)/a_1.vtk": "",
    "é (1)/a_12.vtk": "",
    "é (1)/a_x.vtk": "",
    "é (1)/.a_3.vtk": "",
    b: "",
  });
  const names = (pattern) => expandPattern(join(folder, pattern)).map((file) => basename(file));
  expect(names("é (1)/a_%04t.vtk")).toEqual(["a_1.vtk", "a_12.vtk"]);
  expect(names("*/*_?.vtk")).toEqual(["a_1.vtk", "a_x.vtk"]);
  expect(() => names("c*.vtk")).toThrow(/No file matches/);
});

test("a name holds until the next name or --input, and a path with an equals sign is a path", () => {
  const folder = scratch({ a: "", b: "", "Re=100/c": "" });
  const [a, b, c] = ["a", "b", "Re=100/c"].map((name) => join(folder, name));
  const words = ["run", "p.json", "--input", `fluid=${a}`, b, "solid=", a, "-o", c, `--input=${c}`];
  const inputs = parseInputs(groupByFlag([`fluid=${a}`, b, "solid=", a, c], words));
  expect(Object.fromEntries(inputs)).toEqual({ fluid: [a, b], solid: [a], input: [c] });
  expect(() => parseInputs([["fluid="]])).toThrow(/"fluid" has no file/);
});

test("the first series sets the steps, and the other inputs give their latest frame", () => {
  const timed = (...times) => times.map((time, step) => ({ step, time }));
  const inputs = { wall: [{ step: 0 }], fluid: timed(0, 0.2, 0.3, 0.4), solid: timed(0, 0.1 + 0.2) };
  const schedule = (given, count) => scheduleSteps(new Map(Object.entries(given)), count);
  expect(
    schedule(inputs)
      .map(({ time, frames }) => [time, frames.solid.step])
      .join(" "),
  ).toBe("0,0 0.2,0 0.3,1 0.4,1");
  expect(schedule(inputs, 2)).toHaveLength(2);
  expect(() => schedule(inputs, 5)).toThrow(/the series has 4 steps/);
  expect(() => schedule({ ...inputs, solid: timed(0.1, 0.2) })).toThrow(/"solid" has nothing yet at time 0/);
});

test("a setting is JSON, a number or text", () => {
  const given = ["a=0.5", "b=.5", "c=[1, 2]", "d=true", "e=007", "f=x=y", 'g="1"', "h="];
  expect(parseSettings(given)).toEqual({
    a: 0.5,
    b: 0.5,
    c: [1, 2],
    d: true,
    e: "007",
    f: "x=y",
    g: "1",
    h: "",
  });
  expect(() => parseSettings(["level"])).toThrow(/--set name=value/);
  for (const text of ["0", "1.5", "ten", "1000001"])
    expect(() => parseStepCount(text)).toThrow(/whole number/);
});

test("the progress bar fits a terminal and leaves it clean, and a log gets none", () => {
  function drawn(isTTY) {
    const written = [];
    const bar = new ProgressBar(4, { isTTY, columns: 39, write: (text) => written.push(text) });
    bar.show(1, "step 10");
    bar.clear();
    return written;
  }
  expect(drawn(true)).toEqual([`\r\x1b[K${"█".repeat(6)}${"░".repeat(18)}  1/4  step 10`, "\r\x1b[K"]);
  expect(drawn(false)).toEqual([]);
});
