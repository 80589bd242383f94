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
  for (let at = 0; at < length; at++) if (ids[at] >>> 0 >= points) return at;
  return -1;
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
  for (let cell = 0; cell < types.length; cell++) {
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
