import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileSimd, SIMD_MODULES } from "../../cli/packaging/simd.mjs";
import { projectRoot } from "../support/catalyze.ts";

test("each SIMD module is what its source compiles to: run `npm run generate`", async () => {
  for (const module of SIMD_MODULES)
    expect(Buffer.from(await compileSimd(module)).equals(readFileSync(module.file))).toBe(true);
});

const CONTOUR = `
  import { Contour, image, Processor } from "./dist/index.mjs";
  const f = Float32Array.from({ length: 30 ** 3 }, (_, point) => point % 30);
  const processor = new Processor({ strict: true });
  const iso = Contour("input", { contourBy: "f", isosurfaces: [7.5] });
  processor.addPipeline({ coProcess: (_, context) => console.log(context.data(iso).points.tuples) });
  processor.process({ step: 0 }, () => image({ dimensions: [30, 30, 30], pointData: { f } }));`;

test.runIf(process.platform === "linux")(
  "a job with too few addresses for WebAssembly still finds its contour",
  () => {
    const limited = (script) =>
      execFileSync(
        "sh",
        ["-c", 'ulimit -v 4000000 && "$0" --input-type=module -e "$1"', process.execPath, script],
        {
          cwd: projectRoot,
          encoding: "utf8",
          timeout: 30_000,
        },
      );
    expect(Number(limited(CONTOUR))).toBe(30 * 30);
  },
);
