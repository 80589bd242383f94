import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../support/scratch.ts";
import { buildWith } from "../../../support/slim.ts";

const editionOf = (...include) => scratch({ "manifest.json": { edition: "own", include } });
const writing = (fileName) => ({ nodes: { save: { type: "XMLWriter", input: "input", fileName } } });

function namesWritten(runtime, pipeline, parameters) {
  const outputDirectory = scratch({});
  const processor = new runtime.Processor({ outputDirectory, strict: true });
  processor.addPipeline(pipeline, { parameters });
  processor.process({ step: 12, time: 0.25 }, () => runtime.image({ dimensions: [2, 2, 2] }));
  return readdirSync(outputDirectory).filter((name) => name.endsWith(".vti"));
}

test("a build without a feature holds none of its guarded code, and says what to include", async () => {
  const { load, report } = await buildWith({ edition: ["base", editionOf("XMLWriter")] });
  const runtime = await load();
  expect(report.files.find(({ path }) => path === "text/number-format.ts").bytes).toBe(0);
  expect(namesWritten(runtime, writing("a_{timestep:06d}_{time}{camera}"))).toEqual(["a_000012_0.25.vti"]);
  for (const name of ["a_{time:.1f}", "a_{time:06d}"])
    expect(() => new runtime.Processor().addPipeline(writing(name))).toThrow('"include": ["NumberFormats"]');
});

test("an edition brings the code back by the feature's name", async () => {
  const { load } = await buildWith({ edition: ["base", editionOf("XMLWriter", "NumberFormats")] });
  expect(namesWritten(await load(), writing("a_{time:.3f}"))).toEqual(["a_0.250.vti"]);
});

test.each([
  ["a file name has one", writing("a_{time:.3f}"), undefined],
  [
    "a parameter may give one",
    // biome-ignore lint/suspicious/noTemplateCurlyInString: This is a pipeline's parameter.
    { parameters: { name: "a" }, ...writing("${name}") },
    { name: "a_{time:.3f}" },
  ],
])("-p brings the number formats if %s", async (_, pipeline, parameters) => {
  const file = join(scratch({ "pipeline.json": pipeline }), "pipeline.json");
  const { load } = await buildWith({ pipeline: [file] });
  expect(namesWritten(await load(), file, parameters)).toEqual(["a_0.250.vti"]);
});

test("-p brings the number formats that a script names", async () => {
  const script = `import { XMLWriter } from "catalyze";
export default XMLWriter("input", { fileName: "a_{time:.3f}" });`;
  const { load } = await buildWith({ pipeline: [join(scratch({ "script.mjs": script }), "script.mjs")] });
  expect(namesWritten(await load(), writing("a_{time:.3f}"))).toEqual(["a_0.250.vti"]);
});
