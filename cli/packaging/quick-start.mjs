// Does, once, work that would otherwise delay every command.
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";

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
