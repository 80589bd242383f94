import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { check } from "../../../cli/inspect/check/check.ts";
import { formatListing, listing } from "../../../cli/inspect/list/list.ts";
import { why } from "../../../cli/inspect/why/why.ts";
import { catalyze, projectRoot } from "../../support/catalyze.ts";
import { scratch } from "../../support/scratch.ts";
import { buildWith, contentsOf, project } from "../../support/slim.ts";

const pipeline = {
  nodes: {
    iso: { type: "contour", input: "input", isosurfaces: [0.5] },
    save: { type: "XMLWriter", input: "iso", fileName: "iso_%t", when: "max(p) > 1" },
  },
};

test("a pipeline alone gives a runtime for it, and an edition started from it gives the same", async () => {
  const folder = scratch({ "my pipeline.json": pipeline });
  const run = (...words) => catalyze(words, folder);
  expect(run("-p", "my pipeline.json", "-o", "out")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("minified"),
  });
  expect(run("init", "mine", "-p", "my pipeline.json").stdout).toContain("catalyze -i base -i mine -o out");
  expect(JSON.parse(readFileSync(join(folder, "mine/manifest.json"), "utf8"))).toMatchObject({
    edition: "mine",
    requires: ["base"],
    include: ["Conditions", "Contour", "XMLWriter"],
  });
  const again = await buildWith({ edition: ["base", join(folder, "mine")] });
  expect(again.read("index.mjs")).toBe(contentsOf(join(folder, "out"))["index.mjs"]);
  expect(run("init", "mine")).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
  expect(run("--version").stdout).toMatch(/^\d+\.\d+\.\d+/);
  expect(run("why", "Contour").stdout).toMatch(
    /^filters\/contour\/contour.ts is included by my pipeline.json as Contour, and adds/,
  );

  const before = contentsOf(join(folder, "out"));
  writeFileSync(join(folder, "wrong.json"), JSON.stringify(pipeline).replace("isosurfaces", "isosurface"));
  expect(run("-p", "wrong.json", "-o", "out")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^wrong.json:1:\d+ .*Did you mean "isosurfaces"/s),
  });
  expect(contentsOf(join(folder, "out"))).toEqual(before);
});

test.each([
  [[], /^Usage: catalyze/],
  [["lsit"], /Did you mean "list"/],
  [["-i", "base"], /output folder is missing/],
  [["-o", "out"], /nothing to build/],
  [["-r", "nowhere", "-i", "base", "-o", "out"], /"nowhere" is not a folder/],
])("bad usage exits with 2: %j", (words, message) => {
  expect(catalyze(words, scratch())).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("a script's imports tell what it needs, through its own modules too", async () => {
  const folder = scratch({
    "script.mjs":
      'import { Slice as cut } from "catalyze";\nimport "./more.mjs";\nexport default cut("input");',
    "more.mjs":
      'import * as runtime from "./out/index.mjs";\nconst { Sphere } = await import("catalyze");\nruntime.Clip(Sphere());\nconsole.log(runtime);',
  });
  const { load, warnings } = await buildWith({ pipeline: [join(folder, "script.mjs")] });
  const runtime = await load();
  expect(Object.keys(runtime).filter((name) => runtime[name].declaration ?? runtime[name].feature)).toEqual([
    "Clip",
    "Scripts",
    "Slice",
    "Sphere",
  ]);
  expect(warnings).toEqual([expect.stringMatching(/more.mjs:4:13 {2}This uses the runtime as a whole/)]);
});

test("check refuses a pipeline that names what the editions leave out", async () => {
  const log = vi.spyOn(console, "log").mockReturnValue();
  const folder = scratch({
    "p.json": pipeline,
    "s.mjs": '\nimport { Slice } from "catalyze";\nthrow new Error("ran");',
  });
  const [file, script] = ["p.json", "s.mjs"].map((name) => join(folder, name));
  await check([file, script], {});
  expect(log.mock.calls).toEqual([[`ok  ${file}`], [`ok  ${script}`]]);
  await expect(check(["base", file], {})).rejects.toThrow(
    /p.json:4:15 {2}"Contour" was left out.*"include": \["Contour"\]/s,
  );
  const { out } = await buildWith({ pipeline: [file] });
  await expect(check([script], { runtime: out })).rejects.toThrow(/s.mjs:2:10 {2}"Slice" was left out/);
  log.mockRestore();
});

test("an edition's own TypeScript is checked against the tree on request", () => {
  const path = "filters/custom/nondimensionalize.ts";
  const files = contentsOf(join(projectRoot, "editions/custom"));
  const folder = scratch({ ...files, [path]: `${files[path]}export const wrong = number("1");\n` });
  const line = files[path].split("\n").length;
  expect(catalyze(["check", "base", folder, "--typecheck"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      new RegExp(`nondimensionalize.ts:${line}:29 {2}Argument of type 'string'.*have 1 type error\\.`, "s"),
    ),
  });
});

const tree = {
  "index.js": 'export * from "./group/index.js";',
  "group/index.js": 'export { a } from "./a.js";\nexport { b } from "./b.js";',
  "group/a.js": 'import { help } from "../help.js";\nexport const a = () => help();',
  "group/b.js": 'export const b = "a rather long text";',
  "help.js": "export const help = () => 1;",
};

test("why leads from the manifest's line to the file", async () => {
  const flags = project(tree, { include: ["a"] });
  expect(await why("help", flags)).toMatch(
    /^group\/a.js is included by e0 as a at .*manifest.json:4:5\n {2}help.js is imported by group\/a.js, and adds \d+ B$/,
  );
  await expect(why("b", flags)).rejects.toMatchObject({
    message: '"b" is not in this build.',
    details: { failure: true },
  });
});

test("list gives the bytes that a build with that name is larger by", async () => {
  const flags = project(tree, { include: ["a"] }, { include: ["b"] });
  const first = { ...flags, edition: flags.edition.slice(0, 1) };
  const [before, after] = [await buildWith(first), await buildWith(flags)].map(
    ({ report }) => report.size.minified,
  );
  expect((await listing(undefined, first)).names).toEqual([
    { name: "a", module: "group", bytes: 0 },
    { name: "b", module: "group", bytes: after - before },
  ]);
});

test("a long list says that its sizes are estimates, and how to get exact ones", () => {
  const names = [{ name: "A", module: "m", bytes: 1500 }];
  expect(formatListing({ editions: ["base"], estimated: true, names })).toMatch(
    /A +~1.50 kB\n\nEach size estimates .* of base\.\nFor exact ones, narrow the list to 5 names/,
  );
});

test("list shows an algorithm with its module and its properties", async () => {
  expect(formatListing(await listing("isovol", {}))).toMatch(
    /^filters\/contour\n {2}IsoVolume +\+\d[\d.]* kB\n {6}Keeps .*inputScalars\?/s,
  );
});

test("a reader that leaves early, as `head` does, is no error", async () => {
  const child = spawn(process.execPath, ["cli/bin.mjs", "edit", "--help"], {
    cwd: projectRoot,
    timeout: 30_000,
  });
  child.stdout.destroy();
  const [errors, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  expect({ errors, status }).toEqual({ errors: "", status: 0 });
});
