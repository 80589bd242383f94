// Does, once, work that would otherwise delay every command.
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";

const ON_FIRST_USE = `
import { createRequire } from "node:module";
const loader = {
  get(_, key) {
    Object.setPrototypeOf(ts, createRequire(import.meta.url)("ts-morph").ts);
    return ts[key];
  },
};
export const ts = Object.create(new Proxy({}, loader));`;

/**
 * Makes cli/builder/tree/compiler.ts load ts-morph when a member of `ts` is first read.
 * @type {import("esbuild").Plugin}
 */
export const compilerOnFirstUse = {
  name: "compiler on first use",
  setup(build) {
    build.onLoad({ filter: /builder[\\/]tree[\\/]compiler\.ts$/ }, () => ({ contents: ON_FIRST_USE }));
  },
};

/**
 * Puts the code that ajv compiles from manifest.schema.json in the place of cli/builder/manifest/schema.ts.
 * @type {import("esbuild").Plugin}
 */
export const precompiledSchema = {
  name: "precompiled schema",
  setup(build) {
    build.onLoad({ filter: /builder[\\/]manifest[\\/]schema\.ts$/ }, () => {
      const read = (/** @type {string} */ path) =>
        JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8"));
      // Counting UTF-16 units, and not characters, leaves the code with no import of ajv's.
      const ajv = new Ajv({
        ...read("../builder/manifest/ajv-options.json"),
        unicode: false,
        logger: false,
        code: { source: true, esm: true },
      });
      return { contents: standalone.default(ajv, ajv.compile(read("../../manifest.schema.json"))) };
    });
  },
};
