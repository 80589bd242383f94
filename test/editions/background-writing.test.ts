// The writing thread is made of the texts of functions, so it is tried in a minified bundle too.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { buildWith, contentsOf, project } from "../support/slim.ts";

/** It never yields, and it never finalizes. */
const SIMULATION = `
const [runtime, outputDirectory, background] = process.argv.slice(2);
const { image, Processor, XMLWriter } = await import(runtime);
const processor = new Processor({ outputDirectory, strict: true, backgroundWriting: !!background });
const encodings = [{}, { dataMode: "Appended" }, { compressionLevel: 2 }, { compressorType: "None" }];
processor.addPipeline(encodings.map((own, at) => XMLWriter("input", { fileName: at + "/a_%t", ...own })));
const u = new Float32Array(40 ** 3);
for (const step of [0, 1, 2]) {
  u.forEach((_, at) => (u[at] = (at >> step) % 77));
  processor.process({ step }, () => image({ dimensions: [40, 40, 40], pointData: { u } }));
}`;

test("a built runtime finishes and lists its files as the process ends, also under a limit on addresses", async () => {
  const { edition } = project({}, { include: ["XMLWriter", "XMLEncodings"] });
  const { out } = await buildWith({ edition: ["base", "fast", ...edition] });
  const script = join(scratch({ "simulation.mjs": SIMULATION }), "simulation.mjs");
  function run(background, kilobytes = "") {
    const folder = scratch();
    const words = [process.execPath, script, join(out, "index.mjs"), folder, background];
    const shell = `${kilobytes && `ulimit -v ${kilobytes};`} exec "$@"`;
    const { status, stderr } = spawnSync("sh", ["-c", shell, "sh", ...words], {
      encoding: "utf8",
      timeout: 50_000,
    });
    expect([status, stderr]).toEqual([0, ""]);
    expect(readFileSync(join(folder, "0/a.pvd"), "utf8")).toContain("a_2.vti");
    return contentsOf(folder);
  }
  const expected = run("");
  expect(run("yes")).toEqual(expected);
  if (process.platform === "linux") expect(run("yes", "4000000")).toEqual(expected);
});

test("a runtime without the feature says how to get it", async () => {
  const { load } = await buildWith({ edition: ["base"] });
  const { Processor } = await load();
  expect(() => new Processor({ backgroundWriting: true })).toThrow('"include": ["BackgroundWriting"]');
});
