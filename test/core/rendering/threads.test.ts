import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { BaseProcessor } from "../../../core/coprocessing/processor.ts";
import { Machine } from "../../../core/fast/machine.ts";
import {
  Contour,
  image,
  PointDataToCellData,
  Processor,
  polyData,
  RenderView,
  Screenshot,
  Show,
} from "../../../core/index.ts";
import { decay, logarithm, power } from "../../../core/rendering/raster/powers.kernel.ts";
import { WITHOUT_FAST } from "../../support/engines.ts";
import { seededRandom } from "../../support/geometry.ts";
import { withFields } from "../../support/grids.ts";
import { draw, fromAbove, readPicture } from "../../support/pictures.ts";
import { scratch } from "../../support/scratch.ts";

afterEach(() => vi.restoreAllMocks());

function pictureFile(makeProcessor, writer, grid) {
  const outputDirectory = scratch();
  const processor = makeProcessor({ outputDirectory, strict: true });
  processor.addPipeline(writer);
  // The second step finds leftovers in the pool's memory.
  for (const step of [0, 1]) processor.process({ step }, () => grid);
  processor.finalize();
  return join(outputDirectory, "shot.png");
}

/** Gives the kernels that ran as WebAssembly. */
function expectSamePicture(view, grid, shot = {}) {
  const writer = Screenshot(view, { ...shot, fileName: "shot.png" });
  const plain = pictureFile(
    (options) => new BaseProcessor(WITHOUT_FAST, { ...options, threads: 1 }),
    writer,
    grid,
  );
  expect(new Set(readPicture(plain).reds()).size).toBeGreaterThan(10);
  const spy = vi.spyOn(Machine.prototype, "run");
  for (const threads of [1, 2, 3]) {
    const file = pictureFile((options) => new Processor({ ...options, threads }), writer, grid);
    expect(readFileSync(file).equals(readFileSync(plain)), `${threads} threads`).toBe(true);
  }
  return spy.mock.calls.filter((_, at) => spy.mock.results[at].value).map(([name]) => name);
}

test.each([0, 1, 2, 3, 4, 5, 6, 7])(
  "the scene of seed %i is the same bytes without Fast and on any threads",
  (seed) => {
    const random = seededRandom(12_345_677 * (seed + 1));
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const [a, b] = [0.5 + random(), 0.5 + random()];
    const grid = withFields(image({ dimensions: [9, 8, 7] }), {
      f: (x, y, z) => Math.sin(a * x) + Math.cos(b * y) + z / 4,
      g: (x, y, z) => (x === 2 && y === 2 ? Number.NaN : Math.exp(x - z) + y),
    });
    const surface = (level) =>
      Contour("input", { contourBy: "f", isosurfaces: [level], computeNormals: pick(true, false) });
    const look = () => ({
      colorBy: "g",
      useLogScale: pick(true, false),
      specular: pick(0, 0.6),
      specularPower: 20,
    });
    const shows = [
      Show(surface(0.5), { ...look(), representation: pick("Surface", "Surface With Edges") }),
      Show(PointDataToCellData(surface(1)), { ...look(), opacity: 0.4 }),
      Show(surface(1.5), { ...look(), representation: "Wireframe", lineWidth: 2, opacity: pick(1, 0.5) }),
      Show(surface(2), {
        ...look(),
        representation: "Points",
        pointSize: 5,
        renderPointsAsSpheres: seed % 2 === 0,
      }),
      Show(seed % 3 ? "input" : PointDataToCellData("input"), { ...look(), representation: "Volume" }),
    ];
    // Every other camera stands within the data, where the near plane cuts it.
    const distance = seed % 2 ? 2 : 18;
    const view = RenderView(shows, {
      viewSize: [70 + Math.floor(20 * random()), 60 + Math.floor(60 * random())],
      multiSamples: [4, 4, 8, 16][seed % 4],
      orientationAxesVisibility: false,
      cameraFocalPoint: [4, 3.5, 3],
      cameraPosition: [4 + distance * (random() - 0.5), 3.5 + distance * (random() - 0.5), 3 + distance],
      cameraParallelProjection: seed % 4 === 2,
    });
    const compiled = expectSamePicture(view, grid, { transparentBackground: seed % 3 === 1 });
    const passes = [
      "clearBands",
      "drawLayer",
      "surveyLayers",
      "shadeLayer",
      "castRays",
      "resolveBands",
      "filterRows",
    ];
    expect(compiled).toEqual(expect.arrayContaining(passes));
  },
);

test("so is a surface of several chunks, with one sample for each pixel", () => {
  const grid = withFields(image({ dimensions: [110, 110, 1] }), { f: (x, y) => Math.sin(x / 9) * y });
  const view = RenderView([Show("input")], { viewSize: [300, 200], multiSamples: 1 });
  expect(expectSamePicture(view, grid)).toEqual(
    expect.arrayContaining(["projectPoints", "findRuns", "drawLayer"]),
  );
});

test("forty translucent sheets, which outgrow a band's room many times, each count once", () => {
  const sheets = Array.from({ length: 40 }, (_, sheet) => sheet);
  const points = Float64Array.from(sheets.flatMap((z) => [-2, -2, z / 40, 6, -2, z / 40, -2, 6, z / 40]));
  const polys = {
    offsets: Int32Array.from([...sheets, 40], (sheet) => 3 * sheet),
    connectivity: new Int32Array(120).map((_, at) => at),
  };
  const show = Show("input", { color: [1, 1, 1], opacity: 0.03, lighting: false });
  const { reds } = draw(fromAbove([show]), polyData({ points, polys }));
  expect([...new Set(reds())]).toEqual([Math.round(255 * (1 - 0.97 ** 40))]);
});

test("the kernels' own logarithm and powers agree with the engine's", () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 500; trial++) {
    const value = 10 ** (trial % 2 ? 620 * random() - 315 : 2 * random() - 1);
    expect(Math.abs(logarithm(value) / Math.log(value) - 1)).toBeLessThan(1e-14);
    const [share, depth] = [random(), 40 * random() ** 4];
    expect(Math.abs(decay(depth) - Math.exp(-depth))).toBeLessThan(1e-5);
    expect(Math.abs(power(share, depth) - share ** depth)).toBeLessThan(1e-5);
  }
  expect([0, -1, 1, Infinity, Number.NaN].map(logarithm)).toEqual([
    -Infinity,
    -Infinity,
    0,
    Infinity,
    Number.NaN,
  ]);
  expect([power(0, 0), power(0, 2), power(1, 1000)]).toEqual([1, 0, 1]);
});
