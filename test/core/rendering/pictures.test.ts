// Whole pictures against references. The other files here check what mathematics can.
import { join } from "node:path";
import { test } from "vitest";
import * as catalyze from "../../../core/index.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { draw, expectPicture, readPicture, runSteps } from "../../support/pictures.ts";

const { AnnotateTime, BarChartView, Clip, Contour, Histogram, LineChartView, PlotOverLine } = catalyze;
const { RenderView, Screenshot, Show, Slice, Text } = catalyze;

const FIELDS = {
  heat: (x, y, z) => 300 + 80 * Math.exp(-4 * ((Math.hypot(x, y) - 0.55) ** 2 + z * z)),
  flow: (x, y, z) => [-y, x, z / 2],
};
const grid = withFields(VOLUMES.image(16), FIELDS);
const viewSize = [320, 200];
const ring = Contour("input", { contourBy: "heat", isosurfaces: [360] });
const cut = (normal) => Slice("input", { sliceType: { type: "Plane", normal } });
const outline = Show("input", { representation: "Outline" });
const scene = (shows, settings = {}) => RenderView(shows, { viewSize, ...settings });

const VIEWS = {
  defaults: scene([Show(ring)]),
  "oblique-slice": scene([Show(cut([1, -2, 3]))]),
  "edges-and-log-scale": scene([
    Show(Clip("input", { clipType: { type: "Plane", normal: [0, 0, 1] } }), {
      representation: "Surface With Edges",
      colorBy: "flow",
      colorMap: "Viridis",
      colorRange: [0.01, 2],
      useLogScale: true,
    }),
  ]),
  "crossing-surfaces": scene(
    [
      Show(ring, { color: "#56b4e9", opacity: 0.6, specular: 0.6 }),
      Show(cut([0, 1, 0]), { colorBy: "heat", colorMap: "Inferno", opacity: 0.7 }),
      outline,
    ],
    { background: "#10141a", background2: "#38424f" },
  ),
  "wireframe-and-points": scene(
    [
      Show(ring, { representation: "Wireframe", color: "#888888", lineWidth: 0.5 }),
      Show(cut([0, 1, 0]), {
        representation: "Points",
        colorBy: "flow",
        component: 1,
        colorMap: "Turbo",
        pointSize: 5,
        renderPointsAsSpheres: true,
      }),
    ],
    { cameraParallelProjection: true, elevation: 15 },
  ),
  "volume-and-text": scene([
    Show("input", { representation: "Volume", colorBy: "heat", legendTitle: "θ (°C)" }),
    outline,
    Show(AnnotateTime(undefined, { format: "t = {time:.1f} µs" })),
    Show(Text({ text: "Écoulement\n雪 is lacking" }), { windowLocation: "Lower Right Corner", fontSize: 10 }),
  ]),
  "line-chart": LineChartView(
    [PlotOverLine("input", { point1: [-1.3, 0, 0.5], point2: [1, 0.5, 0], resolution: 60 })],
    {
      viewSize,
      seriesVisibility: ["flow", "flow_Y", "flow_Z"],
      chartTitle: "Along a line",
    },
  ),
  "bar-chart": BarChartView([Histogram("input", { selectInputArray: "heat", binCount: 12 })], {
    viewSize,
    leftAxisLogScale: true,
  }),
};

test.each(Object.keys(VIEWS))("%s", (name) => {
  expectPicture(name, draw(VIEWS[name], grid, { compressionLevel: 9 }, { time: 2.5 }));
});

test("history", () => {
  const view = LineChartView(["input"], { viewSize, overTime: true, seriesVisibility: ["p"] });
  const gridAt = (step) =>
    withFields(VOLUMES.image(1), { p: (x) => 1e-5 * (Math.sin(step / 2) + (x * step) / 30) });
  const steps = Array.from({ length: 16 }, (_, step) => step);
  const folder = runSteps(Screenshot(view, { fileName: "p", compressionLevel: 9 }), gridAt, steps);
  expectPicture("history", readPicture(join(folder, "p.png")));
});
