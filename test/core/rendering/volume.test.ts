import { expect, test } from "vitest";
import { image, multiBlock, polyData, RenderView, rectilinearGrid, Show } from "../../../core/index.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { distance, draw, fromAbove } from "../../support/pictures.ts";
import { withGhostCells } from "../../support/pieces.ts";

/** White, and lets half of the light through each unit of length. */
const FOG = {
  representation: "Volume",
  colorBy: "f",
  colorMap: ["#ffffff", "#ffffff"],
  colorLegend: false,
  opacityPoints: [0, 0.5, 1, 0.5],
  opacityUnitDistance: 1,
  samplingDimensions: [8, 8, 8],
};
const even = (grid) => withFields(grid, { f: () => 0.5 });
const expectRed = (picture, share) => {
  for (const red of new Set(picture.reds())) expect(Math.abs(red - 255 * share)).toBeLessThan(1.01);
};

test.each(Object.keys(VOLUMES))("an even volume of %s absorbs by Beer and Lambert's law", (kind) => {
  expectRed(draw(fromAbove([Show("input", FOG)]), even(VOLUMES[kind](2))), 0.75);
});

test("turned images, falling axes and cell arrays do too", () => {
  const turned = image({
    dimensions: [3, 3, 3],
    origin: [1, -1, -1],
    direction: [0, -1, 0, 1, 0, 0, 0, 0, 1],
  });
  const falling = rectilinearGrid({ x: [1, 0.5, -1], y: [-1, 1], z: [1, -0.9, -1] });
  for (const grid of [turned, falling]) expectRed(draw(fromAbove([Show("input", FOG)]), even(grid)), 0.75);
  expectRed(draw(fromAbove([Show("input", { ...FOG, colorBy: "cell" })]), even(VOLUMES.image(2))), 0.75);
});

test("a ray through perspective counts its true length, from the camera on", () => {
  const inside = {
    cameraParallelProjection: false,
    cameraPosition: [0, 0, 0],
    cameraFocalPoint: [0, 0, -1],
    cameraViewAngle: 90,
  };
  const [red] = draw(fromAbove([Show("input", FOG)], inside), even(VOLUMES.image(2))).at(0, 0);
  expect(red).toBe(Math.round(255 * (1 - 0.5 ** Math.hypot(1, 0.975, 0.975))));
});

test.each([1, 0.5])(
  "a black sheet of opacity %d within a volume dims only what lies behind it",
  (opacity) => {
    const sheet = polyData({
      points: [-2, -2, 0.37, 2, -2, 0.37, 2, 2, 0.37, -2, 2, 0.37],
      polys: { connectivity: [0, 1, 2, 3], size: 4 },
    });
    const view = fromAbove([Show("fog", FOG), Show("sheet", { color: [0, 0, 0], opacity })]);
    const before = 0.5 ** 0.63;
    expectRed(
      draw(view, { fog: even(VOLUMES.image(2)), sheet }),
      1 - before + (1 - opacity) * (before - 0.25),
    );
  },
);

test("NaN and hidden cells are clear", () => {
  const holed = withGhostCells(even(VOLUMES.image(2)), (_x, _y, z) => (z > 0 ? 32 : 0));
  const spoilt = withFields(VOLUMES.image(2), { f: (_x, _y, z) => (z > 0 ? Number.NaN : 0.5) });
  for (const grid of [holed, spoilt])
    expect(Math.abs(draw(fromAbove([Show("input", FOG)]), grid).at(9, 9)[0] - 127.5)).toBeLessThan(2);
});

test("a fine block in a hole of a coarse one is drawn in its place", () => {
  const fields = { f: (x, y, z) => x + y - z };
  const coarse = withFields(VOLUMES.image(4), fields);
  const fine = withFields(
    image({ dimensions: [5, 5, 5], origin: [-0.5, -0.5, -0.5], spacing: [0.25, 0.25, 0.25] }),
    fields,
  );
  const holed = withGhostCells(coarse, (...centre) => (centre.every((part) => Math.abs(part) < 0.5) ? 8 : 0));
  const view = RenderView(
    [Show("input", { representation: "Volume", colorBy: "f", colorMap: "Turbo", opacityUnitDistance: 1 })],
    { viewSize: [160, 90] },
  );
  expect(distance(draw(view, coarse), draw(view, multiBlock([fine, holed]))).greatest).toBeLessThan(5);
});

test("flat data is refused as a volume, and data without an array gets a warning", () => {
  expect(() => draw(fromAbove([Show("input", FOG)]), even(image({ dimensions: [2, 2, 1] })))).toThrow(
    /no volume.*Surface/s,
  );
  const warnings = [];
  draw(
    fromAbove([Show("input", { representation: "Volume" })]),
    VOLUMES.image(1),
    {},
    { onWarning: (warning) => warnings.push(warning.message) },
  );
  expect(warnings).toEqual([expect.stringMatching(/no array.*colorBy/s)]);
});

test("a volume far too small for its camera is not seen, and does not hang the run", () => {
  const speck = even(
    image({ dimensions: [2, 2, 2], origin: [-1e-14, -1e-14, 0], spacing: [2e-14, 2e-14, 2e-14] }),
  );
  expectRed(draw(fromAbove([Show("input", FOG)], { viewSize: [1, 1] }), speck), 0);
});
