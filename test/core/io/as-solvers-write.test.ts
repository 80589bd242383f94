import { join } from "node:path";
import { expect, test } from "vitest";
import { ExtractLevel } from "../../../core/filters/composite/extract-level.ts";
import { readDataFile } from "../../../core/io/reader/read.ts";
import { run, valuesOf } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";
import { asciiArray, vtkFile } from "../../support/xml-files.ts";

function read(files) {
  const warnings = [];
  const data = readDataFile(join(scratch(files), "file"), (_, warning) => warnings.push(warning().reason));
  return { data, warnings };
}

const POINTS = "0 0 0 1 0 0 0 1 0 .5 0 0 .5 .5 0 0 .5 0";
const piece = (cells, types) => {
  const ends = cells.map((_, at) => cells.slice(0, at + 1).flat().length);
  const lists = Object.entries({ connectivity: cells.flat(), offsets: ends, types });
  return `<Piece NumberOfPoints="6" NumberOfCells="${cells.length}"><Points>${asciiArray("", POINTS, "Float32", 3)}</Points>
    <Cells>${lists.map(([name, values]) => asciiArray(name, values.join(" "), "Int32")).join("")}</Cells></Piece>`;
};
const legacy = (cells, types) =>
  `# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 6 float\n${POINTS}\n` +
  `CELLS ${cells.length} ${cells.flat().length + cells.length}\n${cells.map((ids) => [ids.length, ...ids].join(" ")).join("\n")}\n` +
  `CELL_TYPES ${types.length}\n${types.join(" ")}\n`;
const mesh = (...given) => vtkFile("UnstructuredGrid", piece(...given));

test.each([mesh, legacy])("a cell keeps the points that its type uses, with a warning", (form) => {
  const six = [0, 1, 2, 3, 4, 5];
  const { data, warnings } = read({ file: form([six, six, [3, 4, -1], six], [22, 5, 3, 7]) });
  expect([...data.cells.offsets]).toEqual([0, 6, 9, 11, 17]);
  expect([...data.cells.connectivity]).toEqual([...six, 0, 1, 2, 3, 4, ...six]);
  expect(warnings).toEqual([
    expect.stringMatching(/^Cell 1 lists 6 points, but its type 5 has 3.* 1 more\.$/),
  ]);
  expect(() => read({ file: form([six, [0, 1]], [5, 5]) })).toThrow(
    /Cell 1 has 2 points, but its type 5 has 3/,
  );
  expect(() => read({ file: form([[0, 1, 6, 3]], [5]) })).toThrow(/holds 6 at 2/);
});

test("surplus points are left out of each piece of a file, and of each block of a legacy one", () => {
  const given = [[[0, 1, 2, 3]], [5]];
  const pieces = read({ file: vtkFile("UnstructuredGrid", piece(...given).repeat(2)) }).data;
  expect([...pieces.cells.connectivity]).toEqual([0, 1, 2, 6, 7, 8]);
  const file = `# vtk DataFile Version 3.0\n\nASCII\nDATASET MULTIBLOCK\nCHILDREN 1\nCHILD 4\n${legacy(...given)}ENDCHILD\n`;
  expect([...read({ file }).data.blocks[0].data.cells.connectivity]).toEqual([0, 1, 2]);
});

test.each([
  ["UnstructuredGrid", "PUnstructuredGrid"],
  ["PUnstructuredGrid", "UnstructuredGrid"],
  ["UnstructuredGrid", "UnstructuredGrid"],
])("a summary of the type %s may list its pieces in <%s>", (type, element) => {
  const file = vtkFile(element, '<Piece Source="a"/><Piece Source="b"/>').replace(
    /type="\w+"/,
    `type="${type}"`,
  );
  const { data, warnings } = read({ file, a: mesh([[0, 1, 2]], [5]), b: mesh([[0, 1]], [3]) });
  expect([[...data.types], warnings]).toEqual([[5, 3], []]);
});

test("a piece that a summary lists twice counts once", () => {
  const file = vtkFile("PUnstructuredGrid", '<Piece Source="a"/><Piece Source="a"/>');
  const { data, warnings } = read({ file, a: mesh([[0, 1, 2]], [5]) });
  expect([[...data.types], warnings]).toEqual([[5], ["This piece is listed twice. It counts once."]]);
});

test("AMR of stretched blocks, or without boxes, is covered where the finer blocks lie", () => {
  const planes = (x, y) =>
    vtkFile(
      "RectilinearGrid",
      `<Piece Extent="0 ${x.length - 1} 0 ${y.length - 1} 0 0"><Coordinates>
      ${[x, y, [0]].map((axis) => asciiArray("", axis.join(" "))).join("")}</Coordinates></Piece>`,
    );
  const levels = ["coarse", "fine"].map(
    (file) => `<Block spacing="-1 -1 -1"><DataSet file="${file}"/></Block>`,
  );
  const file = vtkFile("vtkOverlappingAMR", levels.join(""), 'origin="0 0 0"');
  const square = vtkFile("ImageData", "", 'WholeExtent="0 6 0 1 0 0" Origin="1 0 0"');
  for (const fine of [planes([1, 2, 3, 7], [0, 0.5, 1]), square]) {
    const { data } = read({ file, coarse: planes([0, 1, 3, 7], [0, 1, 4]), fine });
    expect(valuesOf(data.blocks[0].data, "vtkGhostType", "CELLS")).toEqual([0, 8, 8, 0, 0, 0]);
    const [level] = run(ExtractLevel("input", { levels: [0] }), { input: data }).blocks;
    expect(valuesOf(level.data.blocks[0].data, "vtkGhostType", "CELLS")).toEqual([0, 0, 0, 0, 0, 0]);
  }
  const old = vtkFile("vtkHierarchicalBoxDataSet", '<DataSet level="0" file="coarse"/>');
  expect(() => read({ file: old })).toThrow(/This block is in no level/);
});

test.each(["\n", "\r\n", "\r"])(
  "texts, variants and names of components are read from lines that end in %j",
  (end) => {
    const fields =
      "FIELD f 2\nt 1 3 string\na%20b\n\nc\nv 1 2 variant\n11 2.5\n6 3\nMETADATA\nCOMPONENT_NAMES\n%20x \n\n";
    const { data } = read({ file: (legacy([], []) + fields).replaceAll("\n", end) });
    expect(data.fieldData.map(({ buffers }) => [...buffers[0]])).toEqual([
      ["a b", "", "c"],
      [2.5, 3],
    ]);
    expect(data.fieldData[1].componentNames).toEqual([" x"]);
  },
);
