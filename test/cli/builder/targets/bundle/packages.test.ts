import { expect, test } from "vitest";
import { buildWith, project, slim } from "../../../../support/slim.ts";

const library = {
  "package.json": {
    name: "library",
    version: "2.0.0",
    license: "MIT",
    exports: { ".": { types: "./lib/main.d.ts", require: "./lib/main.cjs", import: "./lib/main.js" } },
    imports: { "#units": "./lib/units.json" },
    dependencies: { native: "^4.0.0" },
  },
  LICENSE: "The licence of the library.",
  "lib/main.js":
    'export * from "./where.js";\nexport * from "./inch.js";\nexport * from "./draw.js";\nexport * from "shapes";\nexport { join } from "node:path";',
  "lib/units.json": { inch: 25.4 },
  "lib/inch.js":
    '/*! Inches, by A. Author. */\nimport units from "#units" with { type: "json" };\nexport const inch = units.inch;',
  "lib/inch.d.ts": "export declare const inch: number;",
  "lib/where.js": 'export { default as where } from "legacy";',
  "lib/draw.js": 'import native from "native";\nexport const draw = () => native;',
  "node_modules/legacy/package.json": { name: "legacy", version: "0.1.0", browser: "./web.js" },
  "node_modules/legacy/LICENCE.md": "The licence of legacy.",
  "node_modules/legacy/index.js": 'module.exports = () => require("path").basename(__filename);',
  "node_modules/legacy/web.js": 'module.exports = () => "web";',
  "node_modules/shapes/package.json": { name: "shapes", license: "ISC", sideEffects: false },
  "node_modules/shapes/index.js": 'export const circle = "round";\nexport const square = "angular";',
};

test("the entry, imports and JSON resolve as package.json says, and a missing package matters only if it is needed", async () => {
  const { load, read } = await slim(library, { include: ["inch", "join"] });
  const { inch, join } = await load();
  expect([inch, join("a", "b")]).toEqual([25.4, "a/b"]);
  expect(read("index.d.mts")).toBe(
    'export { inch } from "./types/lib/inch.js";\ndeclare const untyped: any;\nexport { untyped as join };\n',
  );
  expect(read("types/lib/inch.d.ts")).toBe(library["lib/inch.d.ts"]);
  await expect(slim(library, { include: ["draw"] })).rejects.toThrow(
    /draw.js:1:20 {2}Cannot find "native".*"external"/s,
  );
});

test("an external package stays an import, and becomes a peer of the output", async () => {
  const { read } = await slim(library, { include: ["draw"], external: ["native"] });
  expect(read("index.mjs")).toMatch(/from"native"/);
  expect(JSON.parse(read("package.json"))).toMatchObject({
    name: "library",
    version: "2.0.0",
    peerDependencies: { native: "^4.0.0" },
  });
});

test("a name of a dependency is selected through the star that passes it on", async () => {
  const { load, read, report } = await slim(library, { include: ["circle"] });
  expect([{ ...(await load()) }, read("index.mjs").includes("angular")]).toEqual([
    { circle: "round" },
    false,
  ]);
  expect(report.files).toContainEqual(
    expect.objectContaining({ path: "node_modules/shapes/index.js", via: "lib/main.js" }),
  );
});

test("a CommonJS dependency finds require and __filename, and a browser gets its own variant", async () => {
  const flags = project(library, { include: ["where"] });
  expect((await (await buildWith(flags)).load()).where()).toBe("index.mjs");
  const web = await buildWith({ ...flags, platform: "browser" });
  expect([(await web.load()).where(), web.read("index.mjs").includes("node:")]).toEqual(["web", false]);
});

test("the licences of what was bundled go along, and no others", async () => {
  const notices = (await slim(library, { include: ["where", "inch"] })).read("LICENSES.txt");
  expect(notices.split(/\n-+\n/).map((notice) => notice.trim())).toEqual([
    "legacy 0.1.0\n\nThe licence of legacy.",
    "library 2.0.0 (MIT)\n\nThe licence of the library.",
    "/*! Inches, by A. Author. */",
  ]);
});

test("with every name selected, the bundle is the full one", async () => {
  const { report, read } = await slim(library, { include: ["*"], external: ["native"] });
  expect([report.size.minified, report.dropped]).toEqual([report.full.minified, []]);
  expect(report.size.minified).toBe(Buffer.byteLength(read("index.mjs")));
});

test.each(["node", "browser"])("a package's own entry for %s is taken", async (platform) => {
  const names = ["node", "browser", "default"];
  const tree = {
    "package.json": { exports: Object.fromEntries(names.map((name) => [name, `./${name}.js`])) },
    ...Object.fromEntries(names.map((name) => [`${name}.js`, `export const which = "${name}";`])),
  };
  expect((await (await slim(tree, { include: ["which"], platform })).load()).which).toBe(platform);
});
