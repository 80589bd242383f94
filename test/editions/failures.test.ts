import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node } from "../support/catalyze.ts";
import { buildWith, project } from "../support/slim.ts";

const FILTER = `import { defineFilter, number } from "catalyze/algorithm";
export const Broken = defineFilter({
  name: "Broken",
  memory: "attributes",
  properties: { level: number(0) },
  validate: ({ level }) => void (level && level.no.such),
  execute: (input) => input.no.such,
});`;

const SIMULATION = `import { CatalyzeError, image, Processor } from "./index.mjs";
const [mode] = process.argv.slice(2);
if (mode === "handled") process.on("uncaughtException", () => console.log("mine"));
if (mode === "early" || mode === "handled") throw new CatalyzeError("No.");
if (mode === "other") null.x;
const processor = new Processor({ strict: mode === "strict" });
const own = { type: "Broken", input: "input", level: mode === "validate" ? 1 : 0 };
processor.addPipeline({ nodes: { own, save: { type: "XMLWriter", input: "own", fileName: "x" } } });
processor.process({ step: 0 }, () => image({ dimensions: [2, 2, 2] }));`;

test("a failure in an own filter names its line, and an uncaught error is its message", async () => {
  const modules = [{ path: "filters/own", replace: [{ path: "filters/own/broken.js" }] }];
  const { edition } = project(
    {},
    { include: ["XMLWriter"], modules, files: { "filters/own/broken.js": FILTER } },
  );
  const { out } = await buildWith({ edition: ["base", ...edition] });
  writeFileSync(join(out, "simulation.mjs"), SIMULATION);
  const run = (mode, ...flags) => node([...flags, "simulation.mjs", mode], out);
  const failure = '"own" (Broken) failed at step 0 in filters/own/broken.js:7:32: Cannot read';
  expect(run("lenient")).toMatchObject({ status: 0, stderr: expect.stringContaining(failure) });
  expect(run("lenient", "--enable-source-maps").stderr).toContain(failure);
  expect(run("validate").stderr).toContain("failed in filters/own/broken.js:6:52");
  for (const { status, stderr } of [run("strict"), run("early")]) {
    expect([status, stderr.length < 800, stderr.includes("index.mjs")]).toEqual([1, true, false]);
  }
  expect(run("early").stderr).toMatch(/^No.\n +at .*simulation.mjs:4:/);
  expect(run("handled")).toMatchObject({ status: 0, stdout: "mine\n", stderr: "" });
  expect(run("other").stderr).toContain("null.x");
  rmSync(join(out, "index.mjs.map"));
  expect(run("lenient").stderr).toContain("failed at step 0: Cannot read");
});

test("a runtime with no file of an edition's has no code to read its source map, and refuses a tab in a file name", async () => {
  const { read, report, load } = await buildWith({
    edition: ["base", ...project({}, { include: ["XMLWriter"] }).edition],
  });
  expect(report.files.find(({ path }) => path === "pipeline/own-line.ts").bytes).toBe(0);
  expect(read("index.mjs")).not.toContain("CATALYZE_OWN_FILES");
  const { XMLWriter } = await load();
  expect(() => XMLWriter("input", { fileName: "slices\test_%t" })).toThrow("forward slashes");
});
