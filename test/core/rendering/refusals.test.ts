import { join } from "node:path";
import { expect, test } from "vitest";
import { Processor, RenderView, Show, table } from "../../../core/index.ts";
import { draw } from "../../support/pictures.ts";
import { run } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";

const GOOD = {
  show: { type: "Show", input: "input" },
  view: { type: "RenderView", input: "show" },
  chart: { type: "LineChartView", input: "input" },
};
const shot = { type: "Screenshot", input: "view", fileName: "a" };
const cinema = { ...shot, type: "CinemaWriter" };
const { show, view, chart } = GOOD;

test.each([
  [{ ...view, input: ["show", "input"] }, /RenderView takes a Show, but "input" is data.*Put a Show/s],
  [{ ...view, input: "view" }, /This input is a view.*Screenshot/s],
  [{ ...shot, input: "input" }, /Screenshot takes a view/],
  [{ ...shot, input: "show" }, /This input is a Show.*RenderView/s],
  [{ type: "Slice", input: "show" }, /This input is a Show/],
  [{ type: "XMLWriter", input: "chart", fileName: "a" }, /This input is a view/],
  [{ ...chart, input: "show" }, /charts take the Show's own input/],
  [{ ...shot, when: "step > 1", whenInput: "view" }, /This input is a view/],
  [{ ...view, viewSize: [16384, 8192] }, /16384 x 8192 pixels is too large/],
  [{ ...shot, magnification: 9 }, /11520 x 6480 pixels is too large.*magnification/s],
  [{ ...shot, fileName: "a.tiff" }, /\.tiff does not fit/],
  [{ ...shot, fileName: "a.jpg", transparentBackground: true }, /cannot be transparent/],
  [{ ...show, color: [255, 0, 0] }, /each from 0 to 1/],
  [{ ...show, color: "#ff0000", colorBy: "f" }, /Remove one/],
  [{ ...show, colorMap: "Virdis" }, /Did you mean "Viridis"/],
  [{ ...show, colorRange: [1, 1] }, /does not rise/],
  [{ ...show, colorRange: [0, 1], useLogScale: true }, /no logarithm/],
  [{ ...show, rgbPoints: [0, 1, 1, 1, 1, 0, 0] }, /not a curve/],
  [{ ...show, opacityPoints: [1, 0, 0, 1] }, /not a curve/],
  [
    { ...view, cameraPosition: [0, 5, 0], cameraFocalPoint: [0, 0, 0], cameraViewUp: [0, 1, 0] },
    /what points upwards/,
  ],
  [{ ...view, cameraPosition: [1, 1, 1], cameraFocalPoint: [1, 1, 1] }, /on its focal point/],
  [{ ...view, multiSamples: 3 }, /1, 2, 4, 8 or 16/],
  [{ ...chart, leftAxisRange: [0, 1], leftAxisLogScale: true }, /above zero/],
  [{ ...cinema, fileName: "a_%t" }, /holds all steps/],
  [{ ...cinema, input: "chart", phi: [0, 90] }, /no camera/],
  [{ ...cinema, phi: [90, 90] }, /each angle once/],
])("%j is refused when it is added, with its line", (bad, message) => {
  const good = JSON.stringify({ nodes: GOOD }).slice(0, -2);
  const file = join(scratch({ "p.json": `${good},\n"bad": ${JSON.stringify(bad)}}}` }), "p.json");
  const add = () => new Processor().addPipeline(file);
  expect(add).toThrow(message);
  expect(add).toThrow(/p\.json:2:\d+/);
});

test("a script cannot take a Show for data", () => {
  expect(() => run(Show("input"), table({}))).toThrow(/This input is a Show/);
});

test("a table of numbers is sent to the charts", () => {
  expect(() => draw(RenderView([Show("input")]), table({ y: Float32Array.of(1) }))).toThrow(/LineChartView/);
});
