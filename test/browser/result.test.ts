// The result views, as pixels on the screen of `catalyze edit`.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { image, table } from "../../core/data/grids.ts";
import { openPage } from "../support/browser.ts";
import { readPicture, runSteps } from "../support/pictures.ts";
import { scratch } from "../support/scratch.ts";
import { serve } from "../support/servers.ts";
import { writeXml } from "../support/xml-files.ts";
import { fact, row as rowIn } from "./page-parts.ts";

const FAR = 6.4e6;
/** Four cells in a plane, a long way from the origin. */
const TILES = image({
  dimensions: [3, 3, 1],
  origin: [FAR, FAR, 0],
  spacing: [0.01, 0.01, 1],
  pointData: { rise: Int16Array.of(0, 1, 2, 1, 2, 3, 2, 3, 4) },
  cellData: { level: Float64Array.of(0, 1, 4, Number.NaN) },
});
const [WHITE, BLACK, YELLOW] = [
  [255, 255, 255],
  [0, 0, 0],
  [255, 255, 0],
];
/** The low end of Viridis. */
const PURPLE = [0x44, 0x01, 0x54];

async function edit(data, nodes, options = {}) {
  const folder = scratch();
  const file = join(folder, "pipeline.json");
  writeFileSync(file, JSON.stringify({ nodes }));
  const { address } = await serve(["edit", writeXml(data, {}, { outputDirectory: folder }), file], folder);
  const page = await openPage(address, options);
  const result = page.getByRole("region", { name: "Result" });
  const row = (name) => rowIn(page, name);
  return { page, file, result, row, scene: page.getByRole("application", { name: "3D view" }) };
}

async function pixelsOf(locator) {
  const clip = await locator.boundingBox();
  const { width, height, data } = PNG.sync.read(await locator.page().screenshot({ clip }));
  const at = (x, y) => [...data.subarray(4 * (x + width * y), 4 * (x + width * y) + 3)];
  return { width, height, at, fromMiddle: (x, y) => at((width >> 1) + x, (height >> 1) - y) };
}

/** The colours of the four tiles, in the order of the cells. */
async function tilesIn(scene) {
  const { fromMiddle } = await pixelsOf(scene);
  return [-100, 100].flatMap((y) => [-100, 100].map((x) => fromMiddle(x, y)));
}

/**
 * Counts the pixels to the right of the axes that are drawn, and those whose colour the written picture does not have
 * within one pixel. The two smooth their edges differently.
 */
function mismatch(seen, written) {
  let [drawn, different] = [0, 0];
  for (let y = 1; y < seen.height - 1; y++) {
    for (let x = 90; x < seen.width - 1; x++) {
      const [color, own] = [seen.at(x, y), written.at(x, y)];
      if (Math.min(...color) < 255) drawn++;
      if (color.every((value, channel) => value === own[channel])) continue;
      const around = [-1, 0, 1].flatMap((down) =>
        [-1, 0, 1].map((across) => written.at(x + across, y + down)),
      );
      const strays = (value, channel) =>
        around.every((other) => other[channel] < value - 4) ||
        around.every((other) => other[channel] > value + 4);
      if (color.some(strays)) different++;
    }
  }
  return { drawn, different };
}

test("a camera that is taken from the view gives a Screenshot the same framing, colours and light", async () => {
  const show = (input, settings) => ({ type: "Show", input, colorLegend: false, ...settings });
  const { page, file, row, scene } = await edit(TILES, {
    lower: { type: "Transform", input: "input", transform: { translate: [0, 0, -0.005] } },
    floor: show("lower", { colorBy: "rise", colorMap: "Viridis", lighting: true }),
    tiles: show("input", { colorBy: "level" }),
    view: { type: "RenderView", input: ["floor", "tiles"], orientationAxesVisibility: false },
    shot: { type: "Screenshot", input: "view", fileName: "shot.png" },
  });
  for (const isParallel of [false, true]) {
    await row("tiles").click();
    if (isParallel) await page.getByRole("button", { name: "Parallel" }).click();
    for (const key of ["ArrowUp", "ArrowUp", "ArrowLeft", "ArrowLeft", "Shift+ArrowRight", "-"])
      await scene.press(key);
    await scene.blur();
    const seen = await pixelsOf(scene);
    await row("view").click();
    await page.getByRole("button", { name: "Take the camera" }).click();
    await page.getByRole("button", { name: "Save" }).click();
    await page.getByRole("button", { name: "Dismiss" }).click();
    const saved = () => JSON.parse(readFileSync(file, "utf8")).nodes;
    await expect
      .poll(() => saved().view.cameraPosition && !!saved().view.cameraParallelProjection)
      .toBe(isParallel);

    const nodes = { ...saved(), view: { ...saved().view, viewSize: [seen.width, seen.height] } };
    const { drawn, different } = mismatch(
      seen,
      readPicture(
        join(
          runSteps({ nodes }, () => TILES, [0]),
          "shot.png",
        ),
      ),
    );
    expect(drawn).toBeGreaterThan(40_000);
    expect(different).toBeLessThan(20);
  }
});

/** Keeps count, in `window.held`, of what the page holds on the GPU. */
function countResources() {
  const held = new Set();
  Object.assign(window, { held });
  const gl = WebGL2RenderingContext.prototype;
  for (const kind of ["Buffer", "Texture", "VertexArray", "Framebuffer", "Program"]) {
    const [create, remove] = [gl[`create${kind}`], gl[`delete${kind}`]];
    gl[`create${kind}`] = function () {
      const made = create.call(this);
      held.add(made);
      return made;
    };
    gl[`delete${kind}`] = function (made) {
      held.delete(made);
      remove.call(this, made);
    };
  }
}

test("the toolbar recolours the scene, and new data leaves the camera still and nothing behind", async () => {
  const nodes = {
    kept: { type: "Threshold", input: "input", scalars: "rise", lowerThreshold: 0, upperThreshold: 4 },
    tiles: { type: "Show", input: "kept", colorBy: "level", colorMap: "Grayscale" },
  };
  const { page, result, row, scene } = await edit(TILES, nodes, { initScript: countResources });
  const grey = (value) => [value, value, value];
  await expect.poll(() => tilesIn(scene)).toEqual([BLACK, grey(64), WHITE, YELLOW]);
  expect(await result.getByRole("img", { name: "Legend" }).locator("text").allTextContents()).toEqual(
    "level 0.0 0.5 1.0 1.5 2.0 2.5 3.0 3.5 4.0".split(" "),
  );
  const held = () => page.evaluate(() => window.held.size);
  const before = await held();
  expect(before).toBeGreaterThan(0);

  await result.getByLabel("High end").fill("8");
  await page.keyboard.press("Enter");
  await expect.poll(() => tilesIn(scene)).toEqual([BLACK, grey(32), grey(128), YELLOW]);
  await result.getByLabel("Colour map").selectOption("Viridis");
  await expect.poll(async () => (await tilesIn(scene))[0]).toEqual(PURPLE);

  // Only the first cell is left. A camera that followed it would show it in all four places.
  await row("kept").click();
  await page.getByRole("textbox", { name: /^upper ?threshold/i }).fill("2");
  await page.keyboard.press("Enter");
  await expect.poll(() => tilesIn(scene)).toEqual([PURPLE, WHITE, WHITE, WHITE]);
  expect(await held()).toBe(before);
  await scene.press("r");
  await expect.poll(() => tilesIn(scene)).toEqual(Array(4).fill(PURPLE));
  await scene.hover({ position: { x: 100, y: 100 } });
  await page.mouse.down({ button: "right" });
  await scene.hover({ position: { x: 400, y: 100 } });
  await page.mouse.up({ button: "right" });
  await expect.poll(() => tilesIn(scene)).toEqual([WHITE, PURPLE, WHITE, PURPLE]);
  await result.getByLabel("Opacity").press("Home");
  await expect.poll(() => tilesIn(scene)).toEqual(Array(4).fill(WHITE));

  await page.getByRole("textbox", { name: /^upper ?threshold/i }).fill("1");
  await page.keyboard.press("Enter");
  await result.getByText('"tiles" is empty.').waitFor();
});

test("long numbers are shown whole, and break no name", async () => {
  const Normals = Float64Array.of(-5.003e-10, 0, 0, 0, 0, 0, 0, 0, 1.23456789e-10);
  const data = image({
    dimensions: [3, 3, 1],
    origin: TILES.origin,
    spacing: TILES.spacing,
    pointData: { Normals },
  });
  const { page, result } = await edit(data, { tiles: { type: "Show", input: "input", colorBy: "Normals" } });
  await fact(page, "X").toBe("6400000 to 6400000.02");
  const low = result.getByLabel("Low end");
  expect(await low.inputValue()).toBe("-5.003e-10");
  expect(await low.evaluate((input) => input.scrollWidth - input.clientWidth)).toBe(0);
  const name = await page.getByRole("rowheader", { name: "Normals" }).boundingBox();
  expect(name.height).toBeLessThan(25);
});

test("a table scrolls to its last row, and a user's text stays text in it, in a chart and in a picture", async () => {
  const NAME = "<img src=x>&";
  const data = table({ [NAME]: Float64Array.from({ length: 5000 }, (_, row) => row / 2) });
  const { page, result, row } = await edit(data, {
    chart: { type: "LineChartView", input: "input", viewSize: [400, 300], background: "#102030" },
    shot: { type: "Screenshot", input: "chart", fileName: "chart.svg" },
  });
  await result.getByRole("columnheader", { name: NAME }).waitFor();
  await result.getByRole("region", { name: "Rows of input" }).press("End");
  await result.getByRole("row", { name: "4999 2499.5" }).waitFor();
  expect(await result.getByRole("row").count()).toBeLessThan(40);

  await result.getByRole("button", { name: "Line chart" }).click();
  await result.getByRole("img", { name: "Line chart of input" }).getByText(NAME).waitFor();
  await result.getByRole("button", { name: "Bar chart" }).click();
  await result.getByRole("img", { name: "Bar chart of input" }).getByText(NAME).waitFor();

  await row("shot").getByRole("button", { name: "Show shot" }).click();
  await result.getByText("SVG, 400 × 300").waitFor();
  expect((await pixelsOf(result.getByRole("img", { name: "What shot draws" }))).at(4, 4)).toEqual([
    16, 32, 48,
  ]);
  expect(await page.locator("img").count()).toBe(1);
});

test("the scene follows a dark theme, and comes back after its context is lost", async () => {
  const nodes = { tiles: { type: "Show", input: "input", color: "#ff0000", lighting: false } };
  const { page, result, scene } = await edit(TILES, nodes);
  const middleAndCorner = async () => {
    const { at, fromMiddle } = await pixelsOf(scene);
    return [fromMiddle(0, 0), Math.max(...at(5, 5)) < 50 ? "dark" : "light"];
  };
  await expect.poll(middleAndCorner).toEqual([[255, 0, 0], "light"]);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(middleAndCorner).toEqual([[255, 0, 0], "dark"]);

  await result
    .locator("canvas")
    .evaluate((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await result.getByText("The browser has stopped drawing in 3D.").waitFor();
  await result.getByRole("button", { name: "Try again" }).click();
  await expect.poll(middleAndCorner).toEqual([[255, 0, 0], "dark"]);
});

test("a browser without WebGL says so, and still shows a view's picture", async () => {
  function withoutWebGl() {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind === "2d" ? getContext.call(this, kind, options) : null;
    };
  }
  const nodes = {
    tiles: { type: "Show", input: "input", color: "#ff0000", lighting: false },
    view: { type: "RenderView", input: ["tiles"], viewSize: [200, 200] },
  };
  const { result, row } = await edit(TILES, nodes, { initScript: withoutWebGl });
  await result.getByText("it has no WebGL 2").waitFor();
  await row("view").getByRole("button", { name: "Show view" }).click();
  await result.getByText("PNG, 200 × 200").waitFor();
  expect((await pixelsOf(result.getByRole("img", { name: "What view draws" }))).fromMiddle(0, 0)).toEqual([
    255, 0, 0,
  ]);
});
