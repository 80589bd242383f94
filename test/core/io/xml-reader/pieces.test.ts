import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataFile, readSeries, readSeriesStep } from "../../../../core/io/reader/read.ts";
import { cellList, pointList } from "../../../support/grids.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";
import { asciiArray, plain, readText, rowImage, vtkFile } from "../../../support/xml-files.ts";

const indices = (arrays) =>
  Object.entries(arrays)
    .map(([name, values]) => asciiArray(name, values, "Int64"))
    .join("");
const pointsAlongX = (xs) =>
  `<Points>${asciiArray("", xs.map((x) => `${x} 0 0`).join(" "), "Float32", 3)}</Points>`;
const meshPiece = (xs, cells, rest = "") =>
  `<Piece NumberOfPoints="${xs.length}" NumberOfCells="${cells.types.split(" ").length}">
  ${pointsAlongX(xs)}<Cells>${indices(cells)}</Cells>${rest}</Piece>`;
const LINE = { connectivity: "1 0", offsets: "2", types: "3" };
const cellData = (name, values, type) => `<CellData>${asciiArray(name, values, type)}</CellData>`;
const mesh = (pieces, rootAttributes) => vtkFile("UnstructuredGrid", pieces, "", rootAttributes);

test("pieces are joined, and one with no points is passed over", () => {
  const empty = '<Piece NumberOfPoints="0" NumberOfCells="0"/>';
  const grid = readText(
    mesh(empty + meshPiece([0, 1], LINE, cellData("c", "7")) + meshPiece([2, 3], LINE, cellData("c", "8"))),
  );
  expect(pointList(grid).map(([x]) => x)).toEqual([0, 1, 2, 3]);
  expect(cellList(grid).map(({ ids }) => ids)).toEqual([
    [1, 0],
    [3, 2],
  ]);
  expect(valuesOf(grid, "c", "CELLS")).toEqual([7, 8]);
});

test("pieces with different arrays stay apart, so that none is lost", () => {
  const { kind, blocks } = readText(
    mesh(meshPiece([0, 1], LINE, cellData("a", "7")) + meshPiece([2, 3], LINE, cellData("b", "8"))),
  );
  expect([kind, ...blocks.map(({ data }) => data.cellData[0].name)]).toEqual(["multipiece", "a", "b"]);
});

test("structured pieces take their places, and with a gap stay apart", () => {
  const piece = (extent, values) => `<Piece Extent="${extent}">${cellData("c", values)}</Piece>`;
  const read = (second) =>
    readText(vtkFile("ImageData", piece(second, "3 6") + piece("0 2 0 2 0 0", "1 2 4 5")));
  expect(valuesOf(read("2 3 0 2 0 0"), "c", "CELLS")).toEqual([1, 2, 3, 4, 5, 6]);
  expect(read("900000 900001 0 2 0 0").kind).toBe("multipiece");
});

test("a flat rectilinear grid needs no third coordinate", () => {
  const axes = asciiArray("x", "1 2") + asciiArray("y", "5") + asciiArray("z", "\n");
  const grid = readText(
    vtkFile("RectilinearGrid", `<Piece Extent="0 1 0 0 0 0"><Coordinates>${axes}</Coordinates></Piece>`),
  );
  expect(pointList(grid)).toEqual([
    [1, 5, 0],
    [2, 5, 0],
  ]);
});

test("polyhedra are the same in the old layout and in the new, where they share a face", () => {
  const cells = { connectivity: "0 1 2 3  0 1  0 1 2 4", offsets: "4 6 10", types: "42 3 42" };
  const layouts = [
    {
      faces: "4 3 0 1 2 3 0 1 3 3 1 2 3 3 0 2 3  4 3 0 1 2 3 0 1 4 3 1 2 4 3 0 2 4",
      faceoffsets: "17 -1 34",
    },
    {
      face_connectivity: "0 1 2 0 1 3 1 2 3 0 2 3 0 1 4 1 2 4 0 2 4",
      face_offsets: "3 6 9 12 15 18 21",
      polyhedron_to_faces: "0 1 2 3 0 4 5 6",
      polyhedron_offsets: "4 4 8",
    },
  ];
  for (const layout of layouts) {
    expect(plain(readText(mesh(meshPiece([0, 1, 2, 3, 4], { ...cells, ...layout }))).faces)).toEqual({
      cellOffsets: [0, 4, 4, 8],
      offsets: [0, 3, 6, 9, 12, 15, 18, 21, 24],
      connectivity: [..."012013123023012014124024"].map(Number),
    });
  }
});

test("an old file's Lagrange hexahedra and ghost levels are brought up to date", () => {
  const ids = Array.from({ length: 27 }, (_, at) => at);
  const piece = meshPiece(
    ids,
    { connectivity: ids.join(" "), offsets: "27", types: "72" },
    cellData("vtkGhostLevels", "2", "UInt8"),
  );
  const old = readText(mesh(piece, 'version="0.1"'));
  expect(cellList(old)[0].ids).toEqual(ids.with(18, 19).with(19, 18));
  expect(valuesOf(old, "vtkGhostType", "CELLS")).toEqual([1]);
  expect(cellList(readText(mesh(piece, 'version="2.2"')))[0].ids).toEqual(ids);
});

test("blocks are put at their indices, and their files may be named as on Windows", () => {
  const list = '<DataSet index="2" name="c" file="sub\\a b.vti"/><Block index="0" name="a"/>';
  const { blocks } = readText(vtkFile("vtkMultiBlockDataSet", list), { "sub/a b.vti": rowImage(2, "") });
  expect(blocks.map(({ name, data }) => [name, data?.kind])).toEqual([
    ["a", "multiblock"],
    [undefined, undefined],
    ["c", "image"],
  ]);
});

test("a series gives its times in order, each with its parts once", () => {
  const entry = (time, file) => `<DataSet timestep="${time}" group="" file="${file}"/>`;
  const folder = scratch({
    series: vtkFile("Collection", entry("1.0D+01", "b") + entry(2.5, "a") + entry(10, "a") + entry(10, "b")),
    a: rowImage(2, ""),
    b: rowImage(3, ""),
  });
  const steps = readSeries(join(folder, "series"));
  const [a, b] = ["a", "b"].map((name) => ({ file: join(folder, name) }));
  expect(steps).toMatchObject([
    { time: 2.5, parts: [a] },
    { time: 10, parts: [a, b] },
  ]);
  expect(readSeriesStep(steps[1]).blocks.map(({ data }) => data.extent[1])).toEqual([1, 2]);
  expect(readDataFile(join(folder, "series")).extent[1]).toBe(1);
  expect(readSeries(a.file)).toBeUndefined();
});

test.each([
  [
    "a missing piece",
    vtkFile("PPolyData", '<Piece Source="gone.vtp"/>'),
    /file:4 {2}The file .*gone.vtp is missing/,
  ],
  ["a piece of another kind", vtkFile("PPolyData", '<Piece Source="image"/>'), /is image data, not polydata/],
  [
    "a file that names itself",
    vtkFile("vtkMultiBlockDataSet", '<DataSet file="file"/>'),
    /more than 16 deep/,
  ],
  ["a huge block index", vtkFile("vtkMultiBlockDataSet", '<DataSet index="4000000000"/>'), /far beyond/],
  [
    "points counted from 1",
    mesh(meshPiece([0, 1], { ...LINE, connectivity: "1 2" })),
    /holds 2 at 1.*\n.*from 0/,
  ],
  [
    "an index beyond 2^31",
    mesh(meshPiece([0, 1], { ...LINE, connectivity: "0 4294967297" })),
    /"connectivity"/,
  ],
  ["a type that is not read", vtkFile("HyperTreeGrid", ""), /"HyperTreeGrid" cannot be read/],
])("%s is refused", (_, file, message) => {
  expect(() => readText(file, { image: rowImage(2, "") })).toThrow(message);
});
