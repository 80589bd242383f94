// What can be seen of a dataset from outside: the faces that only one solid has, and all cells of lower dimensions.

import { dataArray } from "../../data/array.ts";
import { EMPTY_CELL, PIXEL, TRIANGLE_STRIP } from "../../data/cell-types.ts";
import { pointCount, pointDimensions } from "../../data/counts.ts";
import {
  type Dataset,
  isStructured,
  type POLY_PARTS,
  type PolyData,
  type UnstructuredGrid,
} from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import { isSubdivided } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { joinCells, pickCells } from "../cells/cell-arrays.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { type BuiltCells, CellList } from "../cells/cell-list.ts";
import { LINEAR_DIMENSIONS, swapAligned, unsupportedCell } from "../cells/cell-shapes.ts";
import { linearCells } from "../cells/linear-cells.ts";
import { compactPoints, idsWhere, renumber } from "../ids/id-lists.ts";
import { concatenate } from "../meshes/append.ts";
import { inherited, type Origins, withoutCells } from "../meshes/extract-cells.ts";
import { toUnstructured } from "../meshes/to-unstructured.ts";
import { highOrderSurface } from "./high-order-boundary.ts";
import { CORNER_TYPES, FLAT_QUADRATIC_TYPES } from "./quadratic-faces.ts";
import { structuredFaces } from "./structured-faces.ts";
import { turnOutward } from "./turn-outward.ts";
import { type Candidates, candidateFaces, unsharedFaces } from "./unshared-faces.ts";

const DIMENSIONS = Int8Array.from(CORNER_TYPES, (type) => LINEAR_DIMENSIONS[type]);

const isQuadratic = (type: number): boolean => CORNER_TYPES[type] !== type;

type OuterFaces = Origins & Pick<PolyData, (typeof POLY_PARTS)[number]>;

/** The cells that are not solids, sorted into the four parts of polydata. */
function flatCells(
  data: Dataset,
  hasAny: boolean,
  ghosts: Uint8Array | undefined,
  without: number,
  memory: Memory,
): BuiltCells[] {
  const parts = [0, 1, 2, 3].map(() => new CellList(memory));
  const cursor = new CellCursor(data);
  const types = data.kind === "unstructured" ? data.types : undefined;
  const count = hasAny ? cursor.count : 0;
  for (let cell = 0; cell < count; cell++) {
    if ((types && DIMENSIONS[types[cell]] === 3) || (ghosts && ghosts[cell] & without)) continue;
    const { type, size } = cursor.moveTo(cell);
    if (type === EMPTY_CELL) continue;
    if (DIMENSIONS[type] < 0) throw unsupportedCell(type);
    const part = parts[type === TRIANGLE_STRIP ? 3 : DIMENSIONS[type]];
    for (let corner = 0; corner < size; corner++) {
      part.add(cursor.point(type === PIXEL ? swapAligned(corner) : corner));
    }
    part.end(cell);
  }
  return parts.map((part) => part.finish());
}

function solidFaces(
  data: Dataset,
  ghosts: Uint8Array | undefined,
  without: number,
  memory: Memory,
): Candidates {
  if (isStructured(data) && pointDimensions(data.extent).every((points) => points > 1)) {
    return { ...structuredFaces(data, ghosts, without, memory), hasOthers: false };
  }
  if (data.kind !== "unstructured") return { ...new CellList(memory).finish(), hasOthers: true };
  const candidates = candidateFaces(data, ghosts, memory);
  const pick = (from: BuiltCells, mask: Uint8Array): Candidates => {
    const ids = idsWhere(mask, memory);
    const { hasOthers } = candidates;
    return { ...pickCells(from, ids, memory), sources: renumber(ids, from.sources, ids), hasOthers };
  };
  const faces = pick(candidates, unsharedFaces(candidates, memory));
  turnOutward(faces, data, memory);
  if (!ghosts) return faces;
  const shown = memory.empty(Uint8Array, faces.sources.length);
  for (let face = 0; face < shown.length; face++)
    shown[face] = Number(!(ghosts[faces.sources[face]] & without));
  return pick(faces, shown);
}

/** Quadratic edges and faces are among the lines and polygons, with all their points. */
export function outerFaces(data: Dataset, memory: Memory, without: number): OuterFaces {
  const ghosts = ghostsOf(data, "CELLS", memory);
  const faces = solidFaces(data, ghosts, without, memory);
  const [verts, lines, sheets, strips] = flatCells(data, faces.hasOthers, ghosts, without, memory);
  const plain = ({ offsets, connectivity }: BuiltCells) => ({ offsets, connectivity });
  const polys = sheets.sources.length > 0 ? joinCells([sheets, faces], [], memory) : plain(faces);
  const sources = [verts, lines, sheets, faces, strips].map((part) => dataArray("", part.sources));
  const lists = [verts, lines, polys, strips].map((part) => part.connectivity);
  return {
    verts: plain(verts),
    lines: plain(lines),
    polys,
    strips: plain(strips),
    pointIds: compactPoints(lists, pointCount(data), memory),
    cellIds: concatenate(sources, memory).buffers[0] as Int32Array,
  };
}

/** An algorithm's context, or else plain memory. */
type Workspace = Memory & Partial<Pick<LeafContext, "derive">>;

/** Ghost marks are an array, and may change on a mesh that stays. Without any, the faces last as long as the mesh. */
function lastingFaces(data: Dataset, workspace: Workspace, without: number): OuterFaces {
  const find = (memory: Memory): OuterFaces => outerFaces(data, memory, without);
  if (!workspace.derive || ghostsOf(data, "CELLS", workspace)) return find(workspace);
  return workspace.derive(data, `outer faces ${without}`, find);
}

/** Gives the cells that come from quadratic ones their true types, so that they can be split. */
function splitQuadratic(
  surface: PolyData,
  cellIds: Int32Array,
  sourceTypes: Uint8Array,
  memory: Memory,
): Dataset {
  const grid = toUnstructured(surface, memory);
  const { offsets } = grid.cells;
  for (const [cell, source] of cellIds.entries()) {
    if (isQuadratic(sourceTypes[source]))
      grid.types[cell] = FLAT_QUADRATIC_TYPES[offsets[cell + 1] - offsets[cell]];
  }
  return linearCells(grid, memory).grid;
}

/**
 * The surface as polydata, with the dataset's arrays. The faces of solids face outwards. Cells with one of the ghost bits `without`
 * give nothing: a duplicate cell still hides its neighbours' faces, and a blanked one does not.
 * Polydata without such cells is its own surface. `divisions` are those of an algorithm's context.
 */
export function outerSurface(
  data: Dataset,
  memory: Workspace,
  without = UNOWNED_CELL,
  divisions?: number,
): PolyData {
  if (data.kind === "polydata") return withoutCells(data, without, memory);
  if (isSubdivided(data, divisions)) {
    onlyFor({ feature: "HighOrderCells" });
    return highOrderSurface(data as UnstructuredGrid, { without, divisions }, memory).surface;
  }
  const { pointIds, cellIds, ...cells } = lastingFaces(data, memory, without);
  const surface: PolyData = { kind: "polydata", ...cells, ...inherited(data, { pointIds, cellIds }, memory) };
  if (data.kind !== "unstructured" || !cellIds.some((cell) => isQuadratic(data.types[cell]))) return surface;
  return outerSurface(splitQuadratic(surface, cellIds, data.types, memory), memory, without);
}
