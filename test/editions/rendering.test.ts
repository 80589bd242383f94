import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, projectRoot } from "../support/catalyze.ts";
import { readPicture } from "../support/pictures.ts";
import { renderingIn, TRACES } from "../support/rendering-traces.ts";
import { scratch } from "../support/scratch.ts";
import { buildWith } from "../support/slim.ts";

const built = (nodes) => {
  const file = join(scratch({ "pipeline.json": { nodes } }), "pipeline.json");
  return buildWith({ edition: ["base"], pipeline: [file] }).then((build) => ({ ...build, file }));
};

test("a pipeline's runtime draws with nothing beside its index.mjs, and brings the font's licence", async () => {
  const build = await built({
    wave: { type: "Wavelet" },
    fog: { type: "Show", input: "wave", representation: "Volume", colorMap: "Viridis" },
    view: { type: "RenderView", input: "fog", viewSize: [200, 120] },
    shot: { type: "Screenshot", input: "view", fileName: "wave" },
  });
  expect(renderingIn(build)).toEqual(expect.arrayContaining(TRACES));
  expect(build.kept.filter((path) => /chart|cinema/.test(path))).toEqual([]);
  expect(build.read("LICENSES.txt")).toMatch(/Inter Project Authors.*SIL OPEN FONT LICENSE/s);

  const folder = scratch({
    "main.mjs": `import { Processor } from "./index.mjs";
const processor = new Processor({ outputDirectory: ".", strict: true });
processor.addPipeline("pipeline.json");
processor.process({ step: 0 }, {});`,
    "pipeline.json": readFileSync(build.file),
  });
  cpSync(join(build.out, "index.mjs"), join(folder, "index.mjs"));
  expect(node(["main.mjs"], folder)).toMatchObject({ status: 0, stderr: "" });
  expect(new Set(readPicture(join(folder, "wave.png")).reds()).size).toBeGreaterThan(100);
});

test("a chart's runtime has no renderer of scenes", async () => {
  const { kept } = await built({
    chart: { type: "LineChartView", input: "input" },
    shot: { type: "Screenshot", input: "chart", fileName: "chart" },
  });
  expect(kept).toContain("rendering/charts/plot.ts");
  expect(kept.filter((path) => /raster|scene|chromatic/.test(path))).toEqual([]);
});

test("the example draws the README's picture", () => {
  const folder = scratch();
  expect(node(["examples/gray-scott/picture.mjs", folder, "0"])).toMatchObject({ status: 0, stderr: "" });
  const [drawn, shown] = [folder, `${projectRoot}docs/images`].map((place) =>
    readPicture(join(place, "gray-scott.png")),
  );
  // The legends do not depend on the step.
  const legends = ({ at, width, height }) => Array.from({ length: height }, (_, y) => at(width - 138, y));
  expect(legends(drawn)).toEqual(legends(shown));
  expect(new Set(legends(drawn).map(String)).size).toBeGreaterThan(200);
});
