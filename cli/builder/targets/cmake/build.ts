import { existsSync } from "node:fs";
import { join } from "node:path";
import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import { didYouMean } from "../../../../core/diagnostics/suggest.ts";
import { readTextFile } from "../../../../core/text/json-file.ts";
import { find, walk } from "../../manifest/contents.ts";
import type { DroppedFile, KeptFile, Measurement } from "../measurement.ts";
import type { Draft } from "./draft.ts";
import { configureScript } from "./generated.ts";
import { inventory } from "./inventory.ts";
import { cutProxies } from "./proxies.ts";
import { type CmakeBuild, selectFiles } from "./select.ts";
import { versionOf } from "./version.ts";

const MAX_XML_BYTES = 32_000_000;

function addProxies(draft: Draft, { tree, editions, warn }: CmakeBuild): void {
  const requests = editions.flatMap(({ proxies }) => proxies);
  const kept = new Set(requests.flatMap(({ proxies }) => proxies));
  for (const [path, located] of new Map(requests.map((request) => [request.path, request]))) {
    const own = requests.filter((request) => request.path === path);
    const { source } = find(tree, located);
    const wanted = new Set(own.flatMap(({ proxies }) => proxies));
    const { text, defined } = cutProxies(readTextFile(source, MAX_XML_BYTES), source, wanted, kept);
    const askers = editions.filter(({ proxies }) => proxies.some((request) => request.path === path));
    const because = `cut down to the proxies of ${askers.map(({ name }) => name).join(", ")}`;
    draft.addFile(path, { because, content: Buffer.from(text) }, located.place);
    for (const { proxies, place } of own) {
      for (const name of proxies.filter((name) => !defined.has(name))) {
        const remedy = `${didYouMean(name, defined)}It is passed over.`;
        warn(new CatalyzeError(`This file defines no proxy ${quote(name)}.`, { place, remedy }));
      }
    }
  }
}

function addTests(draft: Draft, { editions }: CmakeBuild): void {
  draft.addFolder("Testing");
  for (const { folder, name, place } of editions) {
    if (!existsSync(join(folder, "Testing"))) continue;
    draft.addCopies(walk(folder, { path: "Testing", place }), `among the tests of ${name}`, place);
  }
}

function warnOfUnusedKeys({ editions, warn }: CmakeBuild): void {
  for (const { include, assets, external, platform, place } of editions) {
    const given = { include: include[0], assets: assets[0], external: external[0], platform };
    for (const [key, value] of Object.entries(given)) {
      const remedy = 'It is passed over. Select files and classes under "modules".';
      if (value) warn(new CatalyzeError(`${quote(key)} means nothing in a CMake tree.`, { place, remedy }));
    }
  }
}

/** Writes the tree and tells what is in it. */
async function writeTree(build: CmakeBuild, out: string): Promise<KeptFile[]> {
  const version = versionOf(build.tree);
  warnOfUnusedKeys(build);
  const draft = selectFiles(build);
  addProxies(draft, build);
  if (build.tests) addTests(draft, build);
  draft.addFile("cmake.sh", {
    because: "generated from the options of the editions",
    content: Buffer.from(configureScript(build.editions, await version)),
    executable: true,
  });
  return draft.write(out);
}

/** Writes into the empty folder `out` what ParaView's catalyze.py makes of a source tree and its editions. */
export async function buildCmakeTree(build: CmakeBuild, out: string): Promise<Measurement> {
  const [whole, files] = await Promise.all([inventory(build.tree), writeTree(build, out)]);
  const kept = new Set(files.map(({ path }) => path));
  const total = (list: DroppedFile[]) => list.reduce((sum, { bytes }) => sum + bytes, 0);
  return {
    editions: build.editions.map(({ name }) => name),
    size: { source: total(files) },
    full: { source: total(whole) },
    files,
    dropped: whole.filter(({ path }) => !kept.has(path)),
  };
}
