import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test } from "vitest";
import { overlappingAmr } from "../../../../core/data/amr.ts";
import { dataArray } from "../../../../core/data/array.ts";
import { withCellData, withPointData } from "../../../../core/data/attributes.ts";
import { multiBlock, multiPiece } from "../../../../core/data/blocks.ts";
import { cellCount } from "../../../../core/data/counts.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../../../../core/data/empty.ts";
import { image, rectilinearGrid, table } from "../../../../core/data/grids.ts";
import { heap } from "../../../../core/data/memory.ts";
import { pointsOf, withPoints } from "../../../../core/data/points.ts";
import { readDataFile } from "../../../../core/io/reader/read.ts";
import { seededRandom } from "../../../../core/kernels/math/random.ts";
import { appendDatasets } from "../../../../core/kernels/meshes/append.ts";
import { divide } from "../../../support/divisions.ts";
import { VOLUMES, withFields } from "../../../support/grids.ts";
import { onRanks } from "../../../support/ranks.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";
import { plain, writeXml } from "../../../support/xml-files.ts";

/** Writes one piece from each rank, and reads the summary. */
function written(pieces, properties = {}) {
  const outputDirectory = scratch();
  const warnings = new Set();
  const onWarning = (warning) => warnings.add(warning.reason);
  const [file] = onRanks(pieces.length, (communicator) =>
    writeXml(pieces[communicator.rank], properties, { outputDirectory, communicator, onWarning }),
  );
  const files = readdirSync(join(outputDirectory, "result")).sort();
  return {
    extension: extname(file),
    text: readFileSync(file, "utf8"),
    data: readDataFile(file),
    files,
    warnings: [...warnings],
  };
}

const along = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => (from + at) ** 3);
const STRUCTURED = {
  pvti: (extent) => image({ extent, origin: [1, 2, 3], spacing: [0.5, 1, 2] }),
  pvtr: (extent) =>
    rectilinearGrid({
      extent,
      x: along(...extent),
      y: along(...extent.slice(2)),
      z: along(...extent.slice(4)),
    }),
  pvts: (extent) => withPoints(image({ extent }), pointsOf(image({ extent }), heap)),
};

/** Values that depend only on the place, so that pieces agree with the whole. */
function filled(grid) {
  const [i0, i1, j0, j1] = grid.extent;
  const cell = (_, at) => `${i0 + (at % (i1 - i0))},${j0 + (Math.floor(at / (i1 - i0)) % (j1 - j0))}`;
  const cellData = [dataArray("place", Array.from({ length: cellCount(grid) }, cell))];
  return { ...withFields(grid, { xyz: (x, y, z) => [x, y, z] }), cellData };
}

/** Three pieces along x, twice along y. */
const EXTENTS = [0, 2].flatMap((j) => [-2, 0, 2].map((i) => [i, i + 2, j, j + 2, 5, 7]));

test.each([
  ["pvti", undefined, 6],
  ["pvtr", 2, 2],
  ["pvts", 1, 1],
  ["pvti", 3, 3],
  ["pvtr", 4, 4],
  ["pvts", 3, 3],
])(
  "a .%s of six ranks with numberOfFiles %s is the whole grid, in %i files",
  (kind, numberOfFiles, count) => {
    const { extension, data, files } = written(
      EXTENTS.map((extent) => filled(STRUCTURED[kind](extent))),
      { numberOfFiles },
    );
    expect([extension, files.length]).toEqual([`.${kind}`, count]);
    expect(plain(data)).toEqual(plain(filled(STRUCTURED[kind]([-2, 4, 0, 4, 5, 7]))));
  },
);

test("a piece lists the extent that it owns, and its ghost cells are not read in their owner's place", () => {
  const piece = (extent, c, marks) =>
    image({ extent, cellData: { ...(marks && { vtkGhostType: Uint8Array.from(marks) }), c } });
  const { text, data } = written([
    piece([0, 3], [1, 2, -1], [0, 0, 1]),
    piece([1, 4], [-1, 3, 4], [1, 0, 0]),
    piece([4, 5], [5]),
  ]);
  expect(text.match(/(?<= Extent=")\d \d/g)).toEqual(["0 2", "2 4", "4 5"]);
  expect(valuesOf(data, "c", "CELLS")).toEqual([1, 2, 3, 4, 5]);
  expect(valuesOf(data, "vtkGhostType", "CELLS")).toEqual([0, 0, 0, 0, 0]);
});

test.each(["image", "rectilinear", "curvilinear"])(
  "numberOfFiles holds for pieces of %s with stale ghost cells, whatever their boxes",
  (kind) => {
    const whole = withFields(VOLUMES[kind](4), { x: (x) => x });
    const pieces = divide(whole, { pieces: 5, layers: 2, stale: true }, seededRandom(7));
    const { extension, data, files, warnings } = written(pieces, { numberOfFiles: 2 });
    expect([extension.length, files.length, warnings]).toEqual([".pvti".length, 2, []]);
    expect(valuesOf(data, "x")).toEqual(valuesOf(whole, "x"));
    expect(valuesOf(data, "cell", "CELLS")).toEqual(valuesOf(whole, "cell", "CELLS"));
  },
);

test("blocks that cannot share a file bring a warning, and not more files in silence", () => {
  const trees = [0, 1].map((rank) => multiBlock([0, 1].map((at) => (at === rank ? VOLUMES.image(1) : null))));
  const { warnings } = written(trees, { numberOfFiles: 1 });
  expect(warnings).toEqual([expect.stringContaining('2 files though "numberOfFiles" is 1')]);
});

const mesh = (volume, n) => withFields(VOLUMES[volume](n), { x: (x) => x });

test.each([
  [{}, ["result_1.vtu", "result_2.vtu", "result_4.vtu"]],
  [{ numberOfFiles: 2 }, ["result_1.vtu", "result_4.vtu"]],
  [{ numberOfFiles: 1, dataMode: "Appended", fileName: "result.vtu" }, ["result_1.vtu"]],
])(
  "with %j, ranks that hold nothing write nothing, and the summary lists every array",
  (properties, expected) => {
    const pieces = [
      EMPTY_POLYDATA,
      mesh("wedges", 1),
      mesh("polyhedra", 2),
      EMPTY_UNSTRUCTURED,
      mesh("tetrahedra", 1),
    ];
    const { extension, text, data, files } = written(pieces, properties);
    expect([extension, files]).toEqual([".pvtu", expected]);
    expect(text.match(/(?<=PDataArray.*Name=")\w+/g)).toEqual(["x", "cell", "Points"]);
    expect(plain(data)).toEqual(plain(appendDatasets([pieces[1], pieces[2], pieces[4]], heap)));
  },
);

test("when no rank holds anything, the result is one empty piece", () => {
  const { extension, data } = written([EMPTY_POLYDATA, EMPTY_POLYDATA]);
  expect([extension, plain(data)]).toEqual([".pvtp", plain(EMPTY_POLYDATA)]);
});

test("the rows of tables follow the order of the ranks", () => {
  const { extension, data } = written([table({}), table({ a: [1, 2] }), table({ a: [3] })]);
  expect([extension, valuesOf(data, "a", "ROWS")]).toEqual([".pvtt", [1, 2, 3]]);
});

test.each([
  ["other arrays", [mesh("wedges", 1), withPointData(mesh("wedges", 1), dataArray("x", new Int8Array(8)))]],
  ["the same extent", [image({ dimensions: [3] }), image({ dimensions: [3] })]],
  ["other origins", [image({ extent: [0, 1] }), image({ extent: [1, 2], origin: [5] })]],
])("pieces with %s become blocks, with a warning", (_, pieces) => {
  const { extension, data, warnings } = written(pieces, { numberOfFiles: 1 });
  expect([extension, plain(data)]).toEqual([".vtm", plain(multiPiece(pieces))]);
  expect(warnings).toEqual([
    expect.stringContaining("2 files though"),
    expect.stringContaining("not one grid"),
  ]);
});

test("the pieces of a turned image are blocks, which keep their direction in ParaView", () => {
  const pieces = [0, 1].map((i) => image({ extent: [i, i + 1], direction: [0, -1, 0, 1, 0, 0, 0, 0, 1] }));
  const { data, warnings } = written(pieces);
  expect([plain(data), warnings]).toEqual([plain(multiPiece(pieces)), []]);
});

test("a multiblock lists the blocks of all ranks, and a block of several ranks as pieces", () => {
  const [a, b, c] = [1, 2, 3].map((n) => mesh("hexahedra", n));
  const trees = [
    [null, null],
    [a, b],
    [null, c],
  ].map(([own, shared]) => multiBlock({ own, inner: multiBlock({ shared, none: null }) }));
  const [own, inner] = written(trees).data.blocks;
  expect(plain(own)).toEqual(plain({ name: "own", data: a }));
  const [shared, none] = inner.data.blocks;
  expect([shared.name, shared.data.kind, none]).toEqual([
    "shared",
    "multipiece",
    { name: "none", data: null },
  ]);
  expect(shared.data.blocks.map(({ data }) => cellCount(data))).toEqual([8, 27]);
  expect(cellCount(written(trees, { numberOfFiles: 1 }).data.blocks[1].data.blocks[0].data)).toBe(35);
});

test("AMR from several ranks is the whole hierarchy", () => {
  const blocks = [1, 0.5].map((step) =>
    withCellData(
      image({ dimensions: [3, 3], spacing: [step, step] }),
      dataArray("c", new Float32Array(4).fill(step)),
    ),
  );
  const heldBy = (rank) =>
    overlappingAmr(blocks.map((block, level) => [level + 1 === rank ? block : { remote: block }]));
  const { extension, data } = written([0, 1, 2].map(heldBy));
  expect([extension, plain(data)]).toEqual([".vthb", plain(overlappingAmr(blocks.map((block) => [block])))]);
});

test("when one rank cannot write, all get its error and no summary appears", () => {
  const outputDirectory = scratch({ "result/result_1.vtu/obstacle": "" });
  const messages = onRanks(3, (communicator) => {
    const errors = [];
    writeXml(
      mesh("wedges", 1),
      {},
      { outputDirectory, communicator, strict: false, onError: (error) => errors.push(error.message) },
    );
    return errors;
  });
  expect(messages).toEqual(new Array(3).fill([expect.stringMatching(/result_1.vtu.*on rank 1/)]));
  expect(existsSync(join(outputDirectory, "result.pvtu"))).toBe(false);
});
