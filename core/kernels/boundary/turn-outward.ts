// Winds the outer faces of solids counter-clockwise from outside, however each solid is numbered.
import { HEXAHEDRON, PYRAMID, TETRA, VOXEL, WEDGE } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { besideCells } from "../cells/cell-job.ts";
import type { BuiltCells } from "../cells/cell-list.ts";
import type { Faces } from "../cells/cell-shapes.ts";
import { isWoundAlike, outwardFaces, volumeWithin } from "../cells/wind-faces.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { agree } from "./agree.ts";
import { findMirrored, NO_CUBE } from "./mirrored-solids.kernel.ts";
import { CORNER_TYPES } from "./quadratic-faces.ts";

/** The corners of a solid as those of a hexahedron that is collapsed to it. */
const AS_CUBE: Readonly<Record<number, string | undefined>> = {
  [TETRA]: "01223333",
  [PYRAMID]: "01234444",
  [WEDGE]: "02113544",
  [HEXAHEDRON]: "01234567",
  [VOXEL]: "01324576",
};
const CUBES = Uint8Array.from({ length: 8 * CORNER_TYPES.length }, (_, at) =>
  Number(AS_CUBE[CORNER_TYPES[at >> 3]]?.[at & 7] ?? 0),
);

/** Whether a face is one of a solid's, with the same winding. */
function isAmong(face: Int32Array, faces: Faces, cursor: CellCursor): boolean {
  const own = [...new Set(face)];
  return faces.some((corners) => {
    if (corners.length < own.length || !corners.some((corner) => cursor.point(corner) === own[0]))
      return false;
    const ids = [...new Set(corners.map((corner) => cursor.point(corner)))].filter((id) => own.includes(id));
    const first = ids.indexOf(own[0]);
    return ids.length === own.length && own.every((id, at) => id === ids[(first + at) % ids.length]);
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
  const turns = memory.empty(Uint8Array, sources.length, true);
  const [starts, types] = [besideCells(cells.offsets, cells, memory), besideCells(grid.types, cells, memory)];
  inRanges(
    { findMirrored },
    turns.length,
    memory,
    xyz,
    starts,
    cells.connectivity,
    types,
    CUBES,
    sources,
    turns,
  );
  if (!turns.includes(1) && !turns.includes(NO_CUBE)) return;

  const cursor = new CellCursor(grid);
  const sizes = memory.empty(Int32Array, sources.length);
  let outward: Faces | undefined;
  for (let face = 0; face < sources.length; face++) {
    const { type } = cursor.moveTo(sources[face]);
    const start = offsets[face];
    sizes[face] = (offsets[face + 1] - start) >> Number(CORNER_TYPES[type] !== type);
    if (turns[face] !== NO_CUBE) continue;
    const isNext = sources[face] !== sources[face - 1];
    if (isNext) {
      const given = cursor.faces();
      outward = isWoundAlike(given) ? undefined : outwardFaces(cursor, xyz);
      if (!outward) turns[face] = Number(volumeWithin(given, cursor, xyz) < 0);
    }
    if (outward)
      turns[face] = Number(!isAmong(connectivity.subarray(start, start + sizes[face]), outward, cursor));
    else if (!isNext) turns[face] = turns[face - 1];
  }
  if (turns.includes(0) && turns.includes(1)) agree(faces, sizes, xyz, turns, memory);
  for (let face = 0; face < sources.length; face++)
    if (turns[face]) turnOver(connectivity.subarray(offsets[face], offsets[face + 1]), sizes[face]);
}
