// Compiles the SIMD kernels. The module is kept under version control, so that core/ is whole without a build.
import { readFileSync } from "node:fs";
import { compileString } from "assemblyscript/asc";

const SOURCE = new URL("../../core/kernels/simd/compare.as.ts", import.meta.url);
const LANES = new URL("lanes.as.ts", SOURCE);
export const SIMD_MODULE = new URL("compare.wasm", SOURCE);

/** @returns {Promise<Uint8Array>} */
export async function compileSimd() {
  const { error, stderr, binary } = await compileString(
    { "compare.ts": readFileSync(SOURCE, "utf8"), "lanes.ts": readFileSync(LANES, "utf8") },
    {
      optimizeLevel: 3,
      enable: ["simd"],
      runtime: "stub",
      initialMemory: 1,
      maximumMemory: 1,
    },
  );
  if (error || !binary) throw new Error(`${SOURCE} does not compile:\n${stderr}`);
  return binary;
}
