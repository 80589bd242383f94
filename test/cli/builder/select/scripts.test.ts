import { join } from "node:path";
import { expect, test } from "vitest";
import { readJob } from "../../../../cli/builder/editions/job.ts";
import { impliedBy } from "../../../../cli/builder/select/script-features.ts";
import { readScript } from "../../../../cli/builder/select/scripts.ts";
import { scratch } from "../../../support/scratch.ts";

test.each([
  ['XMLWriter(Slice("input", { crinkleSlice: false }), { compressorType: "zlib" }); // when: never', []],
  ['Slice("input", { "CrinkleSlice": true });', ["CrinkleSlice"]],
  ['Slice("input", { crinkleSlice });', ["CrinkleSlice"]],
  ['XMLWriter("input", { compressorType: process.env.HOW });', ["XMLEncodings"]],
  ['XMLWriter("input", { fileName: "all.pvtu" });', ["ParallelXML"]],
  [
    'XMLWriter("input", options);',
    ["Conditions", "XMLEncodings"],
    'export const options = { when, dataMode: "Ascii" };',
  ],
  ["export function coProcess() {}", ["Scripts"]],
  ['add({ nodes: { cut: { type: "clip", clipType: { type: "Sphere" } } } });', ["Clip"]],
])("%s needs %j", async (line, names, module = "export const options = {};") => {
  const imports = 'import { Slice, XMLWriter } from "catalyze";\nimport { options } from "./more.mjs";\n';
  const folder = scratch({ "script.mjs": imports + line, "more.mjs": module });
  const needed = await impliedBy(readScript(join(folder, "script.mjs"), readJob({})));
  expect([...new Set(needed.map(({ name }) => name))].sort()).toEqual(names);
});

test("a script that does not parse is refused at the place", () => {
  const file = join(scratch({ "script.mjs": 'import { Slice } from "catalyze";\nSlice(;' }), "script.mjs");
  expect(() => readScript(file, readJob({}))).toThrow(/script.mjs:2:7 /);
});
