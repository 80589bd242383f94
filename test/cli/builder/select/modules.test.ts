import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildWith, contentsOf, project, slim } from "../../../support/slim.ts";

const tree = {
  "package.json": { name: "imaging", version: "1.2.3" },
  "index.js": 'export * from "./filters/index.js";\nexport * from "./io/index.js";',
  "author.js": 'export { clamp } from "./kernels/clamp.js";\nexport { read } from "./io/read.js";',
  "filters/index.js": 'export { blur } from "./blur.js";\nexport { Sharpen } from "./unsharp-mask.js";\n',
  "filters/blur.js":
    'import { smooth } from "../kernels/smooth.js";\nexport const blur = (x) => smooth(x);\n',
  "filters/blur.test.js": 'import "no-such-runner";',
  "filters/unsharp-mask.js": "export const Sharpen = (x) => 2 * x;\n",
  "io/index.js": 'export { read } from "./read.js";',
  "io/read.js": 'export const read = () => "read";',
  "kernels/smooth.js": 'import { clamp } from "./clamp.js";\nexport const smooth = (x) => clamp(x / 2);',
  "kernels/clamp.js": "export const clamp = (x) => Math.min(x, 9);",
};

const namesOf = async (...editions) => Object.keys(await (await slim(tree, ...editions)).load());
const without = (path, name) => ({ path, include: [], exclude: [{ path: name }] });

test.each([
  [["Sharpen", "blur"], { modules: [{ path: "filters" }] }],
  [["blur"], { paths: [{ path: "filters", include: [{ path: "index.js" }, { path: "blur.js" }] }] }],
  [
    ["Sharpen", "blur"],
    { modules: [{ path: "filters", include: [{ class: "blur" }, { class: "Sharpen" }] }] },
  ],
  [["blur", "read"], { modules: [{ path: ".", exclude: [{ path: "unsharp*" }] }] }],
  [["blur"], { modules: [{ path: "filters", cswrap: false }, { path: "filters/blur.js" }] }],
  [["read"], { include: [{ name: "*", notFrom: ["filters"] }] }],
  [["blur", "read"], { include: ["*r*"], modules: [without("filters", "unsharp-mask.js")] }],
  [["read"], { modules: [{ path: "." }] }, { modules: [without(".", "filters")] }],
  [["blur"], { modules: [without(".", "filters")] }, { include: ["blur"] }],
])("%j is what stays of %j", async (names, ...editions) => {
  expect(await namesOf(...editions)).toEqual(names);
});

test("an index left empty is dropped, and a helper is kept out of the indexes", async () => {
  const { kept, read } = await slim(tree, { modules: [{ path: "io", cswrap: false }] });
  expect([kept, read("src/index.js")]).toEqual([["index.js", "io/read.js"], 'import "./io/read.js";\n']);
});

test("an object that a module exports keeps the members that it imports from outside", async () => {
  const format =
    'import { clamp } from "../kernels/clamp.js";\nexport const format = { name: "raw", clamp };';
  const files = { ...tree, "io/format.js": format, "io/index.js": 'export * from "./format.js";' };
  for (const path of ["io", "io/format.js"]) {
    const { load } = await slim(files, { modules: [{ path }] });
    expect(Object.keys((await load()).format)).toEqual(["name", "clamp"]);
  }
});

test("a folder offers what its index gathers from elsewhere", async () => {
  const { load } = await slim(
    { ...tree, "io/index.js": 'export * from "../kernels/clamp.js";' },
    { modules: [{ path: "io" }] },
  );
  expect(Object.keys(await load())).toEqual(["clamp"]);
});

test("an exclusion that is needed all the same shows the chain of imports", async () => {
  await expect(slim(tree, { include: ["blur"], modules: [without("kernels", "clamp.js")] })).rejects.toThrow(
    /json:\d+:\d+ {2}"kernels\/clamp.js" is excluded, but it is needed.\n.*clamp.js is imported by kernels\/smooth.js\n.*smooth.js is imported by filters\/blur.js\n.*blur.js is included by e0 as blur at .*json:4:5/,
  );
});

test.each([
  [{ include: ["blurr"] }, /json:4:5 {2}"blurr" is not in this source tree.\n {2}Did you mean "blur"/],
  [{ modules: [{ path: "filtres" }] }, /"filtres" is not in .*Did you mean "filters"/s],
  [{ modules: [{ path: "io", include: [{ class: "blur" }] }] }, /"io" has no file or export called "blur"/],
  [{ modules: [{ path: "io", replace: [{ path: "io/new.js" }] }] }, /"io\/new.js" is not in/],
  [{ entry: "main.js" }, /"main.js" is not in/],
  [{ assets: ["package.json"] }, /An asset cannot go to "package.json"/],
  [
    { cmake: { cache: [{ name: "A-B", type: "BOOL", value: "ON" }] } },
    /cannot be the name of a JavaScript constant/,
  ],
  [
    {
      files: { "io/read.js": "export const read = (;" },
      modules: [{ path: "io", replace: [{ path: "io/read.js" }] }],
    },
    /e0\/io\/read.js:1:22 /,
  ],
  [
    { files: { "io/x.js": 'import "absent";' }, modules: [{ path: "io", replace: [{ path: "io/x.js" }] }] },
    /e0\/io\/x.js:1:8 {2}Cannot find "absent"/,
  ],
])("a mistake is refused with its place: %j", async (edition, message) => {
  await expect(slim(tree, edition)).rejects.toThrow(message);
});

test("an exclusion that matches nothing gets a warning", async () => {
  expect((await slim(tree, { modules: [without("io", "raed.js")] })).warnings).toEqual([
    expect.stringContaining('"raed.js" matches nothing in "io"'),
  ]);
});

test("an edition replaces a file, and adds one with a helper that it does not list", async () => {
  const { load, read, report } = await slim(tree, {
    include: ["blur"],
    modules: [
      {
        path: "filters",
        include: [],
        replace: [{ path: "kernels/clamp.js" }, { path: "filters/own/invert.ts" }],
      },
    ],
    files: {
      "kernels/clamp.js": Buffer.from("\ufeffexport const clamp = (x) => Math.min(x, 1);", "utf16le"),
      "filters/own/invert.ts":
        'import { clamp } from "imaging/author";\nimport { blur } from "../blur.js";\nimport { top } from "./top.js";\nimport gain from "gain";\nexport const invert = (x: number) => gain * top - clamp(blur(x));',
      "filters/own/top.ts": "export const top = 100;",
      "node_modules/gain/index.js": "module.exports = 2;",
    },
  });
  const { blur, invert, ...others } = await load();
  expect([blur(50), invert(50), others]).toEqual([1, 199, {}]);
  expect(read("src/filters/index.js")).toBe(
    'export { blur } from "./blur.js";\nexport { invert } from "./own/invert.ts";\n',
  );
  expect(report.files.find(({ path }) => path.endsWith("invert.ts")).because).toBe(
    "included by e0 as invert, supplied by e0",
  );
});

test.each([
  [
    "an object",
    'import a from "./group/a.js";\nexport default { a };',
    "export default 1;",
    "export default 2;",
  ],
  [
    "assignments",
    'import a from "./group/a.js";\nconst lib = () => {};\nlib.a = a;\nexport default lib;',
    "export default 1;",
    "export const myOwn = 2;",
  ],
  [
    "CommonJS",
    '"use strict";\nexports.a = require("./group/a.js");',
    "module.exports = 1;",
    "module.exports = 2;",
  ],
])("an added file joins an index made of %s", async (_, index, existing, added) => {
  const { load } = await slim(
    { "index.js": index, "group/a.js": existing },
    {
      modules: [{ path: "group", replace: [{ path: "group/my-own.js" }] }],
      files: { "group/my-own.js": added },
    },
  );
  expect({ ...(await load()).default }).toEqual({ a: 1, myOwn: 2 });
});

test("patches apply in order, and what they import comes along", async () => {
  const diff = (from, ...to) => [
    "--- a/filters/unsharp-mask.js",
    "+++ b/filters/unsharp-mask.js",
    `@@ -1 +1,${to.length} @@`,
    `-${from}`,
    ...to.map((line) => `+${line}`),
  ];
  const [twice, thrice] = ["2", "3"].map((factor) => `export const Sharpen = (x) => ${factor} * x;`);
  const clamped = diff(
    thrice,
    'import { clamp } from "../kernels/clamp.js";',
    "export const Sharpen = (x) => clamp(3 * x);",
  );
  const patches = [
    { path: "clamp.patch", "if-edition": "e0" },
    { path: "broken.patch", "if-edition": "absent" },
  ];
  const { load } = await slim(tree, {
    modules: [{ path: "filters/unsharp-mask.js", patch: diff(twice, thrice), patches }],
    files: { "clamp.patch": clamped.join("\n"), "broken.patch": "" },
  });
  expect([1, 5].map((await load()).Sharpen)).toEqual([3, 9]);
});

test("build options are constants, and the last edition wins", async () => {
  const cache = (...options) => ({
    cmake: { cache: options.map(([name, type, value]) => ({ name, type, value })) },
  });
  const { load, read } = await slim(
    { "index.js": 'export const mode = [FAST ? "fast" : "careful", process.env.LABEL];' },
    cache(["FAST", "BOOL", "ON"], ["process.env.LABEL", "STRING", '"; throw 1; "']),
    cache(["FAST", "BOOL", "off"]),
  );
  expect([(await load()).mode, read("index.mjs").includes("fast")]).toEqual([
    ["careful", '"; throw 1; "'],
    false,
  ]);
});

test("assets and tests are copied beside the bundle", async () => {
  const flags = project(
    { ...tree, "c/lib.c": "int x;", "c/lib.h": "old", "tool.py": "pass" },
    {
      assets: ["c", { path: "tool.py", to: "python/tool.py" }],
      paths: [{ path: "c", include: [], replace: [{ path: "c/lib.h" }] }],
      files: { "c/lib.h": "new", "Testing/case.txt": "case" },
    },
  );
  const { out } = await buildWith({ ...flags, tests: true });
  expect(contentsOf(out)).toMatchObject({
    "c/lib.c": "int x;",
    "c/lib.h": "new",
    "python/tool.py": "pass",
    "Testing/case.txt": "case",
  });
  expect(statSync(join((await buildWith(flags)).out, "Testing"), { throwIfNoEntry: false })).toBeUndefined();
});

test("shuffled entries, in another folder, give the same bytes", async () => {
  const include = ["blur", "read", "Sharpen"];
  const modules = [{ path: "kernels" }, { path: "filters", cswrap: false }, { path: "author.js" }];
  const first = await slim(tree, { include, modules });
  const second = await slim(tree, { modules: modules.toReversed(), include: include.toReversed() });
  expect([contentsOf(second.out), second.report]).toEqual([contentsOf(first.out), first.report]);
});

test.each([
  ["NFC", "NFD"],
  ["NFD", "NFC"],
])("accents in %s on the disk are found by a manifest in %s", async (onDisk, written) => {
  const inForm = (form, value) => JSON.parse(JSON.stringify(value).normalize(form));
  const names = ["été", "thé", "blé", "dé"];
  const tree = {
    "index.js": names.map((name) => `export * from "./café/${name}.js";`).join("\n"),
    ...Object.fromEntries(names.map((name, at) => [`café/${name}.js`, `export const v${at} = "tree";\n`])),
  };
  const patch = [
    "--- a/café/blé.js",
    "+++ b/café/blé.js",
    "@@ -1 +1 @@",
    '-export const v2 = "tree";',
    '+export const v2 = "patch";',
  ];
  const module = { path: "café", exclude: [{ path: "dé.js" }], replace: [{ path: "café/thé.js" }], patch };
  const { load } = await slim(inForm(onDisk, tree), {
    ...inForm(written, { modules: [module, { path: "café", include: [{ path: "été.js" }] }] }),
    files: inForm("NFC", { "café/thé.js": 'export const v1 = "edition";' }),
  });
  expect({ ...(await load()) }).toEqual({ v0: "tree", v1: "edition", v2: "patch" });
});
