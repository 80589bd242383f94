import { expect, test } from "vitest";
import { withChanges } from "../../../../../cli/viewer/result/content/settings.ts";
import { coloringBy } from "../../../../../cli/viewer/result/scene/colorings.ts";
import { showLayers } from "../../../../../cli/viewer/result/scene/shown.ts";
import { batchesOf, frameAround } from "../../../../../cli/viewer/result/vtk/batches.ts";
import { dataArray, NUMERIC_TYPES } from "../../../../../core/data/array.ts";
import { withPointData } from "../../../../../core/data/attributes.ts";
import { image } from "../../../../../core/data/grids.ts";
import { polyData, unstructuredGrid } from "../../../../../core/data/meshes.ts";
import { Scale } from "../../../../../core/rendering/color/scale.ts";
import { VOLUMES, withFields } from "../../../../support/grids.ts";
import { layerOf } from "../layers.ts";

const POINTS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0];
const square = (options = {}) =>
  polyData({ points: POINTS, polys: { connectivity: [0, 1, 2, 1, 3, 2], size: 3 }, ...options });
const blocks = (...all) => ({ kind: "multiblock", blocks: all.map((data) => ({ data })), fieldData: [] });
const show = (data, settings) => showLayers([layerOf(data, settings)], [])[0];
const rangeOf = ({ representation }) => [
  representation.coloring.spread.least,
  representation.coloring.spread.greatest,
];

function batches(data, settings = {}) {
  const { meshes, bounds } = show(data, settings).representation;
  return batchesOf(meshes, frameAround(bounds), new Scale([0, 4], false));
}
const roughly = (places) => Array.from(places, (place) => Number(place.toFixed(3)));
const placesOf = ({ mapPlaces }) => roughly(mapPlaces).filter((_, at) => at % 2 === 0);

test("every kind of cell is drawn, in the colour of its own cell value", () => {
  const data = square({
    verts: { connectivity: [3], size: 1 },
    lines: { connectivity: [0, 1, 3], size: 3 },
    polys: { connectivity: [0, 1, 3, 2], size: 4 },
    strips: { connectivity: [0, 1, 2], size: 3 },
    cellData: { v: Float32Array.of(1, 2, 3, 4) },
  });
  expect(Object.fromEntries(batches(data).map((batch) => [batch.part, placesOf(batch)]))).toEqual({
    points: [0.25],
    lines: [0.5, 0.5, 0.5, 0.5],
    triangles: [...Array(6).fill(0.75), 1, 1, 1],
  });
});

test.each(Object.entries(NUMERIC_TYPES))("an array of %s gives colours", (name, Type) => {
  const v = Type.from([0, 1, 2, 4], /Int64/.test(name) ? BigInt : Number);
  expect(placesOf(batches(square({ pointData: { v } }))[0])).toEqual([0, 0.25, 0.5, 1]);
});

test("a value that is not a number leaves the map's row, and an infinite one takes its end", () => {
  const v = Float64Array.of(Number.NaN, Infinity, -Infinity, 2);
  const [{ mapPlaces }] = batches(square({ pointData: { v } }), { colorBy: "v" });
  expect(roughly(mapPlaces)).toEqual([0, 1000, 1000, 0.5, -1000, 0.5, 0.5, 0.5]);
});

test("a value on the border of two colours lies just inside the upper one", () => {
  const [{ mapPlaces }] = batches(square({ pointData: { v: Float32Array.of(1, 1, 1, 1) } }), {
    colorBy: "v",
  });
  expect(256 * mapPlaces[0]).toBeGreaterThan(64.01);
  expect(256 * mapPlaces[0]).toBeLessThan(64.05);
});

test("many blocks make one batch, and those that lack the array another", () => {
  const colored = square({ pointData: { v: Float32Array.of(0, 1, 2, 3) } });
  const [plain, joined, ...more] = batches(blocks(colored, square(), colored), { colorBy: "v" });
  expect([plain.mapPlaces, more]).toEqual([undefined, []]);
  expect(Array.from(joined.cells)).toEqual([3, 0, 1, 2, 3, 1, 3, 2, 3, 4, 5, 6, 3, 5, 7, 6]);
});

test("a millimetre on the surface of the earth keeps its shape in single precision", () => {
  const [{ xyz }] = batches(square({ points: Float64Array.from(POINTS, (value) => 6.4e6 + value / 1000) }));
  expect((xyz[3] - xyz[0]) * Math.SQRT2).toBeCloseTo(1, 5);
});

test("triangles are wound with their normals", () => {
  const normals = (z) =>
    dataArray("n", Float32Array.from([0, 1, 2, 3].flatMap(() => [0, 0, z])), 3, ["normals"]);
  const cellsFor = (z) => Array.from(batches(withPointData(square(), normals(z)))[0].cells);
  expect(cellsFor(1)).toEqual([3, 0, 1, 2, 3, 1, 3, 2]);
  expect(cellsFor(-1)).toEqual([3, 1, 0, 2, 3, 3, 1, 2]);
});

test("the range holds the values inside a solid, as a Show's does", () => {
  const solid = withFields(VOLUMES.image(2), { v: (x, y, z) => [x * x + y * y + z * z, 0, 0] });
  expect(rangeOf(show(solid, { colorBy: "v" }))).toEqual([0, 3]);
  expect(rangeOf(show(solid, { colorBy: "v", component: 0 }))).toEqual([0, 3]);
});

test("the range grows from step to step, and starts anew with an edit", () => {
  const at = (top, settings, revision) =>
    layerOf(square({ pointData: { v: Float32Array.of(0, 0, 0, top) } }), settings, { revision });
  const first = showLayers([at(5)], []);
  expect(rangeOf(showLayers([at(2, { opacity: 0.5 })], first)[0])).toEqual([0, 5]);
  expect(rangeOf(showLayers([at(2, { colorRangeMode: "Each Step" })], first)[0])).toEqual([0, 2]);
  expect(rangeOf(showLayers([at(2, {}, 1)], first)[0])).toEqual([0, 2]);
});

test("a layer that has not changed is not worked on again", () => {
  const [kept, changed] = ["a", "b"].map((id) => layerOf(square(), { opacity: 0.5 }, { id }));
  const before = showLayers([kept, changed], []);
  expect(showLayers([{ ...kept, settings: { opacity: 0.5 } }, changed], before)).toBe(before);
  const after = showLayers([kept, { ...changed, settings: {} }], before);
  expect(after.map((shown, at) => shown === before[at])).toEqual([true, false]);
});

test("the pieces of one dataset have one outline", () => {
  const whole = layerOf(image({ dimensions: [3, 2, 2] }), { representation: "Outline" });
  const halves = [0, 1].map((x) => image({ dimensions: [2, 2, 2], origin: [x, 0, 0] }));
  const extract = { ...whole.extract, content: layerOf(blocks(...halves)).extract.content };
  const segments = ({ representation }) => representation.meshes[0].lines.sources.length;
  expect(segments(showLayers([{ ...whole, extract }], [])[0])).toBe(12);
  expect(segments(show(blocks(...halves), whole.settings))).toBe(24);
});

test.each([
  [{ colorBy: "gone" }, '"node": There is no array "gone".'],
  [{ opacity: 7 }, '"node": "opacity" of Show cannot be 7.'],
  [{ representation: "Volume" }, '"node" is drawn as a surface here.'],
])("with %j the shape is still drawn, under a remark", (settings, reason) => {
  const { remark, representation } = show(square(), settings);
  expect([remark.reason, representation.meshes[0].triangles.sources.length]).toEqual([reason, 2]);
});

test("a mesh with no cells is drawn as points, or else says how to see it", () => {
  const cloud = unstructuredGrid({ points: POINTS, types: "vertex", connectivity: [] });
  expect(Array.from(batches(cloud, { representation: "Points" })[0].cells)).toEqual([1, 0, 1, 1, 1, 2, 1, 3]);
  expect(show(cloud).remark.remedy).toBe('Show it as "Points".');
});

test("a layer with nothing to draw says why", () => {
  const empty = layerOf(blocks());
  const failed = { ...empty, extract: { problem: { reason: "It is too large." } } };
  const reasons = [empty, failed, { ...empty, extract: undefined }].map(
    (layer) => showLayers([layer], [])[0].remark.reason,
  );
  expect(reasons).toEqual(['"node" is empty.', '"node": It is too large.', 'Waiting for "node"…']);
});

test("a change keeps the other keys and the user's spelling, and leaves a valid Show", () => {
  const data = square({
    pointData: { v: Float32Array.of(0, 1, 2, 3) },
    cellData: { v: Float32Array.of(0, 1) },
  });
  const { figures } = layerOf(data).extract;
  const onCells = figures.arrays.find(({ association }) => association === "CELLS");
  const settings = { type: "Show", ColorBy: "u", Component: 2, ColorRange: [0, 1], LineWidth: 2 };
  const changed = withChanges(settings, coloringBy(onCells, figures));
  expect(Object.entries(changed)).toEqual([
    ["type", "Show"],
    ["ColorBy", ["CELLS", "v"]],
    ["LineWidth", 2],
  ]);
  expect(rangeOf(show(data, changed))).toEqual([0, 1]);
});
