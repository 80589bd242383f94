import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { explainMissingName } from "../../../cli/replay/runtime.ts";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import { catalyze } from "../../support/catalyze.ts";
import { scratch } from "../../support/scratch.ts";
import { buildWith } from "../../support/slim.ts";
import { dump, pvd } from "./dumps.ts";

const log = (more = {}) => ({
  type: "CSVWriter",
  input: "input",
  fileName: "log",
  addMetaData: false,
  ...more,
});
const rows = (file) => readFileSync(file, "utf8").trim().split("\n").slice(1);
const DONE = { status: 0, stdout: "", stderr: "" };

function run(files, words) {
  const folder = scratch(files);
  return { folder, ...catalyze(["run", ...words.split(" ")], folder) };
}

test("a series is replayed with its steps and times, and a step that is not due is not read", () => {
  const files = {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is a pipeline's placeholder
    "p.json": { parameters: { every: 1 }, nodes: { log: log({ frequency: "${every}" }) } },
    "a.pvd": pvd([0.1, "a_10.vtk"], [0.15, "a_15.vtk"], [0.2, "a_20.vtk"]),
    "a_10.vtk": dump(1),
    "a_15.vtk": "damaged",
    "a_20.vtk": dump(2),
  };
  const { folder, ...ending } = run(files, "p.json --input a.pvd --set every=10 -o new/out --timings t.json");
  expect(ending).toEqual(DONE);
  expect(rows(join(folder, "new/out/log.csv"))).toEqual(["10,0.1,1", "20,0.2,2"]);
  const { nodes } = JSON.parse(readFileSync(join(folder, "t.json"), "utf8"));
  expect(nodes.log.map(Math.sign)).toEqual([1, 0, 1]);

  const damaged = catalyze(["run", "p.json", "--input", "a_*.vtk"], folder);
  expect(damaged).toMatchObject({ status: 2, stderr: expect.stringMatching(/^a_15\.vtk .*not a VTK file/) });
  expect(rows(join(folder, "log.csv"))).toEqual(["10,10,1"]);
});

test("--steps feeds each input again as new data, in the same buffers", () => {
  const script = `const seen = [];
    export function coProcess({ step }, context) { seen.push([step, context.data("a"), context.data("b")]); }
    export function finalize() {
      const distinct = (pick) => new Set(seen.map(([, a]) => pick(a))).size;
      console.log(seen.map(([step]) => step).join(), distinct((a) => a), distinct((a) => a.pointData[0].buffers[0]));
    }`;
  const files = { "s.mjs": script, "a.vtk": dump(1) };
  expect(run(files, "s.mjs --input a=a.vtk b=a.vtk --steps 3")).toMatchObject({
    ...DONE,
    stdout: "0,1,2 3 1\n",
  });
});

test("a pipeline of sources needs no input", () => {
  const nodes = { ball: { type: "Sphere" }, save: { type: "XMLWriter", input: "ball", fileName: "ball" } };
  const { folder, ...ending } = run({ "p.json": { nodes } }, "p.json");
  expect([ending, existsSync(join(folder, "ball.vtp"))]).toEqual([DONE, true]);
});

test("a script that reads an input without a file is told the flag", () => {
  const script = 'export const coProcess = (_, context) => void context.bounds("fluid");';
  expect(run({ "s.mjs": script }, "s.mjs")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/"fluid" is neither.*\n.*add --input fluid=FILE/),
  });
});

test.each([
  ["no input is bad usage", {}, "", 2, /"input" is neither a node nor an input.*\n.*--input FILE/],
  ["no runtime is bad usage", {}, " --runtime a.vtk/x", 2, /x.index\.mjs .*no runtime here/],
  ["a node that fails is a failure", { when: "max(q) > 0" }, " --input a.vtk", 1, /failed at step 0: .*"q"/],
  ["nothing due is a warning", { startStep: 5 }, " --input a.vtk", 0, /No output was due at step 0/],
])("%s", (_, properties, words, status, message) => {
  const files = { "p.json": { nodes: { log: log(properties) } }, "a.vtk": dump(1) };
  expect(run(files, `p.json${words}`)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test("what a built runtime left out is told from a misspelling", async () => {
  const files = {
    "mine/manifest.json": { edition: "mine", include: ["CSVWriter"] },
    "kept.json": { nodes: { log: log() } },
    "left.json": { nodes: { log: log({ type: "xmlwriter" }) } },
    "a.vtk": dump(4),
  };
  const folder = scratch(files);
  const { out, load } = await buildWith({ edition: ["base", join(folder, "mine")] });
  const replay = (pipeline) => catalyze(["run", pipeline, "--input", "a.vtk", "--runtime", out], folder);
  expect([replay("kept.json"), rows(join(folder, "log.csv"))]).toEqual([DONE, ["0,0,4"]]);
  const leftOut = /^left\.json:4:\d+ +"XMLWriter" was left out.*\n.*\n +"include": \["XMLWriter"\]/;
  expect(replay("left.json")).toMatchObject({ status: 2, stderr: expect.stringMatching(leftOut) });

  const typo = await explainMissingName(new CatalyzeError("", { missingName: "Contur" }), await load());
  expect(typo.message).toMatch(/no algorithm "Contur".\n +Did you mean "Contour"/);
});

test("paths are taken as on Windows, with backslashes and in another letter case", () => {
  const files = { "Setup/p.json": { nodes: { log: log() } }, "dumps/a_1.vtk": dump(7) };
  const { folder, ...ending } = run(files, "setup\\P.json --input dumps\\a_*.vtk -o out\\first");
  expect(ending).toEqual(DONE);
  expect(rows(join(folder, "out/first/log.csv"))).toHaveLength(1);
});
