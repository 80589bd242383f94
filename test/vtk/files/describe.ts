// Our data in the form that describe.py gives VTK's.
import { readFileSync } from "node:fs";
import { cellCount, lengthOf, pointCount } from "../../../core/data/counts.ts";
import { POLY_PARTS } from "../../../core/data/dataset.ts";
import { heap } from "../../../core/data/memory.ts";
import { pointsOf } from "../../../core/data/points.ts";
import { interleaved } from "../../../core/data/values.ts";

/** The text of Python files beside this one, as one program. */
export const program = (...names) =>
  ["describe.py", ...names].map((name) => readFileSync(new URL(name, import.meta.url), "utf8")).join("\n");

function plainValue(value) {
  if (typeof value === "string") return value;
  if (Math.abs(Number(value)) < 2 ** 53) return Number(value);
  return { NaN: "nan", Infinity: "inf", "-Infinity": "-inf" }[value] ?? String(value);
}

function arraysOf(arrays) {
  const described = arrays.map((array) => {
    const values = Array.from(
      array.type === "String" ? array.buffers[0] : interleaved(array, heap),
      plainValue,
    );
    return [array.name, { components: array.components, names: array.componentNames ?? [], values }];
  });
  return Object.fromEntries(
    described.filter(([name, { values }]) => name !== "vtkGhostType" || values.some(Boolean)),
  );
}

const listsOf = (cells) =>
  Array.from({ length: lengthOf(cells) }, (_, at) => [
    ...cells.connectivity.subarray(cells.offsets[at], cells.offsets[at + 1]),
  ]);

function cellsOf(data) {
  if (data.kind === "polydata") return POLY_PARTS.flatMap((part) => listsOf(data[part]));
  if (data.kind !== "unstructured") return cellCount(data);
  return listsOf(data.cells).map((ids, cell) => {
    if (data.types[cell] !== 42) return [data.types[cell], ...ids];
    const faces = listsOf(data.faces).slice(...data.faces.cellOffsets.subarray(cell, cell + 2));
    return [42, faces.length, ...faces.flatMap((face) => [face.length, ...face])];
  });
}

export function describeData(data) {
  if (!data) return null;
  const field = arraysOf(data.fieldData);
  if (data.blocks)
    return { field, blocks: data.blocks.map(({ name = "", data }) => [name, describeData(data)]) };
  if (data.kind === "table") return { field, row: arraysOf(data.rowData) };
  return {
    kind: data.kind,
    points: Array.from(pointsOf(data, heap), (x) => x + 0),
    cells: cellsOf(data),
    point: arraysOf(pointCount(data) ? data.pointData : []),
    cell: arraysOf(cellCount(data) ? data.cellData : []),
    field,
  };
}

/** Without the places that hold nothing, which formats and readers list in different ways. */
export function withoutEmpty(described) {
  if (!described?.blocks) return described?.points?.length === 0 ? null : described;
  const blocks = described.blocks
    .map(([name, block]) => [name, withoutEmpty(block)])
    .filter(([, block]) => block);
  return blocks.length + Object.keys(described.field).length > 0 ? { ...described, blocks } : null;
}

/** Where two descriptions first differ, in one line, or `undefined`. */
export function difference(found, expected, path = "") {
  if (found === expected) return undefined;
  if (!found || !expected || typeof found !== "object" || typeof expected !== "object")
    return `${path}: ${JSON.stringify(found)?.slice(0, 200)} for ${JSON.stringify(expected)?.slice(0, 200)}`;
  for (const key of new Set([...Object.keys(found), ...Object.keys(expected)])) {
    const inner = difference(found[key], expected[key], `${path}/${key}`);
    if (inner) return inner;
  }
}
