// Takes the place of tree/compiler.ts in dist/. Compiling ts-morph's 12 MB of JavaScript would be half of a build's
// time, so this loads only its compiler, from the code that V8 made of it when we were packaged.
import { isAscii } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { installed } from "../host/installed.ts";

const require = createRequire(import.meta.url);

function loadAlone() {
  const inner = createRequire(require.resolve("ts-morph"));
  const file = join(dirname(inner.resolve("@ts-morph/common")), "typescript.js");
  const cacheFile = installed(`dist/cli/compiler-${inner("@ts-morph/common/package.json").version}.cache`);
  const bytes = readFileSync(file);
  const text = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  // V8 passes over a cache that another version of it made.
  const script = new Script(`(function (module, exports, require, __filename, __dirname) {${text}\n})`, {
    filename: file,
    cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
  });
  const compiler = new Module(file);
  script.runInThisContext()(compiler, compiler.exports, inner, file, dirname(file));
  // Should ts-morph itself be loaded later, it shares this copy.
  require.cache[file] ??= Object.assign(compiler, { loaded: true });
  return {
    ts: compiler.exports,
    saveCompilerCache: () => writeFileSync(cacheFile, script.createCachedData()),
  };
}

/** ts-morph makes no promise of where its compiler lies. If that moves, we lose only time. */
function load(): ReturnType<typeof loadAlone> {
  try {
    return loadAlone();
  } catch {
    return { ts: require("ts-morph").ts, saveCompilerCache() {} };
  }
}

/** Save the cache after some parsing: V8 compiles a function when it first runs. */
export const { ts, saveCompilerCache } = load();
