import { expect, test } from "vitest";
import { slim } from "../../../support/slim.ts";

function library(all, more = {}) {
  return {
    "index.js":
      'module.exports = { all: require("./all"), twice: require("./twice"), other: require("./other") };',
    "twice.js": "module.exports = function (x) { return 2 * x; };",
    "other.js": "module.exports = 0;",
    "all.js": all,
    ...more,
  };
}

const helpers = {
  "help.js": `exports.on = function (_, lib) { return lib.twice(1); };
exports.method = function () { return this.twice(1); };
exports.make = function () { return function () { return this.twice(1); }; };
exports.wrap = function (work) { return function () { return work.apply(this, arguments); }; };`,
};

test.each([
  "function () { var self = this; return [1].map(function (x) { return self.twice(x); })[0]; }",
  "function () { let me; me = this || {}; const again = me; return again.twice(1); }",
  "function () { const { twice: double } = this; return double(1); }",
  'function () { return this["twice"](1); }',
  "function () { return this\n  ?.twice(1); }",
  "function () { return (() => this.twice(1))(); }",
  "function () { return [1].map(function (x) { return this.twice(x); }, this)[0]; }",
  "function () { return function () { return this.twice(1); }.bind(this)(); }",
  "function () { return (function (self) { return self.twice(1); })(this); }",
  "function () { return inner.call(this); };\nfunction inner() { return this.twice(1); }",
  "function () { const self = this; return new (class { go() { return self.twice(1); } })().go(); }",
  'function () { return require("./help").on(0, this); }',
  'function () { return require("./help").method.call(this); }',
  'require("./help").make()',
  'require("./help").wrap(function () { return this.twice(1); })',
])("a member keeps what it reads through `this`, and no more: %s", async (all) => {
  const { load, kept, warnings, report } = await slim(library(`module.exports = ${all}`, helpers), {
    include: ["all"],
  });
  expect([(await load()).default.all(), kept.includes("other.js"), warnings]).toEqual([2, false, []]);
  expect(report.files.find(({ path }) => path === "twice.js").because).toMatch(/^read through `this` by/);
});

test.each([
  "class { run() { return this.twice(); } }",
  "function () { return { run() { return this.twice(); } }; }",
  'function () { /* this.twice */ return "this.twice"; }',
  "function () { return this; }",
  "Thing;\nfunction Thing() { Object.call(this); this.twice(); }\nThing.prototype.twice = Date",
])("another `this` keeps nothing: %s", async (all) => {
  const { kept, warnings } = await slim(library(`module.exports = ${all}`), { include: ["all"] });
  expect([kept, warnings]).toEqual([["all.js", "index.js"], []]);
});

test.each(["this[name](1)", "Reflect.get(this, name)(1)", "[this][0][name](1)", "({ ...this })[name](1)"])(
  "where `this` cannot be followed all stays, unless a comment allows less: %s",
  async (use) => {
    const all = (comment) => library(`module.exports = function (name) {\n${comment}\nreturn ${use};\n};`);
    const { load, warnings } = await slim(all(""), { include: ["all"] });
    expect((await load()).default.all("twice")).toBe(2);
    expect(warnings).toEqual([
      expect.stringMatching(/all.js:3:\d+ {2}What "all" reads through `this` cannot/),
    ]);
    expect((await slim(all(""), { include: ["*"] })).warnings).toEqual([]);
    expect(await slim(all("// catalyze-lookup"), { include: ["all"] })).toMatchObject({
      kept: ["all.js", "index.js"],
      warnings: [],
    });
  },
);

test("an object's own method, and an export of an ES module, keep what they read through `this`", async () => {
  const { load, kept } = await slim(
    {
      "index.js": 'export * from "./a.js";\nexport * from "./b.js";\nexport { default } from "./lib.js";',
      "lib.js":
        'import { c } from "./c.js";\nimport { d } from "./d.js";\nimport { e } from "./e.js";\nexport default { c, d, e, run() { return this.d; } };',
      "a.js": "export function a() { const self = this; return self.b; }",
      ...Object.fromEntries([..."bcde"].map((name) => [`${name}.js`, `export const ${name} = "${name}";`])),
    },
    { include: ["a", "c"] },
  );
  const module = await load();
  expect([module.a(), module.default.run(), kept.includes("e.js")]).toEqual(["b", "d", false]);
});

const patched = (code) => ({
  "index.js":
    'export { pick } from "./pick.js";\nexport { fade } from "./fade.js";\nexport { Gone } from "./gone.js";',
  "pick.js":
    "export function Sel() {}\nexport const table = new Map();\nexport const add = (...x) => table.set(...x);\nexport const pick = () => new Sel();",
  "gone.js": "export function Gone() {}",
  "fade.js": 'import "./patch.js";\nexport const fade = 1;',
  "patch.js": `import { Sel, table, add } from "./pick.js";import * as all from "./pick.js";${code};export {}`,
});

test.each([
  "Sel.prototype.fade=()=>1",
  "\n  if (!Sel.fade) {\n    Sel.fade ??= 1;\n  }",
  "const proto = Sel.prototype;proto.fade = 1",
  "Object.defineProperty(\nall.Sel.prototype, 'fade', {})",
  "(function (S) { S.prototype.fade = 1; })(Sel)",
  "function install() { const p = Sel.prototype; p.fade = 1; }\ninstall()",
  "['a'].forEach((key) => { Sel.prototype[key] = 1; })",
  "table.set('fade', 1)",
  "add('fade', 1)",
])("a dropped file that changes kept code is named: %s", async (code) => {
  expect((await slim(patched(code), { include: ["pick"] })).warnings).toEqual([
    expect.stringContaining('stays: "patch.js".'),
  ]);
});

test.each([
  "export function later() {\nSel.prototype.fade = 1;\n}",
  "/*\nSel.prototype.fade = 1;\n*/",
  "function Own() {}\nOwn.prototype = Object.create(Sel.prototype);\nadd(Own, Sel)",
  "(function (Sel) { Sel.fade = 1; })({})",
  "all.warn('Loaded twice.')",
  'import { Gone } from "./index.js";\nGone.prototype.fade = 1',
])("a dropped file that changes no kept code is not: %s", async (code) => {
  expect((await slim(patched(code), { include: ["pick"] })).warnings).toEqual([]);
});

test("a dropped dependency that changes a kept one is named", async () => {
  const { warnings } = await slim(
    {
      "index.js": 'export { Sel } from "selection";\nexport { fade } from "transition";',
      "node_modules/selection/index.js": "export function Sel() {}",
      "node_modules/transition/index.js":
        'import { Sel } from "selection";\nSel.prototype.fade = 1;\nexport const fade = 1;',
    },
    { include: ["Sel"] },
  );
  expect(warnings).toEqual([expect.stringContaining('"node_modules/transition/index.js"')]);
});

test.each([
  ['export * as k from "./k.js";', "k.TAU", false],
  ['import * as k from "./k.js";\nexport { k };', 'k["TAU"]', false],
  ['import * as inner from "./k.js";\nexport const k = { inner };', "k.inner.TAU", false],
  ['export * as k from "./k.js";', "Object.values(k)[0]", true],
])("a namespace that is passed on keeps the members that are read: %s, %s", async (index, use, isWhole) => {
  const { load, read } = await slim(
    {
      "index.js": 'export { area } from "./use.js";\nexport { k } from "./ns.js";',
      "use.js": `import { k } from "./ns.js";\nexport const area = () => ${use};`,
      "ns.js": index,
      "k.js": 'const half = 3;\nexport const TAU = 2 * half;\nexport function other() { return "unread"; }',
    },
    { include: ["area"] },
  );
  expect([(await load()).area(), read("index.mjs").includes("unread")]).toEqual([6, isWhole]);
});
