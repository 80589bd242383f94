import { expect, test } from "vitest";
import { ExtractCTHFragments, multiBlock } from "../../../../core/index.ts";
import { expectClose } from "../../../support/cells.ts";
import { isWatertight, polygonList, signedVolume, totalArea } from "../../../support/geometry.ts";
import { pointList } from "../../../support/grids.ts";
import { block, EVEN, isClosed, noise, REFINED, shareOf } from "../../../support/materials.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const fragments = (settings = {}) =>
  ExtractCTHFragments("input", { selectMaterialFractionArrays: "m", ...settings });
const surfaceOf = (data, settings = {}, options = {}) =>
  run(fragments(settings), data, options).blocks[0].data;
const figuresOf = (data, settings = {}, options = {}) =>
  surfaceOf(data, { ...settings, output: "Statistics" }, options);
const within =
  (low, high) =>
  (...point) =>
    point.every((value, axis) => value > low[axis] && value < high[axis]);

// A cube of 1/2 around the centre, and one of 1/4 that touches it at a corner alone.
const LARGE = within([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]);
const SMALL = within([0.75, 0.75, 0.75], [1, 1, 1]);
const CUBES = { m: (...point) => (LARGE(...point) ? 1 : SMALL(...point) ? 0.75 : 0.25), x: (x) => [x, 2] };

test.each(Object.entries({ ...EVEN, ...REFINED }))(
  "two cubes in %s are two fragments, without inner walls",
  (_, layout) => {
    const data = layout(4, CUBES);
    const figures = figuresOf(data, { computeVolumeWeightedAverageOver: "x" });
    const order = valuesOf(figures, "Volume")[0] > 0.1 ? [0, 1] : [1, 0];
    const sorted = (name, width) =>
      order.map((at) => valuesOf(figures, name).slice(at * width, (at + 1) * width));
    expect(valuesOf(figures, "Id")).toEqual([0, 1]);
    expectClose(sorted("Volume", 1), [1 / 8, 0.75 / 64]);
    expectClose(sorted("Center of Volume", 3), [Array(3).fill(0.5), Array(3).fill(0.875)]);
    expectClose(sorted("VolumeWeightedAverage-x", 2), [0.5, 2, 0.875, 2]);

    const surface = surfaceOf(data);
    expect(isWatertight(surface)).toBe(true);
    expectClose([totalArea(surface), signedVolume(surface)], [6 / 4 + 6 / 16, 1 / 8 + 1 / 64]);
    expect(new Set(valuesOf(surface, "Id", "CELLS"))).toEqual(new Set([0, 1]));
  },
);

test("masses weigh the centre and the averages", () => {
  const data = block(1, [0, 0, 0], [2, 1, 1], {
    m: () => 1,
    mass: (x) => (x < 1 ? 1 : 3),
    t: (x) => (x < 1 ? 10 : 30),
  });
  const figures = figuresOf(data, { selectMassArrays: "mass", computeMassWeightedAverageOver: "t" });
  expect(valuesOf(figures, "Mass")).toEqual([4]);
  expect(valuesOf(figures, "MassWeightedAverage-t")).toEqual([25]);
  expect(pointList(figures)).toEqual([[1.25, 0.5, 0.5]]);
  expect(valuesOf(figures, "Center of Volume")).toEqual([1, 0.5, 0.5]);
});

/** The sizes of the groups of cells above a threshold, by flooding, in the order of their first cells. */
function floodedSizes(values, n, threshold) {
  const left = new Set(values.flatMap((value, cell) => (value > threshold ? cell : [])));
  const flood = (cell) => {
    if (!left.delete(cell)) return 0;
    const next = [1, n, n * n].flatMap((step) => {
      const at = Math.floor(cell / step) % n;
      return [at > 0 ? cell - step : -1, at < n - 1 ? cell + step : -1];
    });
    return next.reduce((size, other) => size + flood(other), values[cell]);
  };
  return values.map((_, cell) => flood(cell)).filter(Boolean);
}

test.each([1, 2, 3])(
  "random fragments %i have the same ids and volumes in any blocks and on any ranks",
  (seed) => {
    const fields = { m: noise(seed) };
    const settings = { materialFractionThreshold: 0.7 };
    const expected = floodedSizes(valuesOf(EVEN.image(6, fields), "m", "CELLS"), 6, 0.7).map(
      (size) => size / 216,
    );
    expect(expected.length).toBeGreaterThan(5);
    const data = EVEN[seed === 2 ? "blocks with ghosts" : "blocks"](6, fields);
    expectClose(valuesOf(figuresOf(data, settings), "Volume"), expected);
    const [first, ...others] = onRanks(seed + 1, (communicator) =>
      figuresOf(shareOf(data, communicator), settings, { communicator }),
    );
    expectClose(valuesOf(first, "Volume"), expected);
    expect(others.map(({ points }) => points.tuples)).toEqual(others.map(() => 0));
  },
);

test.each(Object.entries(REFINED))(
  "random fragments in %s are closed, and the same on three ranks",
  (_, layout) => {
    const data = layout(4, { m: noise(5) });
    const whole = surfaceOf(data);
    expect(isClosed(polygonList(whole))).toBe(true);
    const pieces = onRanks(3, (communicator) => surfaceOf(shareOf(data, communicator), {}, { communicator }));
    expectClose(totalArea(pieces[1]) + totalArea(pieces[2]), totalArea(whole));
    const ids = (surfaces) => surfaces.flatMap((surface) => valuesOf(surface, "Id", "CELLS")).sort();
    expect(ids(pieces)).toEqual(ids([whole]));
  },
);

test("inverted fractions give the void in a shell, and ids go on from one material to the next", () => {
  const shell = (...point) => Number(!LARGE(...point));
  const settings = {
    selectMaterialFractionArrays: ["m", "n"],
    invertVolumeFraction: true,
    output: "Statistics",
  };
  const { blocks } = run(fragments(settings), EVEN.blocks(4, { m: shell, n: () => 0 }));
  const column = (name) => blocks.map(({ data }) => valuesOf(data, name));
  expect([column("Id"), column("Material"), column("Volume")]).toEqual([
    [[0], [1]],
    [[0], [1]],
    [[1 / 8], [1]],
  ]);
});

test("in flat data a fragment is its cells, and its volume an area", () => {
  const fields = { m: (x, y) => Number(y < 0.25 || (y > 0.5 && x > 0.25)) };
  const data = multiBlock([block(4, [0, 0, 0], [2, 4, 0], fields), block(8, [4, 0, 0], [8, 8, 0], fields)]);
  expect(valuesOf(figuresOf(data), "Volume")).toEqual([0.25, 0.375]);
  expect(totalArea(surfaceOf(data))).toBeCloseTo(0.625, 9);
});

test("masses that do not pair up with the materials, or that a block lacks, are refused", () => {
  expect(() => fragments({ computeMassWeightedAverageOver: "t" })).toThrow(
    /names 0, and the materials need 1/,
  );
  const m = () => 1;
  const data = multiBlock([
    block(1, [0, 0, 0], [1, 1, 1], { m, mass: m }),
    block(1, [1, 0, 0], [2, 1, 1], { m }),
  ]);
  expect(() => figuresOf(data, { selectMassArrays: "mass" })).toThrow(/lacks "mass"/);
});
