import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { ts } from "ts-morph";
import { describe, expect, test } from "vitest";
import { projectRoot } from "../support/catalyze.ts";

/** The parts of a folder in the order of docs/architecture.md. Each imports only those before it. "." is its loose files. */
const ORDERS = {
  "": ["core", "cli"],
  core: [
    ["platform", "diagnostics"],
    "narrowing",
    ["text", "data"],
    "parallel",
    "expression",
    "pipeline",
    ["kernels", "coprocessing"],
    "io",
    ["temporal", "costs"],
    ["filters", "sources", "steering"],
    "fast",
    ["rendering", "live"],
    ["features", "adaptors", "conversion"],
    ".",
  ],
  cli: [
    ["host", "wording"],
    "replay",
    "builder",
    "inspect",
    "protocol",
    ["server", "viewer"],
    "commands",
    ["packaging", "."],
  ],
  "cli/builder": [
    "disk",
    "patch",
    "manifest",
    "tree",
    "editions",
    "select",
    "narrow",
    "emit",
    "targets",
    "report",
    ".",
  ],
};

const files = ["core", "cli"].flatMap((root) =>
  readdirSync(`${projectRoot}${root}`, { recursive: true })
    .filter((name) => /\.(tsx?|mjs)$/.test(name))
    .map((name) => `${root}/${name}`),
);

/** Every import from one file of the source to another: static or dynamic, of values or of types. */
const imports = files.flatMap((file) => {
  const text = readFileSync(`${projectRoot}${file}`, "utf8");
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName, pos }) => ({
      from: file,
      to: posix.join(posix.dirname(file), fileName),
      isType: /^(import|export) type /.test(
        text
          .slice(0, pos)
          .match(/^(import|export) .*/gm)
          ?.at(-1) ?? "",
      ),
    }));
});
const inSource = imports.filter(({ to }) => /^(core|cli)\//.test(to));

/** The folder in which the paths of two files part, and the part of it that holds each. */
function crossing({ from, to }) {
  const [a, b] = [from, to].map((file) => [...file.split("/").slice(0, -1), "."]);
  const depth = a.findIndex((name, at) => name !== b[at]);
  return depth < 0 ? [] : { folder: a.slice(0, depth).join("/"), from: a[depth], to: b[depth], file: from };
}

function circlesOf(edges) {
  const circles = [];
  const cleared = new Set();
  const targets = new Map(edges.map(([from]) => [from, new Set()]));
  for (const [from, to] of edges) targets.get(from).add(to);
  function visit(node, path) {
    if (path.includes(node)) circles.push([...path.slice(path.indexOf(node)), node]);
    if (path.includes(node) || cleared.has(node)) return;
    for (const target of targets.get(node) ?? []) visit(target, [...path, node]);
    cleared.add(node);
  }
  for (const node of targets.keys()) visit(node, []);
  return circles;
}

function folderCircles(imports) {
  const crossings = imports.flatMap(crossing);
  return circlesOf(crossings.map(({ folder, from, to }) => [`${folder}/${from}`, `${folder}/${to}`]));
}

test("the imports include those of types, of .tsx files and of import()", () => {
  const has = (from, to, isType) => expect(imports).toContainEqual({ from, to, isType });
  has("core/coprocessing/registry.ts", "core/pipeline/declaration.ts", true);
  has("cli/viewer/main.tsx", "cli/viewer/app.tsx", false);
  has("cli/commands/info.ts", "cli/inspect/info/summary.ts", expect.any(Boolean));
});

test("core/ knows nothing outside itself", () => {
  expect(imports.filter(({ from, to }) => from.startsWith("core/") && !to.startsWith("core/"))).toEqual([]);
});

describe("no folders form a circle", () => {
  test("at any depth", () => {
    expect(folderCircles(inSource)).toEqual([]);
  });

  test.each([
    ["two folders, through different files", "a/b/one.ts", "a/c/d/two.ts", "a/c/three.ts", "a/b/four.ts"],
    ["a folder and the loose files beside it", "a/one.ts", "a/b/two.ts", "a/b/three.ts", "a/four.ts"],
  ])("which would be found between %s", (_, one, two, three, four) => {
    const circle = [
      { from: one, to: two },
      { from: three, to: four },
    ];
    expect(folderCircles(circle)).toHaveLength(1);
  });
});

test.each(Object.keys(ORDERS))("the parts of %j import only those before them", (parent) => {
  const layerOf = (part) => ORDERS[parent].findIndex((layer) => [layer].flat().includes(part));
  const crossings = inSource.flatMap(crossing).filter(({ folder }) => folder === parent);
  expect(crossings.length).toBeGreaterThan(0);
  expect(crossings.filter(({ from, to }) => layerOf(to) < 0 || layerOf(to) >= layerOf(from))).toEqual([]);
});

test("no files load each other", () => {
  expect(circlesOf(inSource.filter(({ isType }) => !isType).map(({ from, to }) => [from, to]))).toEqual([]);
});
