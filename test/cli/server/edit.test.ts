import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalyze } from "../../support/catalyze.ts";
import { scratch } from "../../support/scratch.ts";
import { connectPage, serve } from "../../support/servers.ts";

/** A unit cube whose `p` rises along x from 0 to `top`. */
const cube = (top) => `# vtk DataFile Version 3.0
cube
ASCII
DATASET STRUCTURED_POINTS
DIMENSIONS 2 2 2
POINT_DATA 8
SCALARS p float
LOOKUP_TABLE default
${`0 ${top} `.repeat(4)}
`;

const PIPELINE = `{
  // Where the front is.
  "parameters": { "level": null },
  "nodes": {
    "iso": { "type": "Contour", "input": "fluid", "contourBy": "p", "isosurfaces": ["\${level}"] },
    "save": { "type": "XMLWriter", "input": "iso", "fileName": "iso_%t" }
  }
}
`;

test("a pipeline is opened on named datasets, edited, advanced and saved, and writes nothing itself", async () => {
  const files = { "f_10.vtk": cube(1), "f_20.vtk": cube(2), "wall.vtk": cube(8), "p.json": PIPELINE };
  const folder = scratch(files);
  const server = await serve(
    ["edit", "fluid=f_*.vtk", "wall=wall.vtk", "p.json", "--set", "level=0.5"],
    folder,
  );
  const page = await connectPage(server.address);
  expect(await page.next("welcome")).toMatchObject({ mode: "edit", file: `${folder}/p.json`, steps: 2 });
  const status = await page.next("status");
  expect(status).toMatchObject({ step: 10, paused: true, inputs: ["fluid", "wall"] });
  const [{ id: pipeline, definition }] = status.pipelines;
  const planeAt = async (passes) => (await page.next("extract", passes)).figures.bounds[0];

  page.watch({ pipeline, node: "save", content: true });
  expect(await planeAt(() => true)).toBe(0.5);
  definition.nodes.iso.isosurfaces = [0.25];
  expect(await page.ask("edit", { pipeline, definition })).not.toHaveProperty("problem");
  expect(await planeAt(({ revision }) => revision === 1)).toBe(0.25);
  page.send({ type: "advance" });
  expect(await planeAt(({ step }) => step === 20)).toBe(0.125);

  expect((await page.ask("save", { pipeline, definition })).answer).toEqual({ file: `${folder}/p.json` });
  expect(readFileSync(`${folder}/p.json`, "utf8")).toBe(PIPELINE.replace(/"\$\{level\}"/, "0.25"));
  server.child.kill("SIGINT");
  expect(await server.ended).toBe(0);
  expect(readdirSync(folder).sort()).toEqual(Object.keys(files).sort());
});

test("a new pipeline gets advice, also after an edition's own filter, and a file of its own", async () => {
  const folder = scratch({ "cube.vtk": cube(1), "pipeline.json": "someone's" });
  const page = await connectPage((await serve(["edit", "cube.vtk"], folder)).address);
  const [{ id: pipeline }] = (await page.next("status")).pipelines;
  page.watch({ node: "input", content: false });
  await page.next("extract");
  const nodes = {
    half: { type: "Clip", input: "input" },
    cut: { type: "Slice", input: "half", sliceType: { type: "Plane", normal: [0, 1, 0] } },
    save: { type: "XMLWriter", input: "cut", fileName: "cut", when: "max(p) > 0" },
  };
  const proposal = { pipeline, definition: { nodes } };
  const [advice] = (await page.ask("advise", proposal)).answer;
  expect(advice.reason).toContain("turns an image into an unstructured grid");

  expect((await page.ask("save", proposal)).answer.file).toBe(`${folder}/pipeline-2.json`);
  expect(readFileSync(`${folder}/pipeline.json`, "utf8")).toBe("someone's");

  const own = { mine: { type: "Mine", input: "input" }, half: { type: "Clip", input: "mine" } };
  const withOwn = { pipeline, definition: { nodes: { ...nodes, ...own } } };
  expect((await page.ask("advise", withOwn)).answer).toMatchObject([{ id: advice.id }]);
  expect((await page.ask("export", withOwn)).problem).toMatchObject({
    reason: expect.stringContaining('Only your own edition has "Mine"'),
    remedy: expect.stringContaining("catalyze -i base -i YOUR-EDITION -p pipeline.json"),
  });
});

test.each([
  [
    ["cube.vtk", "p.json"],
    /^p.json:1:30 {2}There is no algorithm "Contur".\n {2}Did you mean "Contour".* filter of your own/s,
  ],
  [["p.json"], /^The dataset is missing/],
])("catalyze edit %j says what is wrong", (words, message) => {
  const folder = scratch({ "cube.vtk": cube(1), "p.json": '{ "nodes": { "a": { "type":  "Contur" } } }' });
  const { status, stderr } = catalyze(["edit", ...words], folder);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
