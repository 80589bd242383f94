import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJob } from "../../cli/builder/editions/job.ts";
import { emptyEdition } from "../../cli/builder/manifest/edition.ts";
import { shippedEditions } from "../../cli/builder/manifest/layer.ts";
import { readEdition } from "../../cli/builder/manifest/read.ts";
import { select } from "../../cli/builder/select/selection.ts";
import { loadBundle } from "../../cli/builder/targets/bundle/probe.ts";
import { bundleSelection } from "../../cli/builder/targets/bundle/slim.ts";
import { makePlan } from "../../cli/builder/targets/bundle/survey.ts";
import { readCatalog } from "../../cli/inspect/catalog/catalog.ts";
import { listing } from "../../cli/inspect/list/list.ts";
import { node, projectRoot } from "../support/catalyze.ts";
import { renderingIn } from "../support/rendering-traces.ts";
import { scratch } from "../support/scratch.ts";
import { buildWith } from "../support/slim.ts";

const algorithmsOf = (runtime) => Object.keys(runtime).filter((name) => runtime[name].declaration);

function withRequired(name) {
  const { requires } = readEdition(join(projectRoot, "editions", name, "manifest.json"));
  return [...requires.flatMap((required) => withRequired(required.name)), name];
}

test.each(shippedEditions())("%s builds without a warning, and loads", async (name) => {
  const build = await buildWith({ edition: withRequired(name) });
  const { load, warnings } = build;
  const runtime = await load();
  expect([warnings, typeof runtime.Processor]).toEqual([[], "function"]);
  // PLYColoring, which extras has, uses the renderer's colour scales.
  const traces = renderingIn(build).filter(
    (trace) => name !== "extras" || !trace.startsWith("rendering/color/"),
  );
  expect(traces.length > 0, "whether it holds any of rendering").toBe(name === "rendering");
  if (name === "base") expect(algorithmsOf(runtime)).toEqual([]);
  if (name === "extras") {
    const expected = readCatalog().filter(({ module }) => /^(filters|sources|io)\b/.test(module));
    expect(algorithmsOf(runtime)).toEqual(expected.map((entry) => entry.name));
    expect(Object.keys(runtime.Scripts)).toEqual(["feature", "load", "open"]);
  }
});

test("a shipped budget binds an edition with what it requires, and not with what else comes before it", () => {
  const budgetsOf = (...edition) => readJob({ edition }).editions.at(-1).budgets.length;
  const own = scratch({ "manifest.json": { edition: "own", budget: { minified: "1 kB" } } });
  expect(budgetsOf("base", "native")).toBe(1);
  expect(budgetsOf("base", "extras", "native")).toBe(0);
  expect(budgetsOf("base", "extras", own)).toBe(1);
});

test("Contour, Slice, XMLWriter and a file of a module fit in 115 kB", async () => {
  const manifest = {
    edition: "custom",
    requires: ["base"],
    include: ["Contour", "Slice", "XMLWriter"],
    modules: [{ name: "filters-mesh", path: "filters/mesh", include: [{ path: "shrink.ts" }], cswrap: true }],
  };
  const { load, report } = await buildWith({ edition: ["base", scratch({ "manifest.json": manifest })] });
  expect(algorithmsOf(await load())).toEqual(["Contour", "Shrink", "Slice", "XMLWriter"]);
  expect(report.size.minified).toBeLessThanOrEqual(115_000);
});

test("every algorithm builds alone on base, loads, brings no other into the registry, and adds the bytes that are listed", async () => {
  const plan = await makePlan(readJob({ edition: ["base"] }));
  const edition = emptyEdition("alone");
  async function codeWith(names) {
    const include = names.map((name) => ({ name, place: edition.place, notFrom: [] }));
    const selection = select({ ...plan, editions: [...plan.editions, { ...edition, include }] });
    return (await bundleSelection({ ...plan, selection })).code;
  }
  const sizeOf = Buffer.byteLength;
  const before = sizeOf(await codeWith([]));
  const { estimated, names } = await listing(undefined, {});
  const listed = new Map(names.map(({ name, bytes }) => [name, bytes]));
  expect(estimated).toBe(true);

  async function alone({ name }) {
    const code = await codeWith([name]);
    expect(algorithmsOf(await loadBundle(code))).toEqual([name]);
    expect(Math.abs(sizeOf(code) - before - listed.get(name)), name).toBeLessThan(150);
  }
  // All at once, the builds would fill gigabytes.
  const queue = readCatalog().values();
  async function work() {
    for (const entry of queue) await alone(entry);
  }
  await Promise.all([work(), work()]);
}, 180_000);

test("custom runs its own filter from a pipeline file, shows an uncaught error plainly, and is typed", async () => {
  const nodes = {
    scaled: { type: "Nondimensionalize", input: "input", array: "p", reference: 100, scale: 4 },
    save: { type: "XMLWriter", input: "scaled", fileName: "scaled", dataMode: "Ascii" },
  };
  const file = join(scratch({ "pipeline.json": { nodes } }), "pipeline.json");
  const { out, load, read } = await buildWith({ edition: ["base", "custom"], pipeline: [file] });
  const runtime = await load();
  expect(algorithmsOf(runtime)).toEqual(["Contour", "Nondimensionalize", "Slice", "XMLWriter"]);
  expect(read("index.mjs")).not.toMatch(/"(IsoVolume|Clip|Calculator)"/);

  const processor = new runtime.Processor({ outputDirectory: out, strict: true });
  processor.addPipeline(file);
  processor.process({ step: 0 }, () =>
    runtime.image({ dimensions: [3, 1, 1], pointData: { p: Float32Array.of(98, 100, 108) } }),
  );
  expect(read("scaled.vti")).toMatch(/Name="p\*"[^>]*>\s*-0.5 0 2\s*</);

  // An uncaught error must not bury its message under the bundle. The limit that esbuild is given is approximate.
  const failing = 'import { Processor } from "./index.mjs"; new Processor().addPipeline("none.json");';
  const { stderr } = node(["--input-type=module", "-e", failing], out);
  expect(stderr).toContain("none.json  Cannot read this file");
  expect(Math.max(...stderr.split("\n").map((line) => line.length))).toBeLessThan(8000);

  const user = `import { Contour, Nondimensionalize } from "./index.mjs";
Contour(Nondimensionalize("input", { scale: 2 }), { isosurfaces: [1] });
Nondimensionalize("input", { scale: "2" });`;
  writeFileSync(join(out, "user.mts"), user);
  const flags = [
    "--ignoreConfig",
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--types",
    "node",
    "--typeRoots",
    join(projectRoot, "node_modules/@types"),
  ];
  const { stdout } = node([join(projectRoot, "node_modules/typescript/bin/tsc"), ...flags, "user.mts"], out);
  expect(stdout).toMatch(
    /^user.mts\(3,30\): error TS2322: Type 'string' is not assignable to type 'number'.\n$/,
  );
});

test("an own filter may add to a built-in", async () => {
  const filter = `import { defineFilter } from "catalyze/algorithm";
Object.defineProperty(Math, "clampForTest", { value: (x) => Math.min(Math.max(x, 0), 1), configurable: true });
export const clamped = () => [-1, 0.5, 2, 3].map((x) => Math.clampForTest(x) + 0 * Math.clampForTest(-x));
export const Own = defineFilter({ name: "Own", memory: "negligible", properties: {}, execute: (data) => data });`;
  const manifest = {
    edition: "own",
    modules: [{ path: "filters/own", replace: [{ path: "filters/own/own.js" }] }],
  };
  const edition = scratch({ "manifest.json": manifest, "filters/own/own.js": filter });
  const { load } = await buildWith({ edition: ["base", edition] });
  expect((await load()).clamped()).toEqual([0, 0.5, 1, 1]);
  delete Math.clampForTest;
});
