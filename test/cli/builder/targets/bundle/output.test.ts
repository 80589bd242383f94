import { symlinkSync, writeFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalyze, node, projectRoot } from "../../../../support/catalyze.ts";
import { scratch } from "../../../../support/scratch.ts";
import { buildWith, contentsOf, project, slim } from "../../../../support/slim.ts";

const numbers = Array.from({ length: 30 }, (_, at) => at);

test("all of a CommonJS tree is exactly the full build", async () => {
  const { report } = await slim(
    {
      "index.js": numbers.map((at) => `exports.f${at} = require("./f${at}");`).join("\n"),
      ...Object.fromEntries(numbers.map((at) => [`f${at}.js`, `module.exports = (x) => x + ${at};`])),
    },
    { include: ["*"] },
  );
  expect(report.size).toEqual(report.full);
});

test("what an edition adds does not take a build past the full one", async () => {
  const { report } = await slim(
    { "index.js": 'export * from "./a.js";', "a.js": "export const a = 1;" },
    {
      modules: [{ path: "own", replace: [{ path: "own/b.js" }] }],
      files: { "own/b.js": `export const b = "${numbers}";` },
    },
  );
  expect(report.full.minified).toBeGreaterThan(report.size.minified);
});

test("the output is the same wherever a dependency is installed", async () => {
  const outputs = [];
  for (const place of ["t/node_modules/dep", "dep", "../linked"]) {
    const folder = scratch({
      "e/manifest.json": { edition: "e", include: ["a"] },
      "node_modules/t/package.json": { name: "t" },
      "node_modules/t/index.js": 'export { a } from "./a.js";',
      "node_modules/t/a.js": 'import d from "dep";\nexport const a = () => d();',
      [`node_modules/${place}/package.json`]: { name: "dep" },
      [`node_modules/${place}/index.js`]: "export default () => Math.random();",
    });
    if (place === "../linked") symlinkSync("../linked", join(folder, "node_modules/dep"));
    const { out, report } = await buildWith({
      repo: join(folder, "node_modules/t"),
      edition: [join(folder, "e")],
    });
    outputs.push([report, contentsOf(out)]);
  }
  expect(outputs[0][0].files.map(({ path }) => path)).toContain("node_modules/dep/index.js");
  expect(outputs.slice(1)).toEqual([outputs[0], outputs[0]]);
});

test("legal comments are kept wherever they stand, and texts that look like them are not", async () => {
  const { read } = await slim(
    {
      "index.js": 'export { a } from "./a.js";',
      "a.js":
        'import { d } from "dep";/*! ONE */export function a(){/** @license TWO */return [d,"/*! no */",/\\/*! no/,`//! no`]}//! THREE\n// continued',
      "node_modules/dep/package.json": { name: "dep", licenses: [{ type: "BSD" }] },
      "node_modules/dep/MIT-LICENSE.txt": "FOUR",
      "node_modules/dep/index.js": '/*! FIVE */ export * from "./d.js";',
      "node_modules/dep/d.js": "export const d = Math.random();",
    },
    { include: ["a"] },
  );
  for (const notice of ["ONE", "TWO", "THREE\n// continued", "FOUR", "FIVE", "dep (BSD)"])
    expect(read("LICENSES.txt")).toContain(notice);
  expect(read("LICENSES.txt")).not.toContain("! no");
});

function typeErrors(out, code) {
  writeFileSync(join(out, "use.mts"), code);
  const flags = "--noEmit --strict --noUncheckedIndexedAccess --module nodenext --ignoreConfig use.mts".split(
    " ",
  );
  return node([`${projectRoot}node_modules/typescript/bin/tsc`, ...flags], out).stdout;
}

const CODE = {
  "lib/index.js": 'export { a } from "./a.js";\nexport { b } from "./b.js";',
  "lib/a.js": "export const a = (x) => x;",
  "lib/b.js": "export const b = 1;",
};
const DECLARED = "export declare const a: (x: number) => number;\nexport declare const b: 1;";

test.each([
  [
    "a folder of their own",
    { exports: { ".": { import: { types: "./types/index.d.ts", default: "./lib/index.js" } } } },
    { "types/index.d.ts": 'export * from "./all";', "types/all.d.ts": DECLARED },
  ],
  [
    "an ambient module",
    { types: "lib.d.ts" },
    { "lib.d.ts": 'declare module "t" { export function a(x: number): number; }' },
  ],
  ["one file", { typings: "lib.d.ts" }, { "lib.d.ts": DECLARED }],
  [
    "one assigned value",
    { types: "lib" },
    { "lib.d.ts": "declare const lib: { a(x: number): number };\nexport = lib;" },
  ],
  [
    "@types",
    {},
    {
      "node_modules/@types/t/package.json": { name: "@types/t" },
      "node_modules/@types/t/index.d.ts": DECLARED,
    },
  ],
])("declarations in %s give the output its types", async (_, fields, files) => {
  const { out } = await slim(
    { ...CODE, ...files, "package.json": { name: "t", main: "lib/index.js", ...fields } },
    { include: ["a"] },
  );
  expect(typeErrors(out, 'import { a } from "./index.mjs";\na(1);\na("1");')).toMatch(
    /^use.mts\(3,3\): error TS2345.*\n$/,
  );
});

test("an own filter gets declarations, and not its source, under types/", async () => {
  const code = `import { defineFilter, number } from "catalyze/algorithm";
export const Cap = defineFilter({ name: "Cap", memory: "attributes", properties: { limit: number(1) }, execute: (input) => [input][0] });`;
  const modules = [{ path: "filters/own", replace: [{ path: "filters/own/cap.ts" }] }];
  const { out } = await buildWith({
    edition: project({}, { modules, files: { "filters/own/cap.ts": code } }).edition,
  });
  expect(Object.keys(contentsOf(join(out, "types"))).filter((path) => !path.endsWith(".d.ts"))).toEqual([]);
  const use =
    'import { Cap } from "./index.mjs";\nCap("input", { limit: 1 });\nCap("input", { limit: true });';
  expect(typeErrors(out, use).match(/^\S+(?=: error)/gm)).toEqual(["use.mts(3,16)"]);
});

test("the source map leads to src/, also behind the lines that CommonJS needs", async () => {
  const { read } = await slim(
    {
      "index.js": 'exports.a = require("./é a.js");',
      "é a.js": '// One.\nmodule.exports = () =>\n  require("path").basename(__filename);',
    },
    { include: ["a"] },
  );
  const lines = read("index.mjs").split("\n");
  const line = lines.findIndex((text) => text.includes("basename"));
  const found = new SourceMap(JSON.parse(read("index.mjs.map"))).findEntry(
    line,
    lines[line].indexOf("basename"),
  );
  expect(found).toMatchObject({ originalSource: "src/é a.js", originalLine: 2, originalColumn: 18 });
  expect(lines.at(-2)).toBe("//# sourceMappingURL=index.mjs.map");
});

test("paths may have backslashes and another letter case", async () => {
  const { folder } = project(
    {
      "index.js": 'export * from "./lib/a.js";',
      "lib/a.js": "export const a = 1;",
      "lib/b.js": "export const b = 1;",
    },
    { modules: [{ path: "LIB\\", exclude: [{ path: "B.js" }] }] },
  );
  const built = catalyze(["-r", ".\\Tree", "-i", ".\\E0\\", "-o", "builds\\one"], folder);
  expect(built).toMatchObject({ status: 0, stderr: "" });
  expect(Object.keys(contentsOf(join(folder, "builds/one/src")))).toEqual(["index.js", "lib/a.js"]);
  await expect(slim({ "index.js": "" }, { modules: [{ path: "lib\tests" }] })).rejects.toThrow(
    "forward slashes",
  );
});

test.each([
  ["./Lib/A.js", "node", 'Did you mean "./lib/a.js"?'],
  [".\\\\lib\\\\a.js", "node", 'Did you mean "./lib/a.js"?'],
  ["node:path", "browser", "A browser has none of Node's modules. Leave out"],
  ["#units", "node", 'Check "imports"'],
])("an import of %s for %s gets a true hint", async (specifier, platform, hint) => {
  await expect(slim({ "index.js": `import "${specifier}";`, "lib/a.js": "" }, { platform })).rejects.toThrow(
    hint,
  );
});

test.each([[[]], [["node:*"]]])(
  "our runtime is refused for a browser, with %j external",
  async (external) => {
    const edition = ["base", ...project({}, { external }).edition];
    await expect(buildWith({ edition, platform: "browser" })).rejects.toThrow("runs under Node only");
  },
);

test("the shipped example builds without the compiler, and as it does with it", () => {
  const folder = scratch({
    "watch.cjs":
      'process.on("exit", () => console.log(Object.keys(require.cache).some((file) => file.includes("ts-morph"))));',
    "unprepared.cjs": 'require("node:v8").deserialize = () => new Map();',
  });
  const loadsCompiler = (out, ...preloads) => {
    const flags = preloads.flatMap((name) => ["-r", `./${name}.cjs`]);
    return node(
      [...flags, `${projectRoot}cli/bin.mjs`, "-i", "base", "-i", "custom", "-o", out],
      folder,
    ).stdout.endsWith("true\n");
  };
  expect([loadsCompiler("a", "watch"), loadsCompiler("b", "watch", "unprepared")]).toEqual([false, true]);
  expect(contentsOf(join(folder, "a"))).toEqual(contentsOf(join(folder, "b")));
});
