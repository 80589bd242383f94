// Winds the outer faces of solids counter-clockwise from outside, however each solid is numbered.

import { POLYHEDRON } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { besideCells } from "../cells/cell-job.ts";
import type { BuiltCells } from "../cells/cell-list.ts";
import type { Faces } from "../cells/cell-shapes.ts";
import { IRREGULAR, MIRRORED } from "../cells/form.kernel.ts";
import { FRAMES } from "../cells/form.ts";
import { findForms } from "../cells/listed-forms.kernel.ts";
import { outwardFaces } from "../cells/wind-faces.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { agree } from "./agree.ts";
import { CORNER_TYPES } from "./quadratic-faces.ts";

/** Whether a face is one of a solid's, with the same winding. */
function isAmong(face: Int32Array, faces: Faces, cursor: CellCursor): boolean {
  const own = [...new Set(face)];
  return faces.some((corners) => {
    if (corners.length < own.length || !corners.some((corner) => cursor.point(corner) === own[0]))
      return false;
    const ids = [...new Set(corners.map((corner) => cursor.point(corner)))];
    const first = ids.indexOf(own[0]);
    return own.every((id, at) => id === ids[(first + at) % ids.length]);
  });
}

/** It keeps its first point. A quadratic face has its corners, then the middles of its edges, and perhaps a centre. */
function turnOver(ids: Int32Array, corners: number): void {
  ids.subarray(1, corners).reverse();
  ids.subarray(corners, 2 * corners).reverse();
}

/** Changes the faces in place. They must be all outer faces, as their cells list them, and in the order of the cells. */
export function turnOutward(faces: BuiltCells, grid: UnstructuredGrid, memory: Memory): void {
  const { offsets, connectivity, sources } = faces;
  const { cells } = grid;
  const xyz = pointsOf(grid, memory);
  const forms = memory.empty(Uint8Array, sources.length, true);
  const [starts, types] = [besideCells(cells.offsets, cells, memory), besideCells(grid.types, cells, memory)];
  const table = [CORNER_TYPES, FRAMES] as const;
  inRanges(
    { findForms },
    forms.length,
    memory,
    xyz,
    starts,
    cells.connectivity,
    types,
    ...table,
    sources,
    forms,
  );
  if (!grid.faces && !forms.includes(MIRRORED) && !forms.includes(IRREGULAR)) return;

  const cursor = new CellCursor(grid);
  const sizes = memory.empty(Int32Array, sources.length);
  // A mirrored form is a one already.
  const turns = forms;
  let outward: Faces | undefined;
  for (let face = 0; face < sources.length; face++) {
    const { type } = cursor.moveTo(sources[face]);
    const start = offsets[face];
    sizes[face] = (offsets[face + 1] - start) >> Number(CORNER_TYPES[type] !== type);
    if (sources[face] !== sources[face - 1]) {
      // The faces of its corners tell for a quadratic solid.
      cursor.type = CORNER_TYPES[type];
      outward = type === POLYHEDRON || forms[face] === IRREGULAR ? outwardFaces(cursor, xyz) : undefined;
    }
    if (outward)
      turns[face] = Number(!isAmong(connectivity.subarray(start, start + sizes[face]), outward, cursor));
  }
  if (turns.includes(0) && turns.includes(1)) agree(faces, sizes, xyz, turns, memory);
  for (let face = 0; face < sources.length; face++)
    if (turns[face]) turnOver(connectivity.subarray(offsets[face], offsets[face + 1]), sizes[face]);
}
