import type * as children from "node:child_process";
import type * as crypto from "node:crypto";
import type * as fs from "node:fs";
import type * as modules from "node:module";
import { createRequire } from "node:module";
import type * as os from "node:os";
import type * as path from "node:path";
import type * as util from "node:util";
import type * as threads from "node:worker_threads";
import type * as zlib from "node:zlib";

interface BuiltIns {
  child_process: typeof children;
  crypto: typeof crypto;
  fs: typeof fs;
  module: typeof modules;
  os: typeof os;
  path: typeof path;
  util: typeof util;
  worker_threads: typeof threads;
  zlib: typeof zlib;
}

/**
 * One of Node's own modules, loaded when it is first needed. An `import` would load Node's streams as
 * the simulation starts, which takes a fifth of the runtime's whole time to load.
 */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  return createRequire(process.execPath)(name);
}
