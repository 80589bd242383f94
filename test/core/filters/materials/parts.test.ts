import { expect, test } from "vitest";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData } from "../../../../core/data/attributes.ts";
import { heap } from "../../../../core/data/memory.ts";
import { ExtractCTHParts, image, multiBlock } from "../../../../core/index.ts";
import { appendPolyData } from "../../../../core/kernels/meshes/append.ts";
import { weld } from "../../../../core/kernels/meshes/weld.ts";
import { expectClose } from "../../../support/cells.ts";
import {
  isWatertight,
  polygonList,
  signedVolume,
  totalArea,
  totalLength,
} from "../../../support/geometry.ts";
import { pointList, withFields } from "../../../support/grids.ts";
import { ball, block, EVEN, filled, isClosed, noise, REFINED, shareOf } from "../../../support/materials.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";

const parts = (settings = {}) =>
  ExtractCTHParts("input", { volumeArrays: "m", volumeFractionValue: 0.5, ...settings });
const partOf = (data, settings = {}, options = {}) => run(parts(settings), data, options).blocks[0].data;
const LAYOUTS = Object.entries({ ...EVEN, ...REFINED });
const SLANT = { type: "Plane", origin: [0.5, 0.5, 0.5], normal: [1, 0.3, -0.2] };

test("a ball is a closed surface with a sphere's volume and area", () => {
  const data = EVEN.image(24, { m: ball([0.5, 0.5, 0.5], 0.4, 0.15) });
  const surface = partOf(data);
  expect(isWatertight(surface)).toBe(true);
  expectClose(signedVolume(surface) / ((4 / 3) * Math.PI * 0.4 ** 3), 1, 0.02);
  expectClose(totalArea(surface) / (4 * Math.PI * 0.4 ** 2), 1, 0.02);
});

test.each(LAYOUTS)("a material that fills %s has the cube's skin, and no inner wall", (_, layout) => {
  const data = layout(4, { m: () => 1 });
  const skin = partOf(data);
  expectClose([totalArea(skin), signedVolume(skin)], [6, 1]);
  expect(isWatertight(skin)).toBe(true);
  expect(partOf(data, { capSurfaces: false }).points.tuples).toBe(0);
  expectClose(signedVolume(partOf(data, { generateSolidGeometry: true })), 1);

  const half = partOf(data, { clipType: { type: "Plane", origin: [0.5, 0, 0] } });
  expectClose([totalArea(half), signedVolume(half)], [4, 0.5]);
  expect(Math.min(...pointList(half).map(([x]) => x))).toBeCloseTo(0.5, 9);
});

test.each(LAYOUTS)("a random material in %s has a closed surface, clipped or not", (_, layout) => {
  for (const [seed, clipType] of ["None", SLANT, { type: "Sphere", radius: 0.7 }].entries()) {
    const data = layout(4, { m: noise(seed) });
    const surface = partOf(data, { clipType, generateTriangles: seed === 1 });
    expect(isClosed(polygonList(surface)), `seed ${seed}`).toBe(true);
    const solid = partOf(data, { clipType, generateSolidGeometry: true });
    expectClose(signedVolume(surface) / signedVolume(solid), 1, 0.1);
  }
});

test.each([["blocks", EVEN.blocks], ...Object.entries(REFINED)])(
  "full and empty cells in %s, whose means lie on the level, give a closed surface",
  (_, layout) => {
    const data = layout(4, { m: (...point) => Math.round(noise(3)(...point)) });
    expect(isClosed(polygonList(partOf(data)))).toBe(true);
  },
);

test.each(Object.entries(EVEN))("%s gives the part that one image gives", (_, layout) => {
  const [part, expected] = [layout, EVEN.image].map((each) =>
    partOf(each(6, { m: ball([0.4, 0.5, 0.8], 0.4) })),
  );
  expectClose([totalArea(part), signedVolume(part)], [totalArea(expected), signedVolume(expected)]);
});

test.each([
  ["blocks", EVEN.blocks],
  ["blocks with ghosts", EVEN["blocks with ghosts"]],
  ...Object.entries(REFINED),
])("the ranks' shares of %s add up to the one closed part", (_, layout) => {
  const data = layout(4, { m: noise(7) });
  const whole = partOf(data, { clipType: SLANT });
  const pieces = onRanks(3, (communicator) =>
    partOf(shareOf(data, communicator), { clipType: SLANT }, { communicator }),
  );
  const joined = weld(appendPolyData(pieces, heap), 1e-9, heap);
  expect(isClosed(polygonList(joined))).toBe(true);
  expectClose(totalArea(joined), totalArea(whole));
});

test("a surface that lies on a plane of the grid, between two blocks, is there once", () => {
  const slab = partOf(EVEN.blocks(4, { m: (x) => Number(x < 0.5) }));
  expectClose([totalArea(slab), signedVolume(slab)], [4, 0.5]);
  expect(isWatertight(slab)).toBe(true);
});

test("each material is a block, with the input's arrays; bytes count to 255 and NaN as nothing", () => {
  const cells = EVEN.image(4, { m: (x) => (x < 0.5 ? 1 : Number.NaN) });
  const bytes = Uint8Array.from({ length: 64 }, (_, cell) => (cell % 4 < 2 ? 0 : 255));
  const data = withFields(withCellData(cells, dataArray("b", bytes)), { p: (x, y, z) => x + 2 * y - z });
  const { blocks } = run(parts({ volumeArrays: ["m", "b"], volumeFractionValue: 0.75 }), data);
  expect(blocks.map(({ name }) => name)).toEqual(["m", "b"]);
  for (const [index, { data: part }] of blocks.entries()) {
    expect(signedVolume(part)).toBeCloseTo(0.375, 9);
    expect(new Set(valuesOf(part, "Part Index"))).toEqual(new Set([index]));
    expectClose(
      valuesOf(part, "p"),
      pointList(part).map(([x, y, z]) => x + 2 * y - z),
    );
    expect(new Set(valuesOf(part, "cell", "CELLS").map((cell) => (cell % 4) >> 1))).toEqual(new Set([index]));
  }
});

test("in flat data a disc is filled, or without caps a circle", () => {
  const data = multiBlock([
    block(16, [0, 0, 0], [8, 0, 16], { m: ball([0.5, 0, 0.5], 0.4) }),
    block(32, [16, 0, 0], [32, 0, 32], { m: ball([0.5, 0, 0.5], 0.4) }),
  ]);
  expectClose(totalArea(partOf(data)) / (Math.PI * 0.16), 1, 0.02);
  expectClose(totalLength(partOf(data, { capSurfaces: false })) / (Math.PI * 0.8), 1, 0.02);
});

test("a block without the array holds none of the material, but one block must have it", () => {
  const data = multiBlock([
    block(4, [0, 0, 0], [2, 4, 4], { m: () => 1 }),
    block(4, [2, 0, 0], [4, 4, 4], {}),
  ]);
  expect(signedVolume(partOf(data))).toBeCloseTo(0.5, 9);
  expect(() => partOf(data, { volumeArrays: "n" })).toThrow(/no cell array "n"/);
  expect(() => parts({ volumeArrays: [] })).toThrow(/"volumeArrays" is empty/);
});

test("blocks whose axes point different ways are refused", () => {
  const turned = filled(image({ dimensions: [2, 2, 2], direction: [0, -1, 0, 1, 0, 0, 0, 0, 1] }), {
    m: () => 1,
  });
  expect(() => partOf(multiBlock([EVEN.image(2, { m: () => 1 }), turned]))).toThrow(
    /directions of their axes/,
  );
});
