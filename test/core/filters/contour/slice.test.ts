import { describe, expect, test } from "vitest";
import { leavesOf } from "../../../../core/data/composite.ts";
import { Slice } from "../../../../core/filters/contour/slice.ts";
import { image, multiBlock, overlappingAmr, Processor } from "../../../../core/index.ts";
import { expectClose } from "../../../support/cells.ts";
import { totalArea } from "../../../support/geometry.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const slice = (grid, sliceType, more = {}, options = {}) =>
  run(Slice("input", { sliceType, ...more }), grid, options);
const areaOfAll = (data) => leavesOf(data).reduce((sum, leaf) => sum + totalArea(leaf), 0);

describe.each(Object.entries(VOLUMES))("on %s", (_, volume) => {
  test("the cube's diagonal plane is a regular hexagon, with a linear field exact on it", () => {
    const hexagon = slice(withFields(volume(5), { f: (x, y) => 3 * x - y }), { normal: [1, 1, 1] });
    expect(totalArea(hexagon)).toBeCloseTo(3 * Math.sqrt(3), 9);
    const f = valuesOf(hexagon, "f");
    expect(Math.max(...pointList(hexagon).map(([x, y], id) => Math.abs(f[id] - 3 * x + y)))).toBeLessThan(
      1e-12,
    );
  });

  test.each([-1, 0, 1])("a plane on the layer at %i gives each face once, whichever way it points", (z) => {
    for (const sign of [1, -1]) {
      const square = slice(volume(4), { origin: [0, 0, z], normal: [0, 0, sign] });
      expect(totalArea(square)).toBeCloseTo(4, 12);
      expect(pointList(square).length).toBe(25);
    }
  });
});

test("a boundary that rounding moved is still found", () => {
  const grid = image({ dimensions: [2, 2, 4], origin: [0, 0, 0.1 * 3], spacing: [1, 1, 0.7] });
  for (const z of [0.3, 2.4])
    expect(totalArea(slice(grid, { origin: [0, 0, z], normal: [0, 0, 1] }))).toBeCloseTo(1, 12);
  expect(cellList(slice(grid, { origin: [0, 0, 2.4001], normal: [0, 0, 1] }))).toEqual([]);
});

test("a plane between two blocks or two ranks gives the face once", () => {
  const halves = [0, 1].map((x) => image({ extent: [x, x + 1, 0, 1, 0, 1] }));
  for (const x of [0, 1, 2]) {
    expect(areaOfAll(slice(multiBlock(halves), { origin: [x, 0, 0] }))).toBeCloseTo(1, 12);
    const areas = onRanks(2, (communicator) =>
      totalArea(slice(halves[communicator.rank], { origin: [x, 0, 0] }, {}, { communicator })),
    );
    expect(areas[0] + areas[1]).toBeCloseTo(1, 12);
  }
});

test("covered AMR cells give way to the finer level", () => {
  const coarse = image({ dimensions: [5, 5, 5] });
  const fine = image({ dimensions: [5, 5, 5], origin: [1, 1, 1], spacing: [0.5, 0.5, 0.5] });
  const cut = slice(overlappingAmr([[coarse], [fine]]), { origin: [2.2, 0, 0] });
  expect(leavesOf(cut).map(totalArea)).toEqual([expect.closeTo(12, 9), expect.closeTo(4, 9)]);
});

test("a sphere, a cylinder and a turned box have their areas", () => {
  const grid = VOLUMES.image(40);
  expect(totalArea(slice(grid, { type: "Sphere", radius: 0.7 })) / (4 * Math.PI * 0.49)).toBeCloseTo(1, 2);
  expect(totalArea(slice(grid, { type: "Cylinder", radius: 0.7 })) / (2 * Math.PI * 0.7 * 2)).toBeCloseTo(
    1,
    2,
  );
  const box = { type: "Box", position: [0.01, -0.69, -0.51], rotation: [0, 0, 45] };
  // The grid bevels the edges of the box.
  expectClose(totalArea(slice(grid, box)) / 6, 0.97, 0.005);
});

test("offsets give parallel cuts, polygons stay whole on request, and a crinkle slice gives whole cells", () => {
  const grid = withFields(VOLUMES.image(4));
  const cuts = slice(grid, "Plane", { sliceOffsetValues: [-0.3, 0.1], triangulateTheSlice: false });
  expect([...new Set(pointList(cuts).map(([x]) => x.toFixed(9)))]).toEqual(["-0.300000000", "0.100000000"]);
  expect(cellList(cuts).map(({ ids }) => ids.length)).toEqual(Array(32).fill(4));
  const crinkled = slice(grid, { origin: [0.1, 0, 0] }, { crinkleSlice: true });
  expect(valuesOf(crinkled, "cell", "CELLS")).toEqual(Array.from({ length: 16 }, (_, row) => 4 * row + 2));
});

test("on static geometry the cut is kept, and the fields still follow each step", () => {
  const processor = new Processor({ strict: true });
  const node = Slice("input", { sliceType: { origin: [0.5, 0, 0] } });
  const results = [];
  processor.declareStatic("geometry");
  processor.addPipeline({ coProcess: (_, context) => void results.push(context.data(node)) });
  for (const step of [1, 2])
    processor.process({ step }, () => withFields(VOLUMES.tetrahedra(3), { f: (x) => step * x }));
  expect(results[1].polys.connectivity).toBe(results[0].polys.connectivity);
  expect(results.map((result) => valuesOf(result, "f")[0])).toEqual([
    expect.closeTo(0.5, 6),
    expect.closeTo(1, 6),
  ]);
});
