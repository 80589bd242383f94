// Data that a simulation may hand over, and that a writer is likely to get wrong. A list has one piece for each rank.
import { nonOverlappingAmr, overlappingAmr } from "../../../core/data/amr.ts";
import { dataArray, NUMERIC_TYPES, ROLES } from "../../../core/data/array.ts";
import { multiBlock, multiPiece } from "../../../core/data/blocks.ts";
import { curvilinearGrid, image, rectilinearGrid, table } from "../../../core/data/grids.ts";
import { polyData, unstructuredGrid } from "../../../core/data/meshes.ts";

const counted = (length, Type = Float32Array) =>
  Type.from({ length }, (_, at) => (Type.name.startsWith("Big") ? BigInt(at) : at));
const NOTHING = [0, -1, 0, -1, 0, -1];
const CORNERS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const fields = (points, cells) => ({ pointData: { p: counted(points) }, cellData: { c: counted(cells) } });
const box = (extent = [0, 1, 0, 1, 0, 1], more = {}) => image({ extent, ...more });
const tetra = (more = fields(4, 1)) =>
  unstructuredGrid({ points: CORNERS, types: "tetra", connectivity: [0, 1, 2, 3], ...more });
const withArrays = (...pointData) => tetra({ pointData });

const FULL = {
  image: box(undefined, fields(8, 1)),
  rectilinear: rectilinearGrid({ x: [0, 1], y: [0, 2], z: [0, 3], ...fields(8, 1) }),
  curvilinear: curvilinearGrid({ dimensions: [2, 2, 1], points: CORNERS, ...fields(4, 1) }),
  polydata: polyData({ points: CORNERS, polys: { connectivity: [0, 1, 2], size: 3 }, ...fields(4, 1) }),
  unstructured: tetra(),
  table: table({ a: [1, 2] }),
};

const empty = (arrays, extent = NOTHING) => ({
  image: box(extent, arrays),
  rectilinear: rectilinearGrid({ extent, x: [], y: [], z: [], ...arrays }),
  curvilinear: curvilinearGrid({ extent, points: [], ...arrays }),
  polydata: polyData({ points: [], ...arrays }),
  unstructured: unstructuredGrid({ points: [], types: [], connectivity: [], offsets: [0], ...arrays }),
  table: table(arrays.pointData ?? {}),
});
const EMPTY = {
  "with no arrays": empty({}),
  "with arrays": empty({ ...fields(0, 0), fieldData: { note: ["kept"] } }),
  "along one axis": empty({}, [0, 3, 0, 3, 5, 4]),
};

const patch = (level, dimensions = 3) =>
  box(
    [0, 1, 2].flatMap((axis) => [0, axis < dimensions ? 2 : 0]),
    { spacing: [0, 0, 0].fill(0.5 ** level), cellData: { c: counted(2 ** dimensions) } },
  );
const stretched = { level: 0, data: FULL.rectilinear };

const NAMES = [
  "a b",
  " padded ",
  `<&>"'`,
  "é∂😀",
  "tab\tand\nline",
  "100%",
  "%20",
  "a\\b",
  "METADATA",
  "1",
  "#",
];

export const SERIAL = {
  ...FULL,
  ...Object.fromEntries(
    Object.entries(EMPTY).flatMap(([how, kinds]) =>
      Object.entries(kinds).map(([kind, data]) => [`empty ${kind} ${how}`, data]),
    ),
  ),
  "a table of text": table({ name: ["x", ""] }),
  "one point": box([3, 3, -2, -2, 0, 0], fields(1, 1)),
  "no cells": unstructuredGrid({
    points: CORNERS,
    types: [],
    connectivity: [],
    offsets: [0],
    ...fields(4, 0),
  }),
  "no polygons": polyData({ points: CORNERS, ...fields(4, 0) }),
  "no arrays": tetra({}),
  "an empty cell": tetra({ types: [0, 10], offsets: [0, 0, 4] }),
  "a polyhedron": tetra({
    types: [42],
    offsets: [0, 4],
    faces: { connectivity: [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3], size: 3, cellOffsets: [0, 4] },
  }),
  "whole coordinates": tetra({ points: Int16Array.from(CORNERS) }),
  "whole planes": rectilinearGrid({ x: Int32Array.of(0, 1), y: Uint8Array.of(0, 2) }),
  "every type": withArrays(
    ...Object.entries(NUMERIC_TYPES).map(([name, Type]) => dataArray(name, counted(4, Type))),
  ),
  extremes: withArrays(
    dataArray("double", Float64Array.of(Number.MAX_VALUE, -Number.MAX_VALUE, 2 ** -1022, 0.1)),
    dataArray("float", Float32Array.of(3.4028234e38, -3.4028234e38, 2 ** -126, 0.1)),
    dataArray("long", BigInt64Array.of(2n ** 63n - 1n, -(2n ** 63n), 0n, 1n)),
    dataArray("byte", Int8Array.of(-128, 127, 0, 10)),
  ),
  "tiny numbers": withArrays(
    dataArray("double", Float64Array.of(5e-324, 1, 2, 3)),
    dataArray("float", Float32Array.of(1e-45, 1, 2, 3)),
  ),
  "no numbers": withArrays(dataArray("p", Float64Array.of(Number.NaN, Infinity, -Infinity, 1))),
  "odd names": withArrays(
    ...NAMES.map((name) => ({ ...dataArray(name, counted(8), 2), componentNames: [name, ""] })),
  ),
  "no name": withArrays(dataArray("", counted(4))),
  "a long name": withArrays(dataArray("n".repeat(300_000), counted(4))),
  "a long component name": withArrays({ ...dataArray("p", counted(4)), componentNames: ["n".repeat(300)] }),
  texts: tetra({
    pointData: { t: ["", " é ", "two\nlines", "n".repeat(20_000)] },
    fieldData: { none: [], t: [""] },
  }),
  "most components": box([0, 0, 0, 0, 0, 0], {
    pointData: [dataArray("wide", counted(65_536, Uint8Array), 65_536)],
  }),
  ...Object.fromEntries(
    ROLES.filter((role) => role !== "rationalWeights").flatMap((role) => [
      [`${role} of one`, withArrays(dataArray("p", counted(4), 1, [role]))],
      [`${role} of three`, withArrays(dataArray("p", counted(12, Int32Array), 3, [role]))],
      [`${role} of five`, withArrays(dataArray("p", counted(20), 5, [role]))],
      [`${role} of text`, withArrays(dataArray("p", [..."abcd"], 1, [role]))],
    ]),
  ),
  "no blocks": multiBlock([]),
  "empty blocks": multiBlock([
    null,
    multiBlock([]),
    multiPiece([null]),
    ...Object.values(EMPTY["with no arrays"]),
  ]),
  "named blocks": multiBlock(Object.fromEntries(NAMES.map((name, at) => [`${name}${at}b`, tetra()])), {
    note: ["root"],
  }),
  "deepest blocks": Array.from({ length: 64 }).reduce((inner) => multiBlock([inner]), tetra()),
  pieces: multiPiece([tetra(), null, tetra()]),
  "amr of no level": nonOverlappingAmr([]),
  "overlapping amr of no level": overlappingAmr([]),
  "amr with an empty level": nonOverlappingAmr([[patch(0)], [], [patch(2), null]]),
  "amr of the most levels": nonOverlappingAmr(Array.from({ length: 64 }, () => [patch(0)])),
  "amr of a rectilinear block": { kind: "amr", blocks: [stretched], fieldData: [] },
  "amr in a tree": multiBlock([overlappingAmr([[patch(0)], [patch(1)]])]),
  ...Object.fromEntries(
    [1, 2, 3].map((axes) => [`amr of ${axes} axes`, overlappingAmr([[patch(0, axes)], [patch(1, axes)]])]),
  ),
};

const { "no cells": bare, "odd names": named, texts } = SERIAL;

export const PARALLEL = {
  ...Object.fromEntries(
    Object.entries(EMPTY).flatMap(([how, kinds]) =>
      Object.entries(kinds).flatMap(([kind, data]) => [
        [`${kind} empty ${how} on all ranks`, [data, data]],
        [`${kind} empty ${how} on two ranks`, [data, FULL[kind], data]],
      ]),
    ),
  ),
  rows: [table({}), FULL.table, table({ a: [3] })],
  "unlike rows": [FULL.table, table({ b: [3] })],
  "rows in a block": [multiBlock([FULL.table]), multiBlock([table({ a: [3] })])],
  "rows of text": [table({ name: ["x"] }), table({ name: ["y"] })],
  "one point on one rank": [SERIAL["one point"], EMPTY["with no arrays"].image],
  "no cells on one rank": [bare, tetra()],
  "no cells on all ranks": [bare, bare],
  "no arrays": [tetra({}), tetra({})],
  "odd names": [named, named],
  texts: [texts, texts],
  "no blocks": [multiBlock([]), multiBlock([])],
  "empty blocks": [SERIAL["empty blocks"], SERIAL["empty blocks"]],
  "blocks of one rank": [multiBlock([null, null]), multiBlock([null, tetra()])],
  "amr of one rank": [nonOverlappingAmr([[null]]), nonOverlappingAmr([[patch(0)]])],
  "amr of no rank": [0, 1].map(() => overlappingAmr([[{ remote: patch(0) }]])),
};
