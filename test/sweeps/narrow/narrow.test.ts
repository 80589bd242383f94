import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeEach, describe, expect, test } from "vitest";
import { listing } from "../../../cli/inspect/list/list.ts";
import { why } from "../../../cli/inspect/why/why.ts";
import * as full from "../../../core/index.ts";
import { VOLUMES } from "../../support/grids.ts";
import { quarterRing } from "../../support/high-order.ts";
import { scratch } from "../../support/scratch.ts";
import { buildWith, contentsOf, project } from "../../support/slim.ts";

const sliceOf = (slice = {}, save = {}, more = {}) => ({
  nodes: {
    cut: { type: "Slice", input: "input", ...slice },
    save: { type: "XMLWriter", input: "cut", fileName: "cut_%t", ...save },
  },
  ...more,
});
const saved = (pipeline) => join(scratch({ "p.json": pipeline }), "p.json");

function step(runtime, pipeline, grid, options = {}, parameters = {}) {
  const processor = new runtime.Processor({ strict: true, outputDirectory: scratch(), ...options });
  processor.addPipeline(pipeline, { parameters });
  return processor.process({ step: 0 }, () => grid);
}

describe("a plane through an image, with --grids image --exact", () => {
  let { build, runtime, files } = {};
  beforeEach(async () => {
    if (build) return;
    build = await buildWith({ pipeline: [saved(sliceOf())], grids: ["image"], exact: true });
    runtime = await build.load();
    files = { ...contentsOf(build.out), "report.json": build.report };
  });

  test("holds no cutter of meshes, and knows what comes to each algorithm", () => {
    const { narrowing } = build.report;
    expect(narrowing.kinds).toEqual({ Slice: ["image"], XMLWriter: ["polydata"] });
    expect(narrowing.filesLeftOut).toContain("kernels/cut/unstructured.ts");
    expect(build.kept).not.toContain("kernels/cut/unstructured.ts");
    expect(narrowing.saved).toBeGreaterThan(20_000);
    expect(step(runtime, sliceOf(), VOLUMES.image(3))).toBe(true);
  });

  test("takes the same nodes when they are made in code, as `check --input` makes them", () => {
    const save = runtime.XMLWriter(runtime.Slice("input"), { fileName: "cut" });
    expect(step(runtime, save, VOLUMES.image(3))).toBe(true);
  });

  test("src/ bundles to the same code", () => {
    const options = { bundle: true, minify: true, format: "esm", platform: "node", target: "node20" };
    const [{ text }] = buildSync({
      ...options,
      entryPoints: [join(scratch(files), "src/index.ts")],
      tsconfigRaw: {},
      define: { CATALYZE_OWN_FILES: "false" },
      lineLimit: 1000,
      write: false,
    }).outputFiles;
    expect(files["index.mjs"].replace(/\/\/# sourceMappingURL.*\n/, "")).toBe(text);
  });

  test("refuses another kind, as it is built or handed over, with the line to add", () => {
    const line = /without the code for unstructured data.*"grids": \["image", "unstructured"\]/s;
    expect(() => step(runtime, sliceOf(), VOLUMES.tetrahedra(2))).toThrow(line);
    expect(() => runtime.unstructuredGrid({})).toThrow(line);
    const blocks = full.multiBlock([VOLUMES.image(2)]);
    expect(() => step(runtime, sliceOf(), blocks)).toThrow('"grids": ["image", "multiblock"]');
  });

  test.each([
    [sliceOf({ sliceType: "Sphere" }), /p\.json:6:20 .*"sliceType": "Sphere" of Slice/],
    [sliceOf({ triangulateTheSlice: false }), '"triangulateTheSlice": false of Slice'],
    [sliceOf({}, {}, { parameters: { a: 1 } }), "the code for parameters"],
    [sliceOf({}, { fileName: "at_{time:.2f}" }), '"NumberFormats" is not in this runtime'],
    [sliceOf({}, { timeInterval: 2 }), 'the code for "timeInterval"'],
    [sliceOf({ sliceOffsetValues: [0, 0.5] }), "such a choice"],
  ])("refuses another choice: %#", (pipeline, message) => {
    expect(step(full, pipeline, VOLUMES.image(3))).toBe(true);
    expect(() => step(runtime, saved(pipeline), VOLUMES.image(3))).toThrow(message);
  });

  test("refuses a slice of a slice, which no pipeline showed it", () => {
    const { nodes } = sliceOf({ input: "first" });
    const twice = { nodes: { ...nodes, first: { type: "Slice", input: "input" } } };
    expect(() => step(runtime, twice, VOLUMES.image(3))).toThrow(/"cut" \(Slice\).*built without.*with -p/s);
  });

  test("why tells what went and what stayed", async () => {
    const flags = { output: scratch(files) };
    await expect(why("cut/unstructured", flags)).rejects.toThrow("--grids image --exact leaves it out");
    expect(await why("level-set", flags)).toContain("structured data stays, as Slice meets image data");
    expect(await why("Slice", flags)).toContain('sliceType "Box" or "Cylinder" or "Sphere"');
    expect(await why("polydata", flags)).toContain(
      "kernels/cut/level-set.ts: its code for mesh data is left out",
    );
  });
});

test("without --exact every choice stays, and the kinds that a choice gives", async () => {
  const { report, load } = await buildWith({ pipeline: [saved(sliceOf())], grids: ["image"] });
  expect(report.narrowing.kinds).toEqual({ Slice: ["image"], XMLWriter: ["polydata", "unstructured"] });
  const other = sliceOf(
    { sliceType: "Box", sliceOffsetValues: [0, 0.2], triangulateTheSlice: false },
    { timeInterval: 1 },
  );
  expect(step(await load(), other, VOLUMES.image(3))).toBe(true);
});

test("an edition's algorithms may follow each other, and its grids join those of the flags and of a saved step", async () => {
  const { edition } = project({}, { include: ["Slice", "XMLWriter"], grids: ["image"] });
  const folder = scratch();
  const save = { nodes: { save: { type: "XMLWriter", input: "input", fileName: "step" } } };
  step(full, save, full.multiBlock([VOLUMES.rectilinear(2)]), { outputDirectory: folder });
  const flags = { edition: ["base", ...edition], grids: ["Table"], gridsFrom: [join(folder, "step.vtm")] };
  const { narrowing } = (await buildWith(flags)).report;
  expect(narrowing.grids).toEqual(["image", "rectilinear", "table", "multiblock"]);
  expect(narrowing.kinds.Slice).toEqual(["image", "rectilinear", "polydata", "unstructured", "multiblock"]);
});

test("a saved step with high-order cells brings their feature, which a build without it names", async () => {
  const { edition } = project({}, { include: ["Slice", "XMLWriter"] });
  const outputDirectory = scratch();
  const save = (input) => ({ type: "XMLWriter", input, fileName: "step" });
  const ring = quarterRing();
  step(full, { nodes: { save: save("input") } }, ring, { outputDirectory });
  const flags = { edition: ["base", ...edition] };
  const [plain, found] = await Promise.all([
    buildWith(flags),
    buildWith({ ...flags, gridsFrom: [join(outputDirectory, "step.vtu")] }),
  ]);
  const cut = { nodes: { cut: { type: "Slice", input: "input" }, save: save("cut") } };
  expect(step(await found.load(), cut, ring, { outputDirectory })).toBe(true);
  const runtime = await plain.load();
  expect(() => step(runtime, cut, ring, { outputDirectory })).toThrow(/"include": \["HighOrderCells"\]/);
  const ofFeature = plain.report.files.filter(({ path }) => /bases\/|patch-|subdivide/.test(path));
  expect(ofFeature.filter(({ bytes }) => bytes > 0)).toEqual([]);
});

test("list measures a name for the grids, and says what it makes of them", async () => {
  const [wide, narrow] = await Promise.all(
    [{}, { grids: ["image"] }].map((flags) => listing("IsoVolume", flags)),
  );
  expect(narrow.names[0].gives).toEqual(["unstructured"]);
  expect(narrow.names[0].bytes).not.toBe(wide.names[0].bytes);
});

test.each([
  [{ grids: ["imag"] }, /"imag", which is no kind of data.*Did you mean "image"/s],
  [{ grids: ["multiblock"] }, "no kind that holds data"],
  [{ grids: [""] }, "no kind that holds data"],
  [{ exact: true }, "there is no pipeline"],
  [{ gridsFrom: ["absent.vti"] }, "absent.vti"],
])("%j is refused", async (flags, message) => {
  await expect(buildWith({ edition: ["base"], ...flags })).rejects.toThrow(message);
});

describe("an own filter", () => {
  const filterWith = (guard) => `import { choice, defineFilter, onlyFor } from "catalyze/algorithm";
export const Mine = defineFilter({
  name: "Mine",
  memory: "attributes",
  innerKinds: () => [],
  properties: { method: choice(["Quick", "Careful"]) },
  execute(input, { method }) {
    if (method === "Careful") {
      onlyFor({ method: "Careful" });
      console.log("with care");
    }
    if (input.kind === "image") return same();
    ${guard};
    console.log("on a mesh");
    return same();
    function same() { return input; }
  },
});`;
  const pipeline = { nodes: { ...sliceOf().nodes, cut: { type: "Mine", input: "input" } } };
  function buildOwn(guard, grids) {
    const path = "filters/own/mine.js";
    const manifest = {
      modules: [{ path: "filters/own", replace: [{ path }] }],
      files: { [path]: filterWith(guard) },
    };
    return buildWith({
      edition: project({}, manifest).edition,
      pipeline: [saved(pipeline)],
      grids,
      exact: true,
    });
  }

  test("loses its guarded code, keeps its lines, and is refused where a guard was wrong", async () => {
    const { read, load } = await buildOwn('onlyFor("mesh")', ["image,rectilinear"]);
    expect(read("index.mjs")).not.toMatch(/with care|on a mesh/);
    expect(read("src/filters/own/mine.js").split("\n")[15]).toContain("function same()");
    const runtime = await load();
    expect(step(runtime, pipeline, VOLUMES.image(2))).toBe(true);
    expect(() => step(runtime, pipeline, VOLUMES.rectilinear(2))).toThrow(/mine\.js:13:.*built without/);
  });

  test.each([
    ['onlyFor("mush")', /mine\.js:13:13 .*"mush".*Did you mean "mesh"/s],
    ["onlyFor(input.kind)", /mine\.js:13:13 .*cannot read this case/],
    ['if (method) onlyFor("mesh")', /mine\.js:13:17 .*guards no block/],
  ])("with %s is not built", async (guard, message) => {
    await expect(buildOwn(guard, ["image"])).rejects.toThrow(message);
  });
});

describe("where a parameter decides, a build takes every choice", () => {
  const open = (name) => `$\{${name}}`;
  const parameters = { name: null, mode: "Binary", shape: "Plane", whole: false };
  const pipeline = sliceOf(
    { sliceType: open("shape"), crinkleSlice: open("whole") },
    { fileName: open("name"), dataMode: open("mode"), when: "step < 1" },
    { parameters },
  );

  test.each([[{}], [{ grids: ["image"], exact: true }]])("with %j", async (flags) => {
    const runtime = await (await buildWith({ pipeline: [saved(pipeline)], ...flags })).load();
    for (const given of [
      { name: "a" },
      { name: "a_{time:.1f}.pvtp", mode: "Ascii", shape: "Cylinder" },
      { name: "a_%t", whole: true, shape: { type: "Sphere", radius: 0.7 } },
    ])
      expect(step(runtime, pipeline, VOLUMES.image(3), {}, given)).toBe(true);
  });

  test("but no feature that no value calls for", async () => {
    const named = sliceOf({}, { fileName: `${open("name")}_%t` }, { parameters: { name: null } });
    const runtime = await (await buildWith({ pipeline: [saved(named)] })).load();
    expect(["ParallelXML", "XMLEncodings", "Conditions"].filter((name) => name in runtime)).toEqual([]);
  });

  test("of a node's type too", async () => {
    const typed = sliceOf({ type: open("filter") }, {}, { parameters: { filter: "Slice" } });
    const { load, warnings } = await buildWith({ pipeline: [saved(typed)] });
    expect(warnings.join()).toContain("takes every algorithm");
    expect(step(await load(), typed, VOLUMES.image(3), {}, { filter: "Outline" })).toBe(true);
  });
});
