import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalyze } from "../../support/catalyze.ts";
import { RUNS, writeStep } from "../../support/hdf-series.ts";
import { scratch } from "../../support/scratch.ts";

test("a replay refuses to write over the VTKHDF file that it reads", () => {
  const folder = scratch({
    "p.json": { nodes: { save: { type: "HDFWriter", input: "input", fileName: "flow" } } },
  });
  const [{ file }] = [10, 20].map((step) => writeStep(folder, "flow", step, RUNS["z line"](step)));
  const before = readFileSync(file);
  const { status, stderr } = catalyze(["run", "p.json", "--input", "flow.vtkhdf"], folder);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/step 10.*an input of the run/s)]);
  expect(readFileSync(join(folder, "flow.vtkhdf")).equals(before)).toBe(true);
});
