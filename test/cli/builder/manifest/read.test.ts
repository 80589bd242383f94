import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { layerEditions } from "../../../../cli/builder/manifest/layer.ts";
import { readEdition } from "../../../../cli/builder/manifest/read.ts";
import { writeStarter } from "../../../../cli/builder/starter.ts";
import schema from "../../../../manifest.schema.json" with { type: "json" };
import { scratch } from "../../../support/scratch.ts";
import { buildWith, project } from "../../../support/slim.ts";

const read = (content, onUnknownKey?) =>
  readEdition(join(scratch({ "manifest.json": content }), "manifest.json"), onUnknownKey);

test.each([
  ['{\n  "edition": "a",\n  "inclde": []\n}', /json:3:3 {2}"inclde" is not a key.*Did you mean "include"/s],
  ['{"editon": "a"}', /"editon" is not a key.*Did you mean "edition"/s],
  ["{}", /json:1:1 {2}The manifest lacks "edition"/],
  ["[]", /The manifest must be an object/],
  ['{"edition": "a", "include": "Contour"}', /1:29 {2}"include" must be a list, not "Contour"/],
  ['{"edition": "a", "include": [5]}', /1:30 {2}This item of "include" must be a text or an object, not 5/],
  ['{"edition": "a", "include": [""]}', /This item of "include" is empty/],
  ['{"edition": "a", "platform": "deno"}', /must be one of "node", "browser"/],
  ['{"edition": "a", "modules": [{"name": "m"}]}', /1:30 .*lacks "path"/],
  ['{"edition": "a", "modules": [{"path": "m", "include": [{}]}]}', /needs either "path" or "class"/],
  [`{"edition": "${"a".repeat(5000)}"}`, /longer than the limit of 4096/],
  [`{"edition": "a", "comment": ${"[".repeat(100)}`, /nested more than 64 deep/],
])("a wrong manifest gets its place and its cause: %#", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("an unknown key can be a warning, while a wrong value stays an error", () => {
  const warned = [];
  const stray = { edition: "a", modules: [{ path: "m", include: [{ class: "C", temp: true }] }] };
  expect(read(stray, ({ reason }) => warned.push(reason)).modules[0].include).toMatchObject([{ name: "C" }]);
  expect(warned).toEqual(['"temp" is not a key of a manifest here.']);
  expect(() => read({ ...stray, after: 1 }, () => {})).toThrow(/"after" must be a list/);
});

test("backslashes and a trailing slash in a path mean the same as the clean path", () => {
  expect(read({ edition: "a", modules: [{ path: ".\\filters\\é mesh\\" }] }).modules[0].path).toBe(
    "filters/é mesh",
  );
});

const withPath = (path) => [
  { modules: [{ path }] },
  { modules: [{ path: ".", include: [{ path }] }] },
  { modules: [{ path: "a.js", replace: [{ path }] }] },
  { modules: [{ path: "a.js", patches: [{ path }] }] },
  { assets: [path] },
  { entry: path },
];

test.each(["../x", "a/../../x", "/etc/hosts", "C:\\x", "..\\x"])(
  "the path %s is refused under every key",
  (path) => {
    for (const manifest of [...withPath(path), { assets: [{ path: "a", to: path }] }]) {
      expect(() => read({ edition: "a", ...manifest })).toThrow(/json:\d+:\d+ .* leads outside its folder/);
    }
  },
);

test.each(withPath("link.js"))("a symbolic link out of the tree is refused: %j", async (manifest) => {
  const flags = project({ "index.js": "", "a.js": "" }, manifest);
  const outside = join(scratch({ "secret.js": "" }), "secret.js");
  for (const folder of [flags.repo, ...flags.edition]) symlinkSync(outside, join(folder, "link.js"));
  await expect(buildWith(flags)).rejects.toThrow(/through a symbolic link/);
});

test("requires and after hold editions to an order", () => {
  const [first, needing, following] = project({}, {}, { requires: ["E0"] }, { after: ["e0"] }).edition;
  const names = (...given) => layerEditions(given).map(({ name }) => name);
  expect(names(first, needing, following, first)).toEqual(["e0", "e1", "e2"]);
  expect(names(following)).toEqual(["e2"]);
  expect(() => names(needing)).toThrow(/json:4:5 {2}"e1" requires "E0", which is not in this build/);
  expect(() => names(needing, first)).toThrow(/requires "E0", which comes later/);
  expect(() => names(following, first)).toThrow(/must come after "e0", which comes later/);
});

test("a manifest's name may have any letter case, and no starter takes its place", async () => {
  const folder = scratch({ "Manifest.JSON": { edition: "mine" } });
  expect(layerEditions([folder]).map(({ name }) => name)).toEqual(["mine"]);
  await expect(writeStarter(folder, {})).rejects.toThrow(/exists already/);
});

test("a shipped edition goes by its name", () => {
  expect(layerEditions(["base", "./editions/custom/"]).map(({ name }) => name)).toEqual(["base", "custom"]);
  expect(() => layerEditions(["essentails"])).toThrow(/Did you mean "essentials"/);
});

test("the schema describes every key, for editors", () => {
  const keysOf = (node) => [
    ...Object.entries(node?.properties ?? {}).flatMap(([key, inner]) => [[key, inner], ...keysOf(inner)]),
    ...(node?.items ? keysOf(node.items) : []),
  ];
  const keys = [schema, schema.definitions.module].flatMap(keysOf);
  expect(keys.length).toBeGreaterThan(30);
  expect(keys.filter(([, inner]) => !inner.description && !inner.$ref)).toEqual([]);
});
