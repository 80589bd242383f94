import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import jpeg from "jpeg-js";
import { expect, test } from "vitest";
import { heap } from "../../../core/data/memory.ts";
import { CinemaWriter, image, RenderView, Show } from "../../../core/index.ts";
import { fillCoverage } from "../../../core/rendering/drawing/coverage.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { distance, draw, fromAbove, readPicture, runSteps, save } from "../../support/pictures.ts";

const grid = withFields(VOLUMES.image(2), { f: (x, y) => x * y });
const view = RenderView([Show("input", { colorBy: "f" })], { viewSize: [161, 99] });

test("every compression level, and JPEG, hold the same picture", () => {
  const picture = draw(view, grid);
  for (const compressionLevel of [0, 9])
    expect(distance(picture, draw(view, grid, { compressionLevel })).greatest).toBe(0);
  expect(
    distance(picture, jpeg.decode(readFileSync(save(view, grid, { fileName: "shot.JPG" })))).mean,
  ).toBeLessThan(1.5);
});

test("a magnified picture is the same picture, labels included", () => {
  const [small, large] = [1, 3].map((magnification) => draw(view, grid, { magnification }));
  const data = small.data.map((_, at) => {
    const [x, y] = [(at >> 2) % 161, Math.floor((at >> 2) / 161)];
    const block = Array.from(
      { length: 9 },
      (_, k) => large.data[4 * (3 * x + (k % 3) + 483 * (3 * y + Math.floor(k / 3))) + (at & 3)],
    );
    return Math.round(block.reduce((sum, channel) => sum + channel) / 9);
  });
  expect(distance(small, { ...small, data }).mean).toBeLessThan(1);
});

test("a transparent background keeps a veil's own colour and opacity", () => {
  const veil = fromAbove([Show("input", { color: [1, 0.6, 0], lighting: false, opacity: 0.6 })]);
  const { data } = draw(veil, image({ dimensions: [2, 2, 1] }), { transparentBackground: true });
  expect([...data.subarray(0, 4), ...data.subarray(120, 124)]).toEqual([0, 0, 0, 0, 255, 153, 0, 153]);
});

test("a polygon covers exactly its area, also where the clip cuts it", () => {
  const covered = (clip) =>
    fillCoverage([[-3, 1.5, 7, 1.5, 7, 6.5]], clip, heap).shares.reduce((sum, share) => sum + share);
  expect(covered({ x: -9, y: 0, width: 20, height: 9 })).toBeCloseTo(25, 4);
  expect(covered({ x: 1, y: 0, width: 4, height: 9 })).toBeCloseTo(12, 4);
});

test("a Cinema database lists each image once, and its page each step, after a restart", () => {
  const writer = () => CinemaWriter(view, { fileName: "a <b>", phi: [0, 90], theta: [-10.5] });
  const folder = runSteps(writer(), () => grid, [0, 1, 2]);
  const database = join(
    runSteps(writer(), () => grid, [1], folder),
    "a <b>.cdb",
  );
  expect(readFileSync(join(database, "data.csv"), "utf8").trim().split("\n")).toEqual([
    '"TimeStep","Time","phi","theta","FILE"',
    '0,0.0,0.0,-10.5,"images/0_0_-10.5.png"',
    '0,0.0,90.0,-10.5,"images/0_90_-10.5.png"',
    '1,0.5,0.0,-10.5,"images/1_0_-10.5.png"',
    '1,0.5,90.0,-10.5,"images/1_90_-10.5.png"',
  ]);
  expect(readdirSync(join(database, "images"))).toEqual(
    expect.arrayContaining(["0_0_-10.5.png", "1_90_-10.5.png"]),
  );
  const page = readFileSync(join(database, "index.html"), "utf8");
  expect(JSON.parse(/json">(.*?)</.exec(page)[1]).steps).toEqual([
    [0, 0, 0],
    [1, 0.5, 0],
  ]);
  expect(page).not.toMatch(/<b>|https?:/);
});

test("a Cinema angle is the view's azimuth and elevation", () => {
  const from = (settings) =>
    RenderView([Show("input")], { viewSize: [90, 60], cameraPosition: [0, 1, 8], ...settings });
  const folder = runSteps(CinemaWriter(from({}), { fileName: "a", phi: [40], theta: [20] }), () => grid, [0]);
  const expected = draw(from({ azimuth: 40, elevation: 20 }), grid);
  expect(distance(readPicture(join(folder, "a.cdb/images/0_40_20.png")), expected).greatest).toBe(0);
});
