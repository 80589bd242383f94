import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readDataFile } from "../../../../core/io/reader/read.ts";
import { cellList, pointList } from "../../../support/grids.ts";
import { valuesOf } from "../../../support/run.ts";
import { scratch } from "../../../support/scratch.ts";

const read = (content) => readDataFile(join(scratch({ "a.vtk": content }), "a.vtk"));
const header = (encoding = "ASCII", version = "3.0") =>
  `# vtk DataFile Version ${version}\ntitle\n${encoding}\n`;
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const big = (array) => Buffer.from(array.buffer)[`swap${8 * array.BYTES_PER_ELEMENT}`]();

const LINE = "DATASET STRUCTURED_POINTS\nDIMENSIONS 2 1 1\nPOINT_DATA 2\n";
const TRIANGLE = `${header()}DATASET UNSTRUCTURED_GRID
POINTS 3 float
0 0 0 1 0 0 0 1 0
CELLS 1 4
3 0 1 2
CELL_TYPES 1
5
POINT_DATA 3
SCALARS p double 1
LOOKUP_TABLE default
0.5 1.5 2.5
`;

describe("the same triangle is read", () => {
  test.each(
    Object.entries({
      "as it is": TRIANGLE,
      "in lower case": TRIANGLE.toLowerCase(),
      "with CRLF and a byte-order mark": `\ufeff${TRIANGLE.replaceAll("\n", "\r\n")}`,
      "as UTF-16": Buffer.from(`\ufeff${TRIANGLE}`, "utf16le"),
      "with no-break spaces in its first line": TRIANGLE.replace(/.*/, (line) =>
        line.replaceAll(" ", "\xa0"),
      ),
      "with an empty title": TRIANGLE.replace("title", ""),
      "with no title": TRIANGLE.replace("title\n", ""),
      "with the title Binary": TRIANGLE.replace("title", "Binary"),
      "indented, as Fortran prints": TRIANGLE.replace(/^/gm, " ").replaceAll(" ", "   "),
      "on one line": header() + TRIANGLE.slice(header().length).replaceAll("\n", " "),
      "with a comment": TRIANGLE.replace("CELLS", "# the cells\nCELLS"),
      "without a lookup table": TRIANGLE.replace(" 1\nLOOKUP_TABLE default", ""),
      "with a lookup table of its own": `${TRIANGLE}LOOKUP_TABLE default 2\n0 0 0 1\n1 1 1 1\n`,
      "with Fortran's exponents": TRIANGLE.replace("0.5 1.5 2.5", "5.0D-01 0.15+001 .25E1"),
      "with offsets": TRIANGLE.replace(
        "1 4\n3 0 1 2",
        "2 3\nOFFSETS vtktypeint64\n0 3\nCONNECTIVITY int\n0 1 2",
      ),
      "with metadata": TRIANGLE.replace(
        "CELLS",
        "METADATA\nINFORMATION 2\nNAME A LOCATION B\nDATA 2\none\ntwo\nNAME C LOCATION D\nDATA 2 0 1\n\nCELLS",
      ),
      "in binary, with no line break after the values": bytes(
        `${header("BINARY")}DATASET UNSTRUCTURED_GRID\r\nPOINTS 3 float \r\n`,
        big(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0)),
        "CELLS 2 3\nOFFSETS vtktypeint64\n",
        big(BigInt64Array.of(0n, 3n)),
        "CONNECTIVITY vtktypeint32\n",
        big(Int32Array.of(0, 1, 2)),
        "CELL_TYPES 1\n",
        big(Int32Array.of(5)),
        "POINT_DATA 3\nSCALARS p double\nLOOKUP_TABLE default\n",
        big(Float64Array.of(0.5, 1.5, 2.5)),
      ),
    }),
  )("%s", (_, content) => {
    const grid = read(content);
    expect(pointList(grid).join(" ")).toBe("0,0,0 1,0,0 0,1,0");
    expect(cellList(grid)).toEqual([{ type: 5, ids: [0, 1, 2] }]);
    expect(valuesOf(grid, "p")).toEqual([0.5, 1.5, 2.5]);
  });
});

test("negative numbers that run together are told apart", () => {
  const grid = read(TRIANGLE.replace("0.5 1.5 2.5", "0.1E+01-1.5-104-.25"));
  expect(valuesOf(grid, "p")).toEqual([1, -1.5e-104, -0.25]);
});

test("field data may stand before the geometry, or as one tuple among the point data", () => {
  const grid = read(
    `${TRIANGLE.replace("POINTS", "FIELD f 2\nTIME 1 1 double\n0.25\nNULL_ARRAY\nPOINTS")}FIELD g 1\nCYCLE 1 1 int\n7`,
  );
  expect([valuesOf(grid, "TIME", "FIELD"), valuesOf(grid, "CYCLE", "FIELD")]).toEqual([[0.25], [7]]);
});

test("the first array of each kind is the active one, also when its section is opened twice", () => {
  const { pointData } = read(
    `${TRIANGLE}POINT_DATA 3\nSCALARS q int\n1 2 3\nTENSORS6 t float\n${"0 ".repeat(18)}`,
  );
  expect(pointData.map(({ name, components, roles }) => [name, components, ...roles])).toEqual([
    ["p", 1, "scalars"],
    ["q", 1],
    ["t", 6, "tensors"],
  ]);
});

test("names come back, whether they are escaped, UTF-8 or Latin-1", () => {
  const names = ["a%20b%25%C3%A9", "温度", Buffer.from("Température", "latin1"), "100%"];
  const { pointData } = read(
    bytes(header(), LINE, ...names.flatMap((name) => ["SCALARS ", name, " int\n1 2\n"])),
  );
  expect(pointData.map(({ name }) => name)).toEqual(["a b%é", "温度", "Température", "100%"]);
});

test("bits, large ids, texts, NaN and colours keep their values", () => {
  const text = read(`${header()}${LINE}COLOR_SCALARS c 1\n0.2 1\nFIELD f 4\nb 1 2 bit\n1 0
id 1 2 vtkIdType\n9007199254740993 -1\ns 1 2 string\n\nx%20y\nn 1 2 float\nnan -inf`);
  const binary = read(
    bytes(
      `${header("BINARY")}${LINE}COLOR_SCALARS c 1\n`,
      [51, 255],
      "\nFIELD f 4\nb 1 2 bit\n",
      [0b1000_0000],
      "\nid 1 2 long\n",
      big(BigInt64Array.of(9007199254740993n, -1n)),
      "\ns 1 2 string\n",
      [0xc0, 0x80, 3],
      "x y\nn 1 2 float\n",
      big(Float32Array.of(Number.NaN, -Infinity)),
    ),
  );
  for (const grid of [text, binary]) {
    expect(["c", "b", "id", "s", "n"].map((name) => valuesOf(grid, name))).toEqual([
      [51, 255],
      [1, 0],
      [9007199254740993n, -1n],
      ["", "x y"],
      [Number.NaN, -Infinity],
    ]);
  }
});

test("old ghost levels and blanking become ghost marks", () => {
  const levels = read(`${header()}${LINE}FIELD f 1\nvtkGhostLevels 1 2 unsigned_char\n0 2`);
  const blanked = read(
    `${header()}DATASET STRUCTURED_GRID\nDIMENSIONS 2 1 1\nPOINTS 2 int\n0 0 0 1 0 0\nBLANKING 2 unsigned_char\n1 0`,
  );
  expect(valuesOf(levels, "vtkGhostType")).toEqual([0, 1]);
  expect(valuesOf(blanked, "vtkGhostType")).toEqual([0, 2]);
});

test("an image may have an extent, a direction, and the old word for its spacing", () => {
  const image = "DATASET STRUCTURED_POINTS\nORIGIN 0 0 5\nEXTENT -1 0 0 0 0 0\nASPECT_RATIO 2 1 1\n";
  const grid = read(`${header("ASCII", "1.0")}${image}DIRECTION 0 -1 0 1 0 0 0 0 1`);
  expect(pointList(grid).join(" ")).toBe("0,-2,5 0,0,5");
});

test("blocks keep their names, their gaps and their nesting", () => {
  const pieces = `${header()}DATASET MULTIPIECE\nCHILDREN 1\nCHILD 4\n${TRIANGLE}ENDCHILD\n`;
  const data = read(
    `${header()}DATASET MULTIBLOCK\nCHILDREN 2\nCHILD -1\nENDCHILD\nCHILD 25 [a [b] c]\n${pieces}ENDCHILD\nFIELD f 1\nt 1 1 int\n3`,
  );
  expect(data).toMatchObject({
    kind: "multiblock",
    blocks: [
      { data: null },
      { name: "a [b] c", data: { kind: "multipiece", blocks: [{ data: read(TRIANGLE) }] } },
    ],
    fieldData: [{ name: "t" }],
  });
});

test("the covered cells of AMR are blanked", () => {
  const block = (level, spacing) =>
    `CHILD ${level} 0\n${header()}DATASET STRUCTURED_POINTS\nDIMENSIONS 3 3 1\nSPACING ${spacing}\nENDCHILD\n`;
  const amr = read(`${header()}DATASET OVERLAPPING_AMR\nGRID_DESCRIPTION 5\nORIGIN 0 0 0
LEVELS 2\n1 1 1 1\n1 .5 .5 1\nAMRBOXES 2 6\n0 0 0 1 1 -1\n0 0 0 1 1 -1\n${block(0, "1 1 1")}${block(1, ".5 .5 1")}`);
  expect(valuesOf(amr.blocks[0].data, "vtkGhostType", "CELLS")).toEqual([8, 0, 0, 0]);
});

describe("a wrong file is refused with its place and cause", () => {
  const nested = `${header()}DATASET MULTIBLOCK\nCHILDREN 1\nCHILD 13\n`;
  test.each([
    ["asterisks", TRIANGLE.replace("1.5", "*****"), /a\.vtk:14 .*array "p".*Fortran format/],
    ["an unknown type", TRIANGLE.replace("double", "quaternion"), /a\.vtk:12 .*array "p" is "quaternion"/],
    ["a huge count", TRIANGLE.replace("POINTS 3", "POINTS 1e11"), /a\.vtk:5 .*too short/],
    ["a huge binary count", `${header("BINARY")}DATASET POLYDATA\nPOINTS 99999999999 double\n`, /too soon/],
    ["a huge count of texts", `${header()}FIELD f 1\ns 1 99999999999 string\na\n`, /too soon/],
    ["a cut before the types", TRIANGLE.split("CELL_TYPES")[0], /1 CELLS, but 0 CELL_TYPES/],
    ["a size without the counts", TRIANGLE.replace("1 4\n3 0 1 2", "1 3\n3 0 1"), /a\.vtk:7 .*do not add up/],
    ["a list that is too long", TRIANGLE.replace("CELLS", "1 1 1\nCELLS"), /a\.vtk:7 .*number 1 stands/],
    ["a no-break space, which is shown", TRIANGLE.replace("0.5 ", "0.5\xa0"), /"0\.5\\u00a01\.5"/],
    ["a misspelt keyword", TRIANGLE.replace("SCALARS", "SCALAR"), /Did you mean "SCALARS"/],
    ["points counted from 1", TRIANGLE.replace("3 0 1 2", "3 1 2 3"), /holds 3 .* 3 points/],
    [
      "the same in a block",
      `${nested}${TRIANGLE.replace("3 0 1 2", "3 1 2 3")}ENDCHILD`,
      /holds 3 .* 3 points/,
    ],
    ["point data called cell data", TRIANGLE.replace("POINT_DATA", "CELL_DATA"), /size 3, but .* 1 cells/],
    ["no encoding", TRIANGLE.replace("ASCII\n", ""), /ASCII or BINARY/],
    ["a graph", `${header()}DATASET DIRECTED_GRAPH`, /"DIRECTED_GRAPH" cannot stand here/],
    ["endless nesting", nested.repeat(100), /nested more than 64 deep/],
  ])("%s", (_, content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

test("a long list of 64-bit indices is read whole, and refused if its last one is too large", () => {
  const ids = new BigInt64Array(40_000).map((_, at) => BigInt(at % 3));
  const line = (values) =>
    bytes(
      `${header("BINARY", "5.1")}DATASET POLYDATA\nPOINTS 3 float\n`,
      big(new Float32Array(9)),
      "\nLINES 2 40000\nOFFSETS vtktypeint64\n",
      big(BigInt64Array.of(0n, 40_000n)),
      "\nCONNECTIVITY vtktypeint64\n",
      big(values),
    );
  expect(read(line(ids.slice())).lines.connectivity.join()).toBe(ids.join());
  expect(() => read(line(ids.with(-1, 2n ** 32n)))).toThrow("holds 4294967296 at 39999");
});
