import { readdirSync } from "node:fs";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { projectRoot } from "../support/catalyze.ts";

/** A folder of core/ may import its own files, and those of the layers before it. */
const LAYERS = [
  ["platform", "diagnostics"],
  ["text", "data"],
  ["parallel"],
  ["expression"],
  ["pipeline"],
  ["kernels"],
  ["filters", "sources", "io", "rendering", "coprocessing"],
  ["live"],
  ["features", "adaptors"],
];

const layerOf = (file) => LAYERS.findIndex((folders) => folders.includes(file.split("/")[1]));
let imports: Map<string, string[]>;

beforeAll(async () => {
  const entryPoints = ["core", "cli"].flatMap((root) =>
    readdirSync(`${projectRoot}${root}`, { recursive: true })
      .filter((name) => /(?<!\.d)\.ts$/.test(name))
      .map((name) => `${root}/${name}`),
  );
  const everythingElse = {
    name: "external",
    setup: (b) =>
      b.onResolve({ filter: /./ }, ({ kind }) => (kind === "entry-point" ? undefined : { external: true })),
  };
  const { metafile } = await build({
    absWorkingDir: projectRoot,
    entryPoints,
    plugins: [everythingElse],
    ...{ bundle: true, format: "esm", outdir: "unused", write: false, metafile: true },
  });
  const resolve = (file, path) => new URL(path, `file:///${file}`).pathname.slice(1);
  imports = new Map(
    Object.entries(metafile.inputs).map(([file, input]) => [
      file,
      input.imports.filter(({ path }) => path.startsWith(".")).map(({ path }) => resolve(file, path)),
    ]),
  );
});

const edges = () => [...imports].flatMap(([file, targets]) => targets.map((target) => [file, target]));

test("core/ knows nothing outside itself", () => {
  expect(edges().length).toBeGreaterThan(100);
  expect(edges().filter(([from, to]) => from.startsWith("core/") && !to.startsWith("core/"))).toEqual([]);
});

test("every folder of core/ has a layer, and imports only go down", () => {
  const inFolder = (file) => /^core\/.*\//.test(file);
  expect([...imports.keys()].filter((file) => inFolder(file) && layerOf(file) < 0)).toEqual([]);
  expect(
    edges().filter(([from, to]) => inFolder(from) && inFolder(to) && layerOf(to) > layerOf(from)),
  ).toEqual([]);
});

test("imports form no cycle", () => {
  const cleared = new Set();
  const cycles = [];
  function visit(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file]);
    if (path.includes(file) || cleared.has(file)) return;
    for (const target of imports.get(file) ?? []) visit(target, [...path, file]);
    cleared.add(file);
  }
  for (const file of imports.keys()) visit(file, []);
  expect(cycles).toEqual([]);
});
