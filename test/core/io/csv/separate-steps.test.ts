import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { CSVWriter, table } from "../../../../core/index.ts";
import { run } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

test.each([
  [{ fileName: "t0.5.tsv" }, ["t0.5_3.tsv", "t0.5_4.tsv"]],
  [{ fileName: "%t" }, ["3.csv", "4.csv"]],
  [{ fileName: "last", writeTimeSteps: false }, ["last.csv"]],
])("writeTimeStepsSeparately with %j gives %j", (properties, files) => {
  const outputDirectory = scratch();
  const node = CSVWriter("input", { writeTimeStepsSeparately: true, ...properties });
  for (const step of [3, 4]) run(node, table({ f: [step] }), { outputDirectory, step });
  expect(readdirSync(outputDirectory).sort()).toEqual(files);
});
