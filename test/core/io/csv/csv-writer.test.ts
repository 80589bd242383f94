import { appendFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { image, table } from "../../../../core/data/grids.ts";
import { CSVWriter } from "../../../../core/io/csv/index.ts";
import { Sheet } from "../../../../core/io/csv/sheet.ts";
import { Processor } from "../../../../core/processor.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

const linesOf = (folder, name) => readFileSync(join(folder, name), "utf8").split("\n").slice(0, -1);

function csv(data, properties = {}) {
  const outputDirectory = scratch();
  run(CSVWriter("input", { fileName: "t%t", ...properties }), data, { outputDirectory });
  return linesOf(outputDirectory, "t0.csv");
}

/** One run of a simulation that keeps a history. It returns the function that makes a step. */
function start(outputDirectory, onWarning = (warning) => expect.fail(warning.message)) {
  const processor = new Processor({ strict: true, outputDirectory, onWarning });
  processor.addPipeline(CSVWriter("input", { fileName: "h" }));
  return (step, columns) => processor.process({ step, time: step / 2 }, () => table(columns));
}

test("points and cells get ParaView's columns", () => {
  const grid = image({
    dimensions: [2],
    origin: [0, 5],
    pointData: { v: [Float32Array.of(0.1, 1 / 3), Float32Array.of(-0, Number.NaN)] },
    cellData: { id: BigInt64Array.of(9007199254740993n) },
    fieldData: { note: ["a"], list: [1, -Infinity] },
  });
  expect(csv(grid)).toEqual([
    '"v:0","v:1","Points:0","Points:1","Points:2"',
    "0.1,-0,0,5,0",
    "0.33333334,nan,1,5,0",
  ]);
  expect(csv(grid, { fieldAssociation: "Cell Data" })).toEqual(['"id","Cell Type"', "9007199254740993,3"]);
  expect(csv(grid, { fieldAssociation: "Field Data" })).toEqual(['"note","list"', '"a",1', ",-inf"]);
  expect(() => csv(grid, { fieldAssociation: "Row Data" })).toThrow(/Only a table has rows/);
});

test("precision, notation and delimiter apply to floats alone", () => {
  const data = table({ x: [1234.5678], n: Int32Array.of(123456) });
  expect(csv(data, { precision: 3, fieldDelimiter: ";", addTime: true })).toEqual([
    '"Time";"x";"n"',
    "0;1230;123456",
  ]);
  expect(csv(data, { precision: 2, useScientificNotation: true })[1]).toBe("1.23e+3,123456");
  expect(() => csv(data, { fieldDelimiter: "." })).toThrow(/cannot set fields apart/);
});

test("any float reads back as itself", () => {
  const values = fc.sample(fc.float({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 2000 });
  const [, ...rows] = csv(table({ x: Float32Array.from(values) }));
  expect(rows.map((row) => Math.fround(Number(row)))).toEqual(values);
});

test("a text stays text", () => {
  expect(csv(table({ "=1+1": ["@SUM(A1)"], 'a,"b" 温': ["-x"] }))).toEqual([
    `"'=1+1","a,""b"" 温"`,
    `"'@SUM(A1)","'-x"`,
  ]);
});

test("blocks are named, and a column that one lacks is empty there", () => {
  const data = multiBlock({
    fluid: table({ p: [1] }),
    solid: multiBlock([null, table({ q: [2], Block: [3] })]),
  });
  expect(csv(data)).toEqual(['"Block","p","q","Block (2)"', '"fluid",1,,', '"solid/1",,2,3']);
});

test("the rows of all ranks are written, and ghosts once", () => {
  const outputDirectory = scratch();
  const piece = (p, ghosts) =>
    image({ dimensions: [2], pointData: { p, vtkGhostType: Uint8Array.from(ghosts) } });
  const pieces = [image({ dimensions: [0] }), piece([1, 2], [0, 1]), piece([2, 3], [0, 0])];
  const writer = CSVWriter("input", { fileName: "t%t", addMetaData: false });
  onRanks(3, (communicator) => run(writer, pieces[communicator.rank], { outputDirectory, communicator }));
  expect(linesOf(outputDirectory, "t0.csv")).toEqual(['"p"', "1", "2", "3"]);
});

test("after any restarts, the history holds each step once, as it was last computed", () => {
  const root = scratch();
  let trials = 0;
  const holdsEachOnce = (runs) => {
    const folder = join(root, String(trials++));
    let expected = [];
    for (const [index, [first, count, killed]] of runs.entries()) {
      const advance = start(folder);
      expected = expected.filter(([step]) => step < first);
      for (let step = first; step < first + count; step++) {
        advance(step, { run: [index, index], note: ["a\n99,", 'b"'] });
        const opening = `${step},${step / 2},${index}`;
        expected.push([step, `${opening},"a\n99,"\n${opening},"b"""\n`]);
      }
      const text = readFileSync(join(folder, "h.csv"), "utf8");
      expect(text).toBe(`"TimeStep","Time","run","note"\n${expected.map(([, rows]) => rows).join("")}`);
      appendFileSync(join(folder, "h.csv"), killed);
    }
  };
  const oneRun = fc.tuple(
    fc.integer({ min: -2, max: 12 }),
    fc.integer({ min: 1, max: 5 }),
    fc.constantFrom("", "1", '1,0,0,"a\n'),
  );
  fc.assert(fc.property(fc.array(oneRun, { maxLength: 4 }), holdsEachOnce), { seed: 2, numRuns: 40 });
});

test("a history outlives empty steps, missing columns, a repeated step and its own removal", () => {
  const folder = scratch();
  const advance = start(folder);
  advance(0, { a: [0], b: [0] });
  rmSync(join(folder, "h.csv"));
  advance(1, { a: [1], b: [1] });
  advance(2, {});
  advance(3, { a: [9], b: [9] });
  advance(3, { b: [3] });
  expect(linesOf(folder, "h.csv")).toEqual(['"TimeStep","Time","a","b"', "1,0.5,1,1", "3,1.5,,3"]);
});

test("a file with other columns is set aside, never overwritten", () => {
  const folder = scratch({ "h.csv": "my notes\n" });
  const warnings = [];
  const advance = start(folder, ({ reason }) => warnings.push(reason));
  advance(0, { a: [1] });
  advance(1, { a: [2], b: [3] });
  expect(readdirSync(folder).map((name) => [name, linesOf(folder, name).at(-1)])).toEqual([
    ["h.1.csv", "my notes"],
    ["h.2.csv", "0,0,1"],
    ["h.csv", "1,0.5,2,3"],
  ]);
  expect(warnings[1]).toMatch(/"h.csv" had other columns, so it is now "h.2.csv"/);
});

test("when the disk fills up within a step, the history keeps no part of that step", () => {
  const folder = scratch();
  const advance = start(folder);
  advance(0, { a: [0] });
  vi.spyOn(Sheet.prototype, "writeRows").mockImplementationOnce((output) => {
    output.write(Buffer.from("1,0.5,1\n"));
    throw Object.assign(new Error(), { code: "ENOSPC" });
  });
  expect(() => advance(1, { a: [1, 1] })).toThrow(/h\.csv.*no space is left/);
  advance(2, { a: [2] });
  expect(linesOf(folder, "h.csv").slice(1)).toEqual(["0,0,0", "2,1,2"]);
});
