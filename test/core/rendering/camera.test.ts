import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { image, RenderView, Screenshot, Show } from "../../../core/index.ts";
import { withFields } from "../../support/grids.ts";
import { distance, draw, readPicture, runSteps } from "../../support/pictures.ts";

const box = (spacing, dimensions = [2, 2, 2]) => image({ dimensions, spacing });
const BARE = { viewSize: [120, 100], background: [0, 0, 0], orientationAxesVisibility: false };
const white = (settings) =>
  RenderView([Show("input", { color: [1, 1, 1], lighting: false })], { ...BARE, ...settings });

/** The empty pixels to the left of what is drawn, to its right, above it and below it. */
function marginsOf({ width, height, reds }) {
  const drawn = reds().flatMap((red, pixel) => (red > 0 ? pixel : []));
  const [xs, ys] = [drawn.map((pixel) => pixel % width), drawn.map((pixel) => Math.floor(pixel / width))];
  return [Math.min(...xs), width - 1 - Math.max(...xs), Math.min(...ys), height - 1 - Math.max(...ys)];
}

test("from any side, a box stands in the middle and reaches the margin", () => {
  const side = fc.integer({ min: 2, max: 9 });
  const angle = fc.integer({ min: -180, max: 180 });
  fc.assert(
    fc.property(
      fc.tuple(side, side, side),
      angle,
      angle,
      fc.boolean(),
      (sides, azimuth, elevation, cameraParallelProjection) => {
        const [left, right, top, bottom] = marginsOf(
          draw(white({ azimuth, elevation, cameraParallelProjection }), box(sides)),
        );
        expect(Math.abs(Math.min(left, right, top, bottom) - 12.5)).toBeLessThan(2);
        expect(Math.abs(left - right) + Math.abs(top - bottom)).toBeLessThan(8);
      },
    ),
    { seed: 2, numRuns: 20 },
  );
});

test.each([
  [undefined, [2, 2, 1], "x", "y"],
  [undefined, [2, 1, 2], "x", "z"],
  [undefined, [1, 2, 2], "y", "z"],
  ["-Z", [2, 2, 2], "x", "y"],
  ["+Y", [2, 2, 2], "x", "z"],
  ["-X", [2, 2, 2], "y", "z"],
])(
  "looking along %s at %j points, %s runs to the right and %s upwards",
  (cameraDirection, dimensions, across, upwards) => {
    const data = withFields(box([1, 1, 1], dimensions), { x: (x) => x, y: (_, y) => y, z: (_x, _y, z) => z });
    const [first, second] = [across, upwards].map((colorBy) =>
      draw(
        RenderView([Show("input", { colorBy, colorMap: "Grayscale", colorLegend: false })], {
          ...BARE,
          cameraDirection,
        }),
        data,
      ),
    );
    expect(first.at(80, 50)[0] - first.at(40, 50)[0]).toBeGreaterThan(90);
    expect(second.at(60, 30)[0] - second.at(60, 70)[0]).toBeGreaterThan(90);
  },
);

test("azimuth, elevation and zoom move the camera as ParaView's do", () => {
  const lit = (settings) =>
    draw(
      RenderView([Show("input", { color: [1, 1, 1] })], {
        ...BARE,
        cameraFocalPoint: [0, 0, 0],
        ...settings,
      }),
      box([1, 2, 0.5]),
    );
  const turned = lit({ cameraPosition: [0, 0, 10], azimuth: 90, elevation: 30 });
  expect(distance(turned, lit({ cameraPosition: [Math.sqrt(75), 5, 0] })).mean).toBeLessThan(0.01);
  const parallel = { cameraPosition: [3, 4, 5], cameraParallelProjection: true };
  expect(
    distance(
      lit({ ...parallel, cameraParallelScale: 4, zoom: 2 }),
      lit({ ...parallel, cameraParallelScale: 2 }),
    ).mean,
  ).toBeLessThan(0.01);
});

test("the camera stays when data shrinks, unless the screenshot fits it to the screen", () => {
  const margin = (settings, fitToScreen) => {
    const writer = Screenshot(white(settings), { fileName: "%t", fitToScreen });
    const folder = runSteps(writer, (step) => box(Array(3).fill(step ? 1 : 2), [2, 2, 1]), [0, 1]);
    return marginsOf(readPicture(join(folder, "1.png")))[2];
  };
  expect([
    margin({}, false),
    margin({}, true),
    margin({ cameraPosition: [0.5, 0.5, 99], zoom: 3 }, true),
  ]).toEqual([50, 12, 12]);
});

test("a camera close to a detail of a vast domain sees that detail", () => {
  const field = image({ dimensions: [3, 3, 1], origin: [-1000, -1000, 0], spacing: [1000, 1000, 1] });
  const picture = draw(white({ cameraPosition: [0, 0, 0.1], cameraFocalPoint: [0, 0, 0] }), field);
  expect(Math.min(...picture.reds())).toBe(255);
});
