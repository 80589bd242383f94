import type * as fs from "node:fs";
import { createRequire } from "node:module";
import type * as zlib from "node:zlib";

interface BuiltIns {
  fs: typeof fs;
  zlib: typeof zlib;
}

/**
 * One of Node's own modules, for code that most runtimes hold. An `import` of either would load Node's streams as
 * the simulation starts, which takes a fifth of the runtime's whole time to load.
 */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  return createRequire(process.execPath)(name);
}
