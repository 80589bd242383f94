// The part of checking a grid that reads all of its cells.
import { quote, refuse } from "../diagnostics/problem.ts";
import { CELL_SIZES, POLYHEDRON } from "./cell-types.ts";
import { type CellArray, type Dataset, POLY_PARTS, type UnstructuredGrid } from "./dataset.ts";

// The searches are functions of their own, which the engine compiles to tight loops.
function firstFall(offsets: Int32Array): number {
  for (let at = 1; at < offsets.length; at++) if (offsets[at] < offsets[at - 1]) return at;
  return -1;
}

function firstStray(ids: Int32Array, points: number): number {
  const { length } = ids;
  const last = (points - 1) | 0;
  let at = 0;
  // Four at a time: an id below 0 has its sign bit set, and so has the distance of one beyond the last.
  for (; at + 4 <= length; at += 4) {
    const a = ids[at];
    const b = ids[at + 1];
    const c = ids[at + 2];
    const d = ids[at + 3];
    if ((a | b | c | d | (last - a) | (last - b) | (last - c) | (last - d)) < 0) break;
  }
  for (; at < length; at++) if (ids[at] >>> 0 >= points) return at;
  return -1;
}

/** The first cell after this one that has another type or size. Polyhedra differ in their faces, so none is passed over. */
function nextUnlike(types: Uint8Array, offsets: Int32Array, cell: number): number {
  const type = types[cell];
  const size = offsets[cell + 1] - offsets[cell];
  const end = type === POLYHEDRON ? 0 : types.length;
  let next = cell + 1;
  while (next < end && types[next] === type && offsets[next + 1] - offsets[next] === size) next++;
  return next;
}

function checkRising(name: string, offsets: Int32Array): void {
  const at = firstFall(offsets);
  if (at >= 0)
    refuse(
      `${quote(name)} falls at ${at}, from ${offsets[at - 1]} to ${offsets[at]}`,
      "Give offsets that never decrease",
    );
}

function checkCells(prefix: string, { offsets, connectivity }: CellArray, points: number): void {
  checkRising(`${prefix}offsets`, offsets);
  const at = firstStray(connectivity, points);
  if (at < 0) return;
  refuse(
    `"${prefix}connectivity" holds ${connectivity[at]} at ${at}, but there are ${points} points`,
    "Count points from 0, or give firstIndex: 1",
  );
}

function checkTypes({ cells, types, faces }: UnstructuredGrid): void {
  for (let cell = 0; cell < types.length; cell = nextUnlike(types, cells.offsets, cell)) {
    const size = cells.offsets[cell + 1] - cells.offsets[cell];
    const type = types[cell];
    if (CELL_SIZES[type] && CELL_SIZES[type] !== size) {
      refuse(
        `Cell ${cell} has ${size} points, but its type ${type} has ${CELL_SIZES[type]}`,
        'Check "types" and "offsets"',
      );
    }
    if (type === POLYHEDRON && !(faces && faces.cellOffsets[cell + 1] > faces.cellOffsets[cell])) {
      refuse(`Cell ${cell} is a polyhedron with no faces`, 'Give them in "faces"');
    }
  }
}

/** The dataset's lengths must be known to fit. */
export function checkIndices(data: Dataset): void {
  if (data.kind === "polydata") {
    for (const part of POLY_PARTS) checkCells(`${part}.`, data[part], data.points.tuples);
  } else if (data.kind === "unstructured") {
    checkCells("", data.cells, data.points.tuples);
    if (data.faces) {
      checkCells("faces.", data.faces, data.points.tuples);
      checkRising("faces.cellOffsets", data.faces.cellOffsets);
    }
    checkTypes(data);
  }
}
