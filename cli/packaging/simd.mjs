// Compiles the SIMD kernels. The module is kept under version control, so that core/ is whole without a build.
import { readFileSync } from "node:fs";
import { main } from "assemblyscript/asc";

const SOURCE = new URL("../../core/kernels/simd/compare.as.ts", import.meta.url);
const LANES = new URL("lanes.as.ts", SOURCE);
export const SIMD_MODULE = new URL("compare.wasm", SOURCE);

/** @returns {Promise<Uint8Array>} */
export async function compileSimd() {
  const sources = new Map([
    ["compare.ts", SOURCE],
    ["lanes.ts", LANES],
  ]);
  const flags = [
    "--optimizeLevel",
    "3",
    "--enable",
    "simd",
    "--runtime",
    "stub",
    "--initialMemory",
    "1",
    "--maximumMemory",
    "1",
  ];
  /** @type {Uint8Array | undefined} */
  let binary;
  const { error, stderr } = await main(["compare.ts", ...flags, "--outFile", "compare.wasm"], {
    readFile(name) {
      const source = sources.get(name);
      return source ? readFileSync(source, "utf8") : null;
    },
    writeFile(_, content) {
      binary = /** @type {Uint8Array} */ (content);
    },
    listFiles: () => [],
  });
  if (error || !binary) throw new Error(`${SOURCE} does not compile:\n${stderr}`);
  return binary;
}
