import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { nonOverlappingAmr, overlappingAmr } from "../../../core/data/amr.ts";
import { dataArray, NUMERIC_TYPES } from "../../../core/data/array.ts";
import { multiBlock, multiPiece } from "../../../core/data/blocks.ts";
import { cellCount, pointCount } from "../../../core/data/counts.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../../../core/data/empty.ts";
import { image, table } from "../../../core/data/grids.ts";
import { heap } from "../../../core/data/memory.ts";
import { polyData, unstructuredGrid } from "../../../core/data/meshes.ts";
import { isCatalyzeError } from "../../../core/diagnostics/problem.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { appendDatasets } from "../../../core/kernels/meshes/append.ts";
import { VOLUMES, withFields } from "../../support/grids.ts";
import { scratch } from "../../support/scratch.ts";
import { plain, writeXml } from "../../support/xml-files.ts";

const points = new Float32Array(3 * 27).map((_, at) => Math.sin(at));
const ids = (count) => Array.from({ length: count }, (_, at) => at);
const GEOMETRIES = [
  ...Object.values(VOLUMES).map((volume) => volume(2)),
  image({ extent: [-2, 1, 3, 4], origin: [0.1, 1e-9, 3], direction: [0, -1, 0, 1, 0, 0, 0, 0, 1] }),
  image({ dimensions: [1] }),
  image({ dimensions: [0] }),
  polyData({
    points,
    verts: { connectivity: [3], size: 1 },
    lines: { connectivity: ids(5), offsets: [0, 2, 5] },
    polys: { connectivity: ids(7), offsets: [0, 3, 7] },
    strips: { connectivity: ids(4), size: 4 },
  }),
  unstructuredGrid({ points, types: [72, 200], connectivity: [...ids(27), 1, 2], offsets: [0, 27, 29] }),
  appendDatasets([VOLUMES.wedges(1), VOLUMES.polyhedra(1), VOLUMES.tetrahedra(1)], heap),
  EMPTY_POLYDATA,
  EMPTY_UNSTRUCTURED,
];

const name = fc.string({ unit: fc.constantFrom(..."ab<>&\"'% \n\tжé温😀"), maxLength: 5 });
const VALUES = {
  Float32: fc.float(),
  Float64: fc.double(),
  Int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  UInt64: fc.bigInt(0n, 2n ** 64n - 1n),
  String: name,
};

function arrayOf(type, components, tuples) {
  const length = components * tuples;
  const few = fc.array(VALUES[type] ?? fc.integer(), { minLength: 1, maxLength: 7 });
  return fc.tuple(name, few, fc.boolean(), fc.boolean()).map(([label, seeds, split, named]) => {
    const list = Array.from({ length }, (_, at) => seeds[at % seeds.length]);
    const make = (values) => (type === "String" ? values : NUMERIC_TYPES[type].from(values));
    const parts = ids(components).map((component) =>
      make(list.filter((_, at) => at % components === component)),
    );
    return {
      ...dataArray(label, make(list), components),
      ...(split && { buffers: parts, stride: 1 }),
      ...(named && { componentNames: ids(components).map((component) => `${label}${component}`) }),
    };
  });
}

function arraysOf(tuples, role) {
  const array = fc
    .tuple(fc.constantFrom("String", ...Object.keys(NUMERIC_TYPES)), fc.integer({ min: 1, max: 4 }))
    .chain(([type, components]) => arrayOf(type, components, tuples));
  return fc
    .uniqueArray(array, { maxLength: 3, selector: (made) => made.name })
    .map((arrays) => arrays.map((made, at) => (role && at === 0 ? { ...made, roles: [role] } : made)));
}

const fieldData = fc.nat(3).chain((tuples) => arraysOf(tuples));
const dataset = fc.constantFrom(...GEOMETRIES).chain((geometry) =>
  fc
    .record({
      pointData: arraysOf(pointCount(geometry), "tcoords"),
      cellData: arraysOf(cellCount(geometry), "globalIds"),
      fieldData,
    })
    .map((attributes) => ({ ...geometry, ...attributes })),
);
const anyTable = fc
  .tuple(
    fc.nat(4).chain((rows) => arraysOf(rows)),
    fieldData,
  )
  .map((arrays) => table(...arrays));
const leaf = fc.oneof({ arbitrary: dataset, weight: 8 }, anyTable);
const encoding = fc.record({
  dataMode: fc.constantFrom("Binary", "Ascii", "Appended"),
  encodeAppendedData: fc.boolean(),
  compressorType: fc.constantFrom("ZLib", "LZ4", "LZMA", "None"),
  compressionLevel: fc.integer({ min: 1, max: 9 }),
});

function expectRoundTrip(arbitrary, numRuns) {
  const folder = scratch();
  fc.assert(
    fc.property(arbitrary, encoding, (data, properties) => {
      const file = writeXml(data, properties, { outputDirectory: mkdtempSync(join(folder, "run")) });
      expect(plain(readDataFile(file))).toEqual(plain(data));
    }),
    { seed: 3, numRuns },
  );
}

test("every kind of dataset comes back as it was, with arrays of any type, layout and name", () => {
  expectRoundTrip(leaf, 200);
});

test("a tree comes back with its names, its empty blocks and its pieces", () => {
  const blocks = (child) =>
    fc.array(fc.record({ name, data: fc.option(child) }, { requiredKeys: ["data"] }), { maxLength: 3 });
  const tree = (child) => blocks(child).map((list) => ({ kind: "multiblock", blocks: list, fieldData: [] }));
  const pieces = fc.array(fc.option(dataset), { maxLength: 2 }).map((list) => multiPiece(list));
  const root = fc.tuple(tree(fc.oneof(leaf, pieces, tree(leaf))), fieldData);
  expectRoundTrip(
    root.map(([data, arrays]) => ({ ...data, fieldData: arrays })),
    25,
  );
});

test.each([[[5, 5, 5]], [[5, 5]]])("both kinds of AMR come back, with blocks of %j points", (dimensions) => {
  const block = (corner, step) =>
    withFields(image({ dimensions, origin: dimensions.map(() => corner), spacing: [step, step, step] }), {
      x: (x) => x,
    });
  const overlapping = overlappingAmr([[block(-1, 1)], [block(0, 0.5), { remote: block(1, 0.5) }]], {
    t: [2],
  });
  const apart = nonOverlappingAmr([[block(0, 1), null], [block(4, 0.5)]]);
  expectRoundTrip(fc.constantFrom(overlapping, apart), 6);
});

test("AMR inside a multiblock becomes a block for each level", () => {
  const amr = nonOverlappingAmr([[VOLUMES.image(1)], [VOLUMES.image(2), VOLUMES.image(3)]]);
  const levels = readDataFile(writeXml(multiBlock({ amr }))).blocks[0].data.blocks;
  expect(levels.map((level) => level.data.blocks.map(({ data }) => cellCount(data)))).toEqual([[1], [8, 27]]);
});

test.each([
  [{}, 2 ** 17],
  [{ compressorType: "None" }, 2 ** 17 + 1],
  [{ dataMode: "Appended", encodeAppendedData: true, compressorType: "LZ4" }, 2 ** 17 + 2],
  [{ dataMode: "Ascii" }, 2 ** 16],
])("with %j, no string as long as an array of %i values is made", (properties, length) => {
  const values = new Float64Array(length).map((_, at) => Math.sin(at));
  let longest = 0;
  const { toString: decode } = Buffer.prototype;
  const spy = vi.spyOn(Buffer.prototype, "toString").mockImplementation(function (...given) {
    const text = decode.apply(this, given);
    longest = Math.max(longest, text.length);
    return text;
  });
  onTestFinished(() => spy.mockRestore());
  const [read] = readDataFile(writeXml(table({ values }), properties)).rowData[0].buffers;
  expect(read.length === length && read.every((value, at) => value === values[at])).toBe(true);
  expect(longest).toBeLessThan(300_000);
});

test("a damaged file is read or gets our own error, which names it", () => {
  const folder = scratch();
  const path = join(folder, "damaged");
  const sample = fc.tuple(fc.constantFrom(...GEOMETRIES), encoding);
  const originals = fc.sample(sample, { seed: 4, numRuns: 40 }).map(([geometry, properties]) => {
    const file = writeXml(withFields(geometry, { x: (x) => x }), properties);
    return readFileSync(file, "latin1");
  });
  const numbers = ["-1", "0", "7", "2147483647", "4294967296", "1e15", "0.5", "", "nan"];
  const damage = fc.oneof(
    fc.constant((text, at) => text.slice(0, at)),
    fc.nat(40).map((length) => (text, at) => text.slice(0, at) + text.slice(at + length)),
    fc
      .nat(255)
      .map((byte) => (text, at) => text.slice(0, at) + String.fromCharCode(byte) + text.slice(at + 1)),
    fc
      .constantFrom(...numbers)
      .map((word) => (text, at) => text.slice(0, at) + text.slice(at).replace(/(?<=[" ])\d+/, word)),
  );
  let refused = 0;
  fc.assert(
    fc.property(fc.constantFrom(...originals), damage, fc.noBias(fc.nat(9999)), (text, spoil, place) => {
      writeFileSync(path, spoil(text, Math.floor((place / 10_000) * text.length)), "latin1");
      try {
        readDataFile(path);
      } catch (error) {
        refused++;
        expect(isCatalyzeError(error) && !error.cause && error.details.remedy, error.message).toBeTruthy();
        expect(error.details.place.file).toBe(path);
      }
    }),
    { seed: 5, numRuns: 800 },
  );
  expect(refused).toBeGreaterThan(400);
});
