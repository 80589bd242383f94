// Compiles the SIMD modules that have a memory of their own. They are kept under version control, so that core/ is
// whole without a build.
import { readFileSync } from "node:fs";
import { main } from "assemblyscript/asc";

/** Each is made from the `.as.ts` of its name, and has so many pages of 64 KiB. */
export const SIMD_MODULES = [
  { file: new URL("../../core/kernels/simd/compare.wasm", import.meta.url), pages: 1 },
  { file: new URL("../../core/io/compression/lz4.wasm", import.meta.url), pages: 34 },
];

/** @type {(module: (typeof SIMD_MODULES)[number]) => Promise<Uint8Array>} */
export async function compileSimd({ file, pages }) {
  const source = new URL(file.href.replace(/wasm$/, "as.ts"));
  const sources = new Map([
    ["main.ts", source],
    ["lanes.ts", new URL("lanes.as.ts", source)],
  ]);
  const memory = ["--initialMemory", String(pages), "--maximumMemory", String(pages)];
  const flags = ["--optimizeLevel", "3", "--enable", "simd", "--runtime", "stub", ...memory];
  /** @type {Uint8Array | undefined} */
  let binary;
  const { error, stderr } = await main(["main.ts", ...flags, "--outFile", "main.wasm"], {
    readFile(name) {
      const path = sources.get(name);
      return path ? readFileSync(path, "utf8") : null;
    },
    writeFile(_, content) {
      binary = /** @type {Uint8Array} */ (content);
    },
    listFiles: () => [],
  });
  if (error || !binary) throw new Error(`${source} does not compile:\n${stderr}`);
  return binary;
}
