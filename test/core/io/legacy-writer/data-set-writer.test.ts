import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dataArray, NUMERIC_TYPES } from "../../../../core/data/array.ts";
import { withCellData, withPointData } from "../../../../core/data/attributes.ts";
import { multiBlock } from "../../../../core/data/blocks.ts";
import { checkGrid } from "../../../../core/data/check.ts";
import { cellCount } from "../../../../core/data/counts.ts";
import { image, table } from "../../../../core/data/grids.ts";
import { polyData } from "../../../../core/data/meshes.ts";
import { ByteSource } from "../../../../core/io/byte-source.ts";
import { readLegacy } from "../../../../core/io/legacy-reader/read-legacy.ts";
import { DataSetWriter } from "../../../../core/io/legacy-writer/index.ts";
import { readDataFile } from "../../../../core/io/reader/read.ts";
import { cellList, pointList, VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { run, valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

const FILE_TYPES = ["Ascii", "Binary"];

function write(data, fileType = "Binary", options = { outputDirectory: scratch() }) {
  run(DataSetWriter("input", { fileName: "a", fileType }), data, options);
  return join(options.outputDirectory, "a.vtk");
}

const cells = (size) => ({ connectivity: [0, 1, 2, 3].slice(0, size), size });
const SAMPLES = [
  ...Object.values(VOLUMES).map((volume) => volume(2)),
  polyData({
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1],
    ...{ verts: cells(1), lines: cells(3), polys: cells(3), strips: cells(4) },
  }),
].map((grid) => withFields(grid, { v: (x, y, z) => [x / 3, y, z] }));

test.each(FILE_TYPES)("every kind of grid comes back from %s", (fileType) => {
  for (const grid of SAMPLES) {
    const back = readDataFile(write(grid, fileType));
    const sorted = (data) =>
      cellList(data).map(({ type, ids }) => ({ type, ids: type === 42 ? ids.sort() : ids }));
    expect([back.kind, pointList(back), sorted(back), back.faces]).toEqual([
      grid.kind,
      pointList(grid),
      sorted(grid),
      grid.faces,
    ]);
    expect([back.pointData, back.cellData]).toEqual([grid.pointData, grid.cellData]);
  }
});

test("any array comes back, with its name and its type", () => {
  const name = fc.oneof(
    fc.string({ unit: "grapheme", minLength: 1, maxLength: 4 }),
    fc.constantFrom('a <&"%41', "metadata", "NULL_ARRAY", "SCALARS", "#1", "12", "a\nb"),
  );
  const numbers = fc
    .tuple(fc.constantFrom(...Object.values(NUMERIC_TYPES)), fc.uint8Array({ minLength: 48, maxLength: 48 }))
    .map(([Type, bits]) => new Type(bits.buffer, 0, 6));
  const special = fc
    .constantFrom(Float32Array, Float64Array)
    .map((Type) => Type.of(NaN, -0, Infinity, -Infinity, 0.1, 1e-45));
  const texts = fc.array(fc.oneof(name, fc.constantFrom("", "x".repeat(64), "x".repeat(2 ** 14))), {
    minLength: 6,
    maxLength: 6,
  });
  const array = fc
    .tuple(name, fc.oneof(numbers, special, texts), fc.option(fc.tuple(name, fc.constant(""), name)))
    .map(([label, values, componentNames]) => ({
      ...dataArray(label, values, 3),
      ...(componentNames && { componentNames }),
    }));
  const options = { outputDirectory: scratch(), onWarning() {} };
  // NaN has many bit patterns, and text has one.
  const plain = (arrays) => arrays.map((each) => ({ ...each, buffers: Array.from(each.buffers[0]) }));
  const comesBack = (arrays, fileType, asTable) => {
    const data = asTable
      ? table(arrays, arrays)
      : image({ dimensions: [2], pointData: arrays, fieldData: arrays });
    const back = readDataFile(write(data, fileType, options));
    expect(plain(back.rowData ?? back.pointData)).toEqual(plain(arrays));
    expect(plain(back.fieldData)).toEqual(plain(arrays));
  };
  const arrays = fc.uniqueArray(array, { selector: (each) => each.name, minLength: 1, maxLength: 4 });
  fc.assert(fc.property(arrays, fc.constantFrom(...FILE_TYPES), fc.boolean(), comesBack), {
    seed: 4,
    numRuns: 50,
  });
});

test("a damaged file is read, or refused with our own error", () => {
  const files = FILE_TYPES.flatMap((fileType) =>
    SAMPLES.map((grid) => readFileSync(write({ ...grid, fieldData: [dataArray("s", ["a b"])] }, fileType))),
  );
  const insert = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom("-1", "999999999", "99999999999999999999", " ", "\n", "\nMETADATA\n", " CELLS 1 1 "),
  );
  const damage = fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat()), insert);
  let refused = 0;
  const survives = (file, damages) => {
    const damaged = damages.reduce((bytes, [place, removed, added]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);
    }, file);
    try {
      checkGrid(readLegacy(new ByteSource("a.vtk", damaged)), true);
    } catch (error) {
      expect(error.name, error.stack).toBe("CatalyzeError");
      refused++;
    }
  };
  const damages = fc.array(damage, { minLength: 1, maxLength: 3 });
  fc.assert(fc.property(fc.constantFrom(...files), fc.noBias(damages), survives), { seed: 7, numRuns: 800 });
  expect(refused).toBeGreaterThan(500);
});

test("active arrays stay active", () => {
  const roles = { scalars: 2, vectors: 3, normals: 3, tcoords: 2, tensors: 9, globalIds: 1 };
  const arrays = Object.entries(roles).map(([role, width]) =>
    dataArray(role, new Int32Array(2 * width), width, [role]),
  );
  expect(readDataFile(write(withPointData(image({ dimensions: [2] }), ...arrays))).pointData).toEqual(arrays);
});

test("an image keeps its points when its extent is shifted or its axes are turned", () => {
  const shifted = { extent: [2, 3, -1, 0], spacing: [0.5, 2], origin: [1, 1, 1] };
  for (const grid of [image(shifted), image({ ...shifted, direction: [0, -1, 0, 1, 0, 0, 0, 0, 1] })])
    expect(pointList(readDataFile(write(grid)))).toEqual(pointList(grid));
});

test("the blocks of all ranks are joined in their order, and ghost cells count once", () => {
  const block = (x, ids) =>
    withCellData(
      image({ dimensions: [3, 2], origin: [x] }),
      dataArray("id", Int32Array.from(ids)),
      dataArray("vtkGhostType", Uint8Array.of(0, 1)),
    );
  const held = [
    [null, null],
    [null, block(1, [1, 2])],
    [block(0, [0, 1]), null],
  ];
  const outputDirectory = scratch();
  const [file] = onRanks(3, (communicator) =>
    write(multiBlock(held[communicator.rank]), "Binary", { outputDirectory, communicator }),
  );
  expect(valuesOf(readDataFile(file), "id", "CELLS")).toEqual([0, 1]);
});

test("nothing at all makes a valid file", () => {
  expect(cellCount(readDataFile(write(multiBlock([null]))))).toBe(0);
});

test("text that ParaView will not read is written with a warning", () => {
  const warnings = [];
  const options = { outputDirectory: scratch(), onWarning: ({ reason }) => warnings.push(reason) };
  for (const fileType of FILE_TYPES)
    for (const x of [1, Number.NaN]) write(table({ x: [x] }), fileType, options);
  expect(warnings).toEqual([expect.stringContaining("cannot read NaN")]);
});

test("what the format cannot hold is refused", () => {
  expect(() => write(table({ ["x".repeat(256)]: [1] }))).toThrow(/too long for a legacy file/);
  expect(() => write(multiBlock([table({ x: [1] }), SAMPLES[0]]))).toThrow(/both tables and grids/);
  expect(() => DataSetWriter("input", { fileName: "a.vtu" })).toThrow(/\.vtu does not fit/);
});
