import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundleFull } from "../../../../cli/targets/bundle/full.ts";
import { savedFull, saveFull } from "../../../../cli/targets/bundle/packaged-full.ts";
import { bundleSettings } from "../../../../cli/targets/bundle/settings.ts";
import { Files } from "../../../../cli/tree/files.ts";
import { findRoot } from "../../../../cli/tree/root.ts";
import { scratch } from "../../../support/scratch.ts";

function requestFor(tree?) {
  const root = findRoot(tree);
  return { files: new Files(root), entry: "index.ts", settings: bundleSettings(root, []) };
}

async function saved() {
  const folder = scratch({
    "own/core/index.ts": 'export { a } from "./a.ts";',
    "own/core/a.ts": 'import { b } from "@scope/b"; export const a = () => b();',
    "own/node_modules/@scope/b/index.js": "export const b = () => 1;",
  });
  const [file, request] = [join(folder, "saved.json"), requestFor(join(folder, "own/core"))];
  await saveFull(request, await bundleFull(request), file);
  return { folder, file, request };
}

test("the package holds the full build of its runtime", () => {
  expect(savedFull(requestFor())?.graph.has("filters/contour/contour.ts")).toBe(true);
});

test("a saved full build equals a new one, also once its dependencies lie elsewhere", async () => {
  const { folder, file, request } = await saved();
  mkdirSync(join(folder, "node_modules"));
  renameSync(join(folder, "own/node_modules/@scope"), join(folder, "node_modules/@scope"));
  const [old, fresh] = [savedFull(request, file), await bundleFull(request)];
  expect([old.graph, await old.measure()]).toEqual([fresh.graph, await fresh.measure()]);
});

test.each(["own/core/a.ts", "own/node_modules/@scope/b/index.js"])(
  "a saved full build is passed over once %s has changed",
  async (path) => {
    const { folder, file, request } = await saved();
    writeFileSync(join(folder, path), "export const a = 1, b = 2;");
    expect(savedFull(request, file)).toBeUndefined();
  },
);

test("a saved full build is passed over under other settings", async () => {
  const { file, request } = await saved();
  const settings = { ...request.settings, constants: { FAST: "true" } };
  expect(savedFull({ ...request, settings }, file)).toBeUndefined();
});
