import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { parseProbes } from "../../../../core/filters/sampling/probe-list/read-probes.ts";
import { ProbePoints, Processor } from "../../../../core/index.ts";
import { pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { runOnPieces } from "../../../support/pieces.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";
import { bareShare } from "../../../support/shares.ts";

const f = (x, y, z) => 2 * x - y + 4 * z;
const grid = withFields(VOLUMES.tetrahedra(2), { f });
const POINTS = [
  [0.5, -0.25, 0],
  [-0.75, 0.125, 0.001],
];
const near = (values) => values.map((value) => expect.closeTo(value, 12));

test("each probe has its name, its place and the value there, on one rank and on three", () => {
  const node = ProbePoints("input", { points: POINTS, names: ["inlet", "wake"] });
  const [first, ...others] = runOnPieces(
    node,
    [0, 1, 2].map((rank) => bareShare(grid, rank, 3)),
  );
  for (const output of [run(node, grid), first]) {
    expect(pointList(output)).toEqual(POINTS);
    expect(valuesOf(output, "ProbeName")).toEqual(["inlet", "wake"]);
    expect(valuesOf(output, "f")).toEqual(near(POINTS.map((point) => f(...point))));
  }
  expect(others.map(pointList)).toEqual([[], []]);
});

test("a probe outside the data is NaN, and is named in a warning", () => {
  const onWarning = vi.fn();
  const output = run(ProbePoints("input", { points: [POINTS[0], [5, 0, 0]], names: ["in", "out"] }), grid, {
    onWarning,
  });
  expect(valuesOf(output, "f")).toEqual([expect.closeTo(1.25), Number.NaN]);
  expect(onWarning.mock.calls[0][0].reason).toMatch(/outside the data, and have no values: "out"\.$/);
});

test.each([
  [{}, /either "points" or "fileName"/],
  [{ points: POINTS, fileName: "a.csv" }, /either "points" or "fileName"/],
  [{ points: POINTS, names: ["a"] }, /1 "names" for 2 "points"/],
  [{ points: POINTS, names: ["a", "a"] }, /Two probes are called "a"/],
])("%j is refused", (properties, message) => {
  expect(() => ProbePoints("input", properties)).toThrow(message);
});

test("a file's path starts at the pipeline's folder", () => {
  const probes = { type: "ProbePoints", input: "input", fileName: "list.csv" };
  const save = { type: "CSVWriter", input: "probes", fileName: "out.csv" };
  const folder = scratch({
    "case/list.csv": "name,x,y,z\nup,0,0,0.5\n",
    "case/p.json": { nodes: { probes, save } },
  });
  const processor = new Processor({ strict: true, outputDirectory: folder });
  processor.addPipeline(join(folder, "case/p.json"));
  processor.process({ step: 0 }, () => grid);
  processor.finalize();
  expect(readFileSync(join(folder, "out.csv"), "utf8")).toContain('"up",0,0,0.5');
});

describe("a CSV file", () => {
  const read = (content) => {
    const output = run(
      ProbePoints("input", { fileName: join(scratch({ "p.csv": content }), "p.csv") }),
      grid,
    );
    return { points: pointList(output), names: valuesOf(output, "ProbeName") };
  };
  const CLEAN = "name,x,y,z\nDüse,0.5,-0.25,0\nb,-0.75,0.125,0.001\n";

  test.each([
    ["clean", CLEAN],
    ["from Excel, as UTF-8", `\ufeff${CLEAN.replaceAll("\n", ",,\r\n")},,,,,\r\n`],
    ["from Excel, in a code page", Buffer.from(CLEAN, "latin1")],
    ["from Excel, as Unicode text", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
    ["from a German Excel", "sep=;\r\nName;X;Y;Z\r\nDüse;0,5;-0,25;0\r\nb;-0,75;0,125;1,00E-03\r\n"],
    ["from an old Mac", CLEAN.trim().replaceAll("\n", "\r")],
    ["from pandas", ",z,y,x,label\n0,0,-0.25,0.5,Düse\n1,1e-3,.125,-.75,b\n"],
    [
      "from ParaView",
      '"p","ProbeName","Points:0","Points:1","Points:2"\n7,"Düse",0.5,-0.25,0\n8,"b",-0.75,0.125,0.001\n',
    ],
    ["from Fortran", "  Düse   5.0D-01  -2.5D-01  0.0D+00\n  b     -7.5D-01  1.25D-01  1.0D-03\n"],
    [
      "with a title and units",
      "Probes of run 7; draft\n\nProbe, x [m], y (m), z_m\nDüse, +0.5, \u22120.25, 0\n\n# moved\nb, -0.75, 0.125, 0.001",
    ],
    ["with a line of units", CLEAN.replace("\n", "\n,[m],[m],[m]\n")],
    ["with names last and no header", "0.5,-0.25,0,Düse\n-0.75,0.125,0.001,b\n"],
  ])("%s gives the same probes", (_, content) => {
    expect(read(content)).toEqual({ points: POINTS, names: ["Düse", "b"] });
  });

  test("takes NumPy's header from its comment, and two columns for a flat grid", () => {
    expect(read("# z y x\n0 -0.25 0.5\n")).toEqual({ points: [POINTS[0]], names: ["0"] });
    expect(read("0.5,-0.25\n").points).toEqual([POINTS[0]]);
  });

  test.each([
    ["", /p\.csv {2}This file lists no probe/],
    ["x,y,z\n1,2,3\n1,,3\n", /p\.csv:3:3 {2}The y of this probe is ""/],
    ["x,y,z\n1,2\n", /:2:3 {2}The z of this probe is ""/],
    ["x,y,z\n1,2,0x10\n", /:2:5 {2}The z of this probe is "0x10"/],
    ["x,y,z\n0,5,0,5,0,5\n", /:2:7 {2}This line has 6 fields/],
    ["1,0.5,0.5,0.5\n", /:1:1 {2}It is not clear which/],
    ["r,theta,z\n1,2,3\n", /:1:1 {2}It is not clear which/],
    ["x,y,height\n1,2,3\n", /:1:5 {2}There is no column "z", but there is "height"/],
    ["x,y,z,X\n1,2,3,4\n", /:1:7 {2}Two columns could hold x/],
    ["name,x,y\na,1,2\na,3,4\n", /:3:1 {2}Two probes are called "a"/],
    ['name,x,y\n"a,1,2\n', /:2:1 {2}This quotation mark is never closed/],
  ])("%j is refused at its place", (content, message) => {
    expect(() => parseProbes(content, "p.csv")).toThrow(message);
  });

  test("keeps any quoted name and every digit", () => {
    const name = fc
      .string({ unit: fc.constantFrom(...'ab#,;"\n\t é1'), minLength: 1 })
      .map((text) => `<${text}>`);
    const coordinate = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
    const probes = fc.uniqueArray(fc.tuple(name, coordinate, coordinate, coordinate), {
      minLength: 1,
      selector: ([label]) => label,
    });
    const property = fc.property(probes, fc.constantFrom(",", ";", "\t", " "), (rows, delimiter) => {
      const lines = rows.map(([label, ...xyz]) => [`"${label.replaceAll('"', '""')}"`, ...xyz]);
      const text = [["name", "x", "y", "z"], ...lines].map((line) => line.join(delimiter)).join("\r\n");
      const { xyz, names } = parseProbes(text, "p.csv");
      expect(names.map((label, at) => [label, ...xyz.subarray(3 * at, 3 * at + 3)])).toEqual(rows);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
