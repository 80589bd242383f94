import { readdirSync, readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { formatBytes } from "../../cli/wording/units.ts";
import { openPage } from "../support/browser.ts";
import { catalyze } from "../support/catalyze.ts";
import { scratch } from "../support/scratch.ts";
import { connectPage, serve } from "../support/servers.ts";
import { add, button, enter, expectFocus, fact, field, row, tabTo, textOf } from "./page-parts.ts";

const valuesOf = (value) =>
  Array.from({ length: 125 }, (_, at) => value(at % 5, Math.floor(at / 25))).join(" ");

/** A cube of side 4 where `p` is 10 x and `t` is z, so that a contour of `p` lies at a tenth of its value. */
const CUBE = `# vtk DataFile Version 3.0
cube
ASCII
DATASET STRUCTURED_POINTS
DIMENSIONS 5 5 5
POINT_DATA 125
SCALARS p float
LOOKUP_TABLE default
${valuesOf((x) => 10 * x)}
FIELD more 1
t 1 125 float
${valuesOf((_, z) => z)}
`;

async function openEditor(pipeline?, options = {}) {
  const folder = scratch({ "cube.vtk": CUBE, ...(pipeline && { "given.json": pipeline }) });
  const server = await serve(["edit", "cube.vtk", ...(pipeline ? ["given.json"] : [])], folder);
  const page = await openPage(server.address, { viewport: { width: 1280, height: 720 }, ...options });
  await page.getByRole("tree").waitFor();
  return { folder, page };
}

async function download(page, file: string, start: () => Promise<void>) {
  const [started] = await Promise.all([page.waitForEvent("download"), start()]);
  await started.saveAs(file);
}

/** Builds the edition with the command that the page gives, and runs the pipeline with it for three steps. */
async function runExported(page, folder: string) {
  const dialog = await page.getByRole("dialog").innerText();
  const [, command] = /^catalyze (.*)$/m.exec(dialog);
  expect(catalyze(command.split(" "), folder)).toMatchObject({ status: 0 });
  const { size } = JSON.parse(readFileSync(`${folder}/out/report.json`, "utf8"));
  expect(dialog).toContain(`takes ${formatBytes(size.minified)}`);
  const run = "run pipeline.json --input cube.vtk --runtime out --steps 3 -o results";
  expect(catalyze(run.split(" "), folder)).toMatchObject({ status: 0 });
  return readdirSync(`${folder}/results`).filter((name) => !name.endsWith(".pvd"));
}

const boundsOf = (file: string) => JSON.parse(catalyze(["info", file, "--json"]).stdout).bounds;

test("a pipeline is built and exported, and its edition writes the extract and the very picture that was previewed", async () => {
  const initScript = () => {
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => {
      if (blob.type === "image/png") window.lastPicture = blob;
      return create(blob);
    };
  };
  const { folder, page } = await openEditor(undefined, { initScript });
  await fact(page, "Points").toBe("125");
  await add(page, "Contour", "contour");
  await fact(page, "X").toBe("2");
  await enter(field(page, "Isosurfaces"), "5, 35");
  await fact(page, "X").toBe("0.5 to 3.5");

  await add(page, "XMLWriter", "saveContour");
  await enter(field(page, "File name"), "planes_%t");
  await enter(field(page, "Frequency"), "2");
  await page.getByRole("region", { name: "Result" }).getByRole("button", { name: "+X" }).click();
  await button(page, "Make a screenshot output").click();
  await row(page, "screenshot").waitFor();

  await row(page, "showContour").click();
  await field(page, "Color by").selectOption({ label: "t (points)" });
  await row(page, "renderView").click();
  expect(Number(await field(page, "Camera position x").inputValue())).toBeLessThan(0);
  await page.getByRole("region", { name: "Result" }).getByRole("button", { name: /^Iso/ }).click();
  await button(page, "Take the camera from the view").click();
  await expect
    .poll(async () => Number(await field(page, "Camera position z").inputValue()))
    .toBeGreaterThan(4);
  await enter(field(page, "View size width"), "400");
  await row(page, "screenshot").click();
  await page.getByText("400 × 720").waitFor();
  const preview = await page.evaluate(async () => [
    ...new Uint8Array(await window.lastPicture.arrayBuffer()),
  ]);

  await button(page, "Export").click();
  for (const path of ["pipeline.json", "my-edition/manifest.json"]) {
    const name = path.split("/").at(-1);
    await download(page, `${folder}/${path}`, () => button(page, `Download ${name}`).click());
  }
  const pictures = [0, 1, 2].map((step) => `renderView_${step}.png`);
  expect(await runExported(page, folder)).toEqual(["planes_0.vtp", "planes_2.vtp", ...pictures]);
  expect(boundsOf(`${folder}/results/planes_2.vtp`)).toEqual([0.5, 3.5, 0, 4, 0, 4]);
  expect(readFileSync(`${folder}/results/${pictures[0]}`).equals(Buffer.from(preview))).toBe(true);
});

test("a pipeline is built, mended and exported by keyboard alone", async () => {
  const { folder, page } = await openEditor(undefined, { colorScheme: "dark" });
  const { keyboard } = page;
  const tree = page.getByRole("tree");
  async function type(text: string) {
    await keyboard.press("Control+a");
    await keyboard.type(text);
    await keyboard.press("Enter");
  }
  async function addByKeys(query: string, id: string) {
    await keyboard.press("Control+k");
    await expectFocus(page.getByRole("combobox", { name: "Search" }));
    await type(query);
    await row(page, id).waitFor();
    await expectFocus(tree);
  }

  await addByKeys("slice", "slice");
  await keyboard.press("Enter");
  await tabTo(page, field(page, "Origin x"));
  await type("1");
  await fact(page, "X").toBe("1");
  await keyboard.press("Control+z");
  await fact(page, "X").toBe("2");
  await keyboard.press("Control+Shift+z");
  await fact(page, "X").toBe("1");
  await keyboard.press("Escape");
  await keyboard.press("F2");
  await type("cut");
  await row(page, "cut").waitFor();
  await expectFocus(field(page, "Name"));

  await addByKeys("shrink", "shrink");
  await addByKeys("xmlw", "saveShrink");
  await keyboard.press("ArrowUp");
  await keyboard.press("Space");
  await page.getByRole("treeitem", { name: "shrink", exact: true, checked: false }).waitFor();
  await keyboard.press("Delete");
  await row(page, "shrink").waitFor({ state: "detached" });

  await tabTo(page, button(page, "Export"), "Shift+Tab");
  await keyboard.press("Enter");
  for (const path of ["pipeline.json", "my-edition/manifest.json"]) {
    await tabTo(page, button(page, `Download ${path.split("/").at(-1)}`));
    await download(page, `${folder}/${path}`, () => keyboard.press("Enter"));
  }
  expect(await runExported(page, folder)).toEqual([0, 1, 2].map((step) => `shrink_${step}.vtp`));
  expect(boundsOf(`${folder}/results/shrink_0.vtp`)).toEqual([1, 1, 0, 4, 0, 4]);
  await keyboard.press("Escape");
  await expectFocus(button(page, "Export"));
});

test("an export has the saved text, and an edition with its features, of the very size that was told", async () => {
  const folder = scratch({ "cube.vtk": CUBE });
  const page = await connectPage((await serve(["edit", "cube.vtk"], folder)).address);
  await page.next("status");
  const nodes = {
    half: { type: "Clip", input: "input" },
    save: { type: "XMLWriter", input: "half", fileName: "half", when: "max(p) > 0" },
  };
  const proposal = { pipeline: 1, definition: { nodes } };
  await page.ask("save", proposal);
  const { answer } = await page.ask("export", proposal);
  expect(answer.pipeline).toBe(readFileSync(`${folder}/pipeline.json`, "utf8"));
  expect(JSON.parse(answer.manifest).include).toEqual(["Clip", "Conditions", "XMLWriter"]);
  const elsewhere = scratch({ "my-edition/manifest.json": answer.manifest });
  expect(catalyze(answer.command.split(" ").slice(1), elsewhere).status).toBe(0);
  expect(statSync(`${elsewhere}/out/index.mjs`).size).toBe(answer.minified);
});

const WRITTEN = `{
  // The front, as the group has always written it.
  "Parameters": { "level": 1.5e1, "field": "p", "keep": true },
  "NODES": {
    "<b>iso</b>": { "TYPE": "contour", "Input": "input", "Contour_By": "\${field}", "Isosurfaces": "\${level}" },
    "half": { "type": "Clip", "input": "input", "ClipType": "sphere", "invert": 0, "value": null },
    "cut": { "type": "Slice", "input": "half", "sliceType": { "Origin": [2, 2, 2] }, "triangulateTheSlice": "\${keep}" },
    "save": { "type": "XMLWriter", "input": "cut", "fileName": "cut_%t", "when": "max(p) > 1", "FREQUENCY": 10, },
    "skin": { "type": "Show", "input": "<b>iso</b>", "colorBy": ["points", "t"], "colorMap": ["#000000", [1, 0.5, 0]] },
  },
}
`;

test("opening a pipeline, visiting every field and saving it loses nothing", async () => {
  const { folder, page } = await openEditor(WRITTEN);
  const saved = () => expect.poll(() => readFileSync(`${folder}/given.json`, "utf8"));
  const properties = page.getByRole("region", { name: "Properties" });
  for (const name of ["given.json", "<b>iso</b>", "cut", "skin", "save", "half"]) {
    await row(page, name).click();
    await properties.locator("input, select").evaluateAll((fields) => {
      for (const each of fields) each.focus();
    });
  }
  await textOf(properties.getByRole("note")).toContain("Reduce first");
  await button(page, "Save").click();
  await page.getByText(/^Saved /).waitFor();
  await saved().toBe(WRITTEN);

  await row(page, "given.json").click();
  await enter(field(page, "level"), "30");
  await row(page, "<b>iso</b>").click();
  await fact(page, "X").toBe("3");
  await page.reload();
  await page.getByText("Unsaved changes").waitFor();
  await row(page, "save").click();
  await field(page, "Frequency").fill("20");
  await page.keyboard.press("Control+s");
  await saved().toBe(WRITTEN.replace("1.5e1", "30").replace('"FREQUENCY": 10', '"FREQUENCY": 20'));
  await page.getByText("Unsaved changes").waitFor({ state: "detached" });
});
