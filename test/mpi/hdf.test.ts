import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRun } from "../support/hdf-cuts.ts";
import { RUNS, writeStep } from "../support/hdf-series.ts";
import { scratch } from "../support/scratch.ts";
import { CATALYZE, mpirun } from "./launch.ts";

const NAMES = ["xz image", "mesh that gains and loses polyhedra", "overlapping AMR"];

test("three ranks each read their part of VTKHDF files, and write them again as one file each", () => {
  const nodes = Object.fromEntries(
    NAMES.map((_, at) => [`save${at}`, { type: "HDFWriter", input: `in${at}`, fileName: `${at}` }]),
  );
  const cwd = scratch({ "pipeline.json": { nodes } });
  for (const [at, name] of NAMES.entries())
    for (const step of [0, 1, 2]) writeStep(cwd, `in${at}`, step, RUNS[name](step));
  const inputs = NAMES.map((_, at) => `in${at}=in${at}.vtkhdf`);
  const words = [...CATALYZE, "run", "pipeline.json", "--input", ...inputs, "-o", "out"];
  expect(mpirun(3, words, { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(join(cwd, "out"))).toEqual(["0.vtkhdf", "1.vtkhdf", "2.vtkhdf"]);
  for (const [at, name] of NAMES.entries())
    expect(expectRun(join(cwd, `out/${at}.vtkhdf`), RUNS[name])).toBe(3);
});
