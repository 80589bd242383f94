import { expect, test } from "vitest";
import { image, RenderView, Show } from "../../../core/index.ts";
import { draw, FROM_ABOVE } from "../../support/pictures.ts";

/** A square whose values run from 10 to 20, with 13 over all of its middle. */
const square = image({
  dimensions: [6, 2, 1],
  origin: [-1, -1, 0],
  spacing: [0.4, 2, 1],
  cellData: { f: Float64Array.of(10, 13, 13, 13, 20) },
});

// The colours are those of vtkColorTransferFunction, three tenths of the way.
test.each([
  ["Lab", [0, 0, 0], [1, 0, 0], [0.293, 0.088, 0.038]],
  ["Lab", [0.1, 0.6, 0.2], [0.5, 0.1, 0.7], [0.357, 0.491, 0.374]],
  ["Diverging", [0, 0, 0], [1, 0, 0], [0.377, 0.287, 0.263]],
  ["Diverging", [0.1, 0.6, 0.2], [0.5, 0.1, 0.7], [0.639, 0.896, 0.734]],
  ["Diverging", [1, 1, 1], [0, 0.3, 0.8], [0.636, 0.807, 1]],
])("%s blends from %j to %j, stretched over the data", (colorSpace, from, to, expected) => {
  const style = { colorBy: "f", rgbPoints: [0, ...from, 1, ...to], colorSpace, stretchRgbPoints: true };
  const picture = draw(RenderView([Show("input", { ...style, colorLegend: false })], FROM_ABOVE), square);
  const errors = picture.at(20, 20).map((byte, channel) => Math.abs(byte - 255 * expected[channel]));
  expect(Math.max(...errors)).toBeLessThan(2);
});
