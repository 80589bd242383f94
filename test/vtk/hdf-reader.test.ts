import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { openSeries } from "../../cli/replay/series.ts";
import { readDataFile } from "../../core/io/reader/read.ts";
import { cellsIn, cellTexts, RUNS, writeStep } from "../support/hdf-series.ts";
import { withVtk } from "../support/vtk.ts";

const folder = mkdtempSync(join(tmpdir(), "catalyze-"));
afterAll(() => rmSync(folder, { recursive: true }));
const programs = ["hdf.py", "hdf-theirs.py"].map((name) =>
  readFileSync(new URL(name, import.meta.url), "utf8"),
);
const theirs = withVtk(programs.join("\n"), folder);
const pathOf = (name) => join(folder, `${name}.vtkhdf`);

test.each(Object.entries(theirs))("%s is read as VTK had it, whole and in shares", (name, steps) => {
  const frames = openSeries([pathOf(name)], (_, warning) => expect.fail(warning().message));
  expect(frames.map(({ time }) => time)).toEqual(
    steps.length > 1 ? [0.5, 1, 4].slice(0, steps.length) : [undefined],
  );
  for (const [step, frame] of frames.entries()) {
    for (const size of step === steps.length - 1 ? [1, 2, 4] : [1]) {
      const shares = Array.from({ length: size }, (_, rank) => frame.read({ rank, size }));
      expect(shares.flatMap(cellsIn).sort(), `step ${step} on ${size} ranks`).toEqual(cellTexts(steps[step]));
    }
  }
});

test("roles, names of blocks and paths in an assembly come along", () => {
  expect(readDataFile(pathOf("cells")).pointData[0]).toMatchObject({ name: "p", roles: ["scalars"] });
  expect(readDataFile(pathOf("multiblock")).blocks).toMatchObject([
    { name: "z" },
    { name: "a", data: { blocks: [{ name: "skin" }] } },
  ]);
  expect(readDataFile(pathOf("collection")).blocks[1].aliases).toEqual([["assembly", "walls"]]);
});

test("the cell values that VTK fails to write for a flat image get a warning", () => {
  const warnings = [];
  const flat = readDataFile(pathOf("flat"), (_, warning) => warnings.push(warning().reason));
  expect([flat.pointData.length, flat.cellData.length]).toEqual([2, 0]);
  expect(warnings.join()).toMatch(/CellData\/c holds no values/);
});

test("a plug-in's compression, another kind of HDF5 file and a lost part each get their own error", () => {
  expect(() => readDataFile(pathOf("plug-in"))).toThrow(/compressed with a plug-in.*h5repack/s);
  expect(() => readDataFile(join(folder, "other.h5"))).toThrow(/has no group \/VTKHDF/);
  for (const name of ["external blocks", "external partitions"]) {
    const part = readdirSync(folder).findLast((file) => file.startsWith(`${name}_`));
    rmSync(join(folder, part));
    expect(() => readDataFile(pathOf(name))).toThrow(part);
  }
});

test("HDFWriter leaves VTK's file as it is", () => {
  const before = readFileSync(pathOf("image over time"));
  expect(() => writeStep(folder, "image over time", 0, RUNS.image(0))).toThrow(/not written by catalyze/);
  expect(readFileSync(pathOf("image over time")).equals(before)).toBe(true);
});
