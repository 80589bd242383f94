import { expect, test } from "vitest";
import { outputsIn, rowsIn } from "../../support/restarts.ts";
import { scratch } from "../../support/scratch.ts";
import { PYTHON, simulate, source } from "./run.ts";

const log = { type: "CSVWriter", fieldAssociation: "Cell Data", addMetaData: false };
const nodes = {
  mean: { type: "TemporalStatistics", input: "input", frequency: 4 },
  means: { ...log, input: "mean", fileName: "mean", frequency: 10 },
  spans: { ...log, input: "input", fileName: "spans", frequency: 2, timeInterval: 3 },
};
const job = (ranks, ...words) =>
  simulate([PYTHON, source("restart.py"), ...words.map(String)], {
    ranks,
    files: { "pipeline.json": { nodes } },
  });

test("a job on other ranks goes on from a checkpoint of an idle step, and is asked only for the steps that it needs", () => {
  const [whole, broken] = [scratch(), scratch()];
  job(1, whole, 0, 20, -1);
  job(2, broken, 0, 14, 5);
  const { stdout, stderr } = job(3, broken, 6, 20, -1);
  expect([stdout, stderr]).toEqual(["6 8 10 12 16 20\n", ""]);
  expect(outputsIn(broken)).toEqual(outputsIn(whole));
  // Steps 0, 4, ... 20 have the mean 10, and the last cell holds 11 times the step.
  expect(rowsIn(broken, "mean.csv").at(-1)).toContain(110);
});

test("a job that starts two steps after the checkpoint says so, although both are idle", () => {
  const folder = scratch();
  job(1, folder, 0, 10, 5);
  expect(job(1, folder, 7, 10, -1).stderr).toMatch(/starts again at step 7/);
});
