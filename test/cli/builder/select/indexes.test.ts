import { expect, test } from "vitest";
import { slim } from "../../../support/slim.ts";

const leaves = {
  "a.js": 'import { help } from "./help.js";\nexport const a = () => help("a");',
  "b.js": 'export const b = () => "b";',
  "help.js": "export const help = (text) => text.toUpperCase();",
};
const imports = 'import { a } from "./a.js";\nimport { b } from "./b.js";\n';

test.each([
  ["re-exports", 'export { a } from "./a.js";\nexport { b } from "./b.js";', "a", (m) => m.a],
  ["stars", 'export * from "./a.js"; export * from "./b.js";', "a", (m) => m.a],
  ["a list of imports", `${imports}export { a as first, b };`, "first", (m) => m.first],
  ["constants", `${imports}export const x = a, y = b;`, "x", (m) => m.x],
  ["a default object", `${imports}export default { b /* , */, a };`, "a", (m) => m.default.a],
  [
    "nested objects",
    `${imports}const inner = { a, b };\nexport const all = Object.freeze({ inner, more: { b } });`,
    "all.inner.a",
    (m) => m.all.inner.a,
  ],
  [
    "spreads",
    'import * as x from "./a.js";\nimport * as y from "./b.js";\nexport default { ...x, ...y };',
    "a",
    (m) => m.default.a,
  ],
  [
    "assignments",
    `${imports}function lib() {}\nlib.a = a;\nlib["b"] = b;\nexport default lib;`,
    "a",
    (m) => m.default.a,
  ],
  [
    "a global",
    `${imports}const lib = {};\nlib.a = a;\nlib.b = b;\nself.slimLibrary = lib;`,
    "a",
    () => globalThis.slimLibrary.a,
  ],
  ["namespaces", 'export * as x from "./a.js";\nexport * as y from "./b.js";', "x.a", (m) => m.x.a],
])("an index of %s keeps one name and its helper", async (_, index, name, pick) => {
  // Only an entry is taken for an index on sight, so the others lie one level down.
  const above = `export * from "./all.js";${index.includes("export default") ? '\nexport { default } from "./all.js";' : ""}`;
  const indexes = index.includes("export") ? { "all.js": index, "index.js": above } : { "index.js": index };
  const { kept, load, warnings, read } = await slim({ ...leaves, ...indexes }, { include: [name] });
  expect(pick(await load())()).toBe("A");
  expect({ kept, warnings }).toEqual({
    kept: ["a.js", "help.js", ...Object.keys(indexes)].sort(),
    warnings: [],
  });
  expect(read(`src/${Object.keys(indexes)[0]}`)).not.toContain("b.js");
});

const commonLeaves = {
  "a.js": 'exports.a = () => require("node:path").basename("x/A");',
  "b.js": 'exports.b = () => "b";',
};

test.each([
  ["an object", 'const { a } = require("./a"), { b } = require("./b");\nmodule.exports = { a, b };'],
  [
    "inline calls",
    'module.exports = {};\nmodule.exports.a = require("./a").a;\nexports.b = require("./b").b;',
  ],
  ["spreads", 'module.exports = { ...require("./a"), ...require("./b") };'],
  [
    "getters",
    `exports.a = exports.b = void 0;
var a_1 = require("./a");
Object.defineProperty(exports, "a", { enumerable: true, get: function () { return a_1.a; } });
var b_1 = require("./b");
Object.defineProperty(exports, "b", { enumerable: true, get: function () { return b_1.b; } });`,
  ],
  [
    "compiled stars",
    `var __exportStar = function (from, exports) { Object.assign(exports, from); };
__exportStar(require("./a"), exports);
var _b = require("./b");
Object.keys(_b).forEach(function (key) { exports[key] = _b[key]; });`,
  ],
])("a CommonJS index of %s keeps one name, which can require a built-in", async (_, index) => {
  const { kept, load } = await slim({ ...commonLeaves, "index.js": index }, { include: ["a"] });
  const { a, default: whole, ...others } = await load();
  expect([a(), whole.a(), others, kept]).toEqual(["A", "A", {}, ["a.js", "index.js"]]);
});

test("an index keeps its own code, and what that code reads", async () => {
  const index = `// Header.
${imports}// About c.
export { c } from "./c.js"; // gone
export const both = () => a() + "!";
export { b };
`;
  const { load, read } = await slim({ ...leaves, "c.js": "export const c = 1;", "index.js": index }, {});
  expect(read("src/index.js")).toBe(
    '// Header.\nimport { a } from "./a.js";\nexport const both = () => a() + "!";\n',
  );
  expect((await load()).both()).toBe("A!");
});

test("kept code that imports the entry, in a circle, finds what it reads there", async () => {
  const { load, kept } = await slim(
    {
      ...leaves,
      "group.js": `${imports}export default { a, b };`,
      "user.js":
        'import * as lib from "./index.js";\nconst use = ({ lib }) => lib.b;\nexport const user = () => use({ lib: { b: 1 } }) + lib.group.a();',
      "index.js":
        'export * from "./user.js";\nexport { default as group } from "./group.js";\nexport * from "./b.js";',
    },
    { include: ["user"] },
  );
  expect((await load()).user()).toBe("1A");
  expect(kept).not.toContain("b.js");
});

test("stars in a circle, and a name that hides a star's", async () => {
  const { load, kept } = await slim(
    {
      ...leaves,
      "x.js": 'export * from "./y.js";\nexport { b as a } from "./b.js";',
      "y.js": 'export * from "./x.js";\nexport * from "./a.js";\nexport * from "./help.js";',
      "index.js": 'export * from "./x.js";',
    },
    { include: ["a", "help"] },
  );
  const { a, help } = await load();
  expect([a(), help("h"), kept.includes("a.js")]).toEqual(["b", "H", false]);
});

test("types come along in src/ and types/, and add no code", async () => {
  const { load, read, report } = await slim(
    {
      "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true, paths: { "@/*": ["./*"] } } },
      "shape.ts": 'export class Shape {}\nconsole.log("shape runs");',
      "unit.ts": "export interface Unit { size: number }\nexport const unit: Unit = { size: 2 };",
      "other.ts": "export type Other = string;",
      "area.ts":
        'import type { Shape } from "./index.js";\nimport { unit } from "@/unit";\nexport const area = (_?: Shape) => unit.size;',
      "index.ts":
        'export * from "./area.js";\nexport { Shape } from "./shape.js";\nexport { type Unit, unit } from "./unit.js";\nexport type * from "./other.js";',
    },
    { include: ["area", "Unit"] },
  );
  expect(Object.entries(await load()).map(([name, value]) => [name, value()])).toEqual([["area", 2]]);
  expect(read("src/index.ts")).toBe(
    'export { area } from "./area.js";\nexport type { Shape } from "./shape.js";\nexport type { Unit } from "./unit.js";\n',
  );
  expect(report.files).toContainEqual({
    path: "shape.ts",
    bytes: 0,
    because: "imported for types by area.ts",
    via: "area.ts",
  });
  expect(read("index.mjs")).not.toContain("shape runs");
  expect(read("types/area.d.ts")).toContain("area: (_?: Shape) => number");
  expect(read("index.d.mts")).toContain('export { type Unit } from "./types/unit.js"');
});

test("a member that calls another through `this` brings it along", async () => {
  const tree = {
    ...leaves,
    "twice.js": "export function twice() { return this.b() + this.b(); }",
    "index.js": `${imports}import { twice } from "./twice.js";\nexport default { a, b, twice };`,
  };
  const { load, kept } = await slim(tree, { include: ["twice"] });
  expect([(await load()).default.twice(), kept.includes("a.js")]).toEqual(["bb", false]);
});

test("entries assigned to another file's function stay if any code reads them there", async () => {
  const { load, kept } = await slim(
    {
      ...leaves,
      "c.js": 'import lib from "./lib.js";\nexport const c = () => [0].map(lib)[0] + lib.b();',
      "d.js": "export const d = 0;",
      "lib.js": "export default function lib() { return lib.a(); }",
      "index.js": `import lib from "./lib.js";\n${imports}import { c } from "./c.js";\nimport { d } from "./d.js";\nlib.a = a;\nlib.b = b;\nlib.c = c;\nlib.d = d;\nexport default lib;`,
    },
    { include: ["c"] },
  );
  expect([(await load()).default.c(), kept.includes("d.js")]).toEqual(["Ab", false]);
});

test("a library that is already one file is cut down to the names that it lists", async () => {
  const names = Array.from({ length: 25 }, (_, index) => `f${index}`);
  const index = `${names.map((name) => `function ${name}() { return "${name}!"; }`).join("\n")}\nexport { ${names} };`;
  const { read, load } = await slim({ "index.js": index }, { include: ["f3"] });
  expect([Object.keys(await load()), read("index.mjs").match(/f\d+!/g)]).toEqual([["f3"], ["f3!"]]);
});

const registry = (comment) => ({
  ...leaves,
  "all.js": 'export { a } from "./a.js";\nexport { b } from "./b.js";',
  "run.js": `${comment}\nimport * as all from "./all.js";\nexport const run = (name) => all[name]?.();`,
  "index.js": 'export { a } from "./a.js";\nexport { b } from "./b.js";\nexport { run } from "./run.js";',
});

test.each([
  [
    "",
    ["run", "a"],
    ["A", undefined],
    [/run\.js:3:30 {2}This looks up entries of all\.js by a computed key\./],
  ],
  ["", ["run"], ["A", "b"], [/run\.js:3:30 .* so all of its entries stay/]],
  ["// catalyze-lookup", ["run", "a"], ["A", undefined], []],
  ["// catalyze-lookup", ["run"], [undefined, undefined], []],
])("a lookup by a computed key, %j with %j", async (comment, include, found, warned) => {
  const { load, warnings } = await slim(registry(comment), { include });
  expect(["a", "b"].map((await load()).run)).toEqual(found);
  expect(warnings).toEqual(warned.map((pattern) => expect.stringMatching(pattern)));
});

test("an object of settings stays whole, though one of its values is selected", async () => {
  const tree = {
    ...leaves,
    "settings.js": `${imports}export const settings = { first: a, second: b };\nexport const pick = (key) => settings[key]();`,
    "index.js": 'export * from "./a.js";\nexport { pick } from "./settings.js";',
  };
  const { load, warnings } = await slim(tree, { include: ["a", "pick"] });
  expect([(await load()).pick("second"), warnings]).toEqual(["b", []]);
});

test("an import by a computed path gets a warning, and a template's files are all kept", async () => {
  const { load, warnings } = await slim(
    {
      ...leaves,
      "locale/de.js": 'export { b as word } from "../index.js";',
      "load.js":
        // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the text of a module.
        "export const locale = (name) => import(`./locale/${name}.js`);\nexport const any = (path) => import(path);",
      "index.js": 'export * from "./load.js";\nexport * from "./b.js";',
    },
    { include: ["locale"] },
  );
  expect((await (await load()).locale("de")).word()).toBe("b");
  expect(
    warnings.map((warning) => /load\.js:(\d+:\d+) {2}This imports by a computed path/.exec(warning)?.[1]),
  ).toEqual(["1:33", "2:30"]);
});

test("a name inside a module's namespace leaves out its other exports, but not those that kept code needs", async () => {
  const { load, read } = await slim(
    {
      "index.ts": 'export * as vector from "./vector.ts";\nexport { twice } from "./twice.ts";',
      "twice.ts": 'import { scale } from "./vector.ts";\nexport const twice = (x: number) => scale(x, 2);',
      "vector.ts": `export interface Vector { x: number }
export const one = 1;
export function next(x: number): number;
export function next(x: number) { return x + one; }
export const scale = (x: number, by: number) => x * by;
export async function unused() { return "left out"; }
const other = () => "left out";
export { other };`,
    },
    { include: ["vector.next", "twice"] },
  );
  const { vector, twice } = await load();
  expect([Object.keys(vector), vector.next(1), twice(3)]).toEqual([["next", "scale"], 2, 6]);
  expect(read("index.mjs")).not.toContain("left out");
});
