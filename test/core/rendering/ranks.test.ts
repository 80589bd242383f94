import { expect, test } from "vitest";
import * as catalyze from "../../../core/index.ts";
import { withFields } from "../../support/grids.ts";
import { distance, draw, drawOnRanks, fromAbove } from "../../support/pictures.ts";
import { slabsWithGhosts } from "../../support/pieces.ts";

const {
  BarChartView,
  Contour,
  Histogram,
  image,
  LineChartView,
  PlotOverLine,
  polyData,
  RenderView,
  Show,
  Text,
} = catalyze;

const FIELDS = { f: (x, y, z) => Math.sin(x) + Math.cos(0.8 * y) + z / 4 };
const whole = withFields(image({ dimensions: [8, 8, 8] }), FIELDS);
const slabs = (cuts) => slabsWithGhosts(7, cuts).map((slab) => withFields(slab, FIELDS));
const viewSize = [110, 50];
const surface = Contour("input", { contourBy: "f", isosurfaces: [1], computeNormals: false });
const fog = Show("input", { representation: "Volume", colorBy: "f", opacityUnitDistance: 3 });
const scene = (...shows) => RenderView(shows, { viewSize, orientationAxesVisibility: false });

const VIEWS = {
  "a translucent solid": scene(Show("input", { opacity: 0.5 }), Show(Text({ text: "P4" }))),
  "a volume": scene(fog),
  "a volume around surfaces": scene(
    fog,
    Show(surface, { color: [0, 1, 0], opacity: 0.5 }),
    Show("input", { representation: "Outline" }),
  ),
  "an opaque surface": scene(Show(surface, { color: [1, 0.5, 0] })),
  "a line chart": LineChartView([PlotOverLine("input", { resolution: 20 })], {
    viewSize: [160, 110],
    seriesVisibility: ["f"],
  }),
  "a bar chart": BarChartView([Histogram("input", { selectInputArray: "f" })], {
    viewSize: [160, 110],
    seriesVisibility: ["bin_extents"],
  }),
};

test.each(Object.keys(VIEWS))("%s is the same on three ranks as on one", (name) => {
  const { mean, greatest } = distance(draw(VIEWS[name], whole), drawOnRanks(VIEWS[name], slabs([2, 3])));
  expect(mean).toBeLessThan(0.1);
  expect(greatest).toBeLessThan(6);
});

test("the first rank may hold nothing, not even the arrays", () => {
  const view = VIEWS["a translucent solid"];
  expect(distance(draw(view, whole), drawOnRanks(view, [polyData({ points: [] }), whole])).greatest).toBe(0);
});

test("the volume of a mesh is sampled across ranks", () => {
  const view = scene(
    Show(catalyze.Tetrahedralize("input"), {
      representation: "Volume",
      colorBy: "f",
      samplingDimensions: [8, 8, 8],
    }),
  );
  expect(distance(draw(view, whole), drawOnRanks(view, slabs([3]))).mean).toBeLessThan(0.3);
});

test.each([2, 7, 13])(
  "translucent sheets dealt out to %i ranks, which no order of ranks could sort, blend by depth",
  (size) => {
    const depths = Array.from({ length: 14 }, (_, sheet) => ((5 * sheet) % 14) / 14);
    const sheets = (zs) =>
      polyData({
        points: zs.flatMap((z) => [-4, -2, z, 4, -2, z, 0, 6, z]),
        polys: { connectivity: Array.from({ length: 3 * zs.length }, (_, at) => at), size: 3 },
        cellData: { z: Float64Array.from(zs) },
      });
    const style = {
      colorBy: "z",
      colorMap: "Grayscale",
      colorRange: [0, 1],
      colorLegend: false,
      opacity: 0.25,
    };
    const view = fromAbove([Show("input", style)], { viewSize: [2, 200], multiSamples: 1 });
    const pieces = Array.from({ length: size }, (_, rank) =>
      sheets(depths.filter((_, sheet) => sheet % size === rank)),
    );
    const expected = depths.toSorted().reduce((behind, z) => 0.75 * behind + 0.25 * Math.floor(256 * z), 0);
    expect(new Set(drawOnRanks(view, pieces).reds())).toEqual(new Set([Math.round(expected)]));
  },
);
