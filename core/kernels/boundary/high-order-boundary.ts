// The outer faces and the edges of a grid with high-order cells. Only these are subdivided, and not what lies inside.

import { dataArray } from "../../data/array.ts";
import type { CellArray, PolyData, UnstructuredGrid } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { BLANKED_CELL, ghostsOf } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { withoutShapeArrays } from "../../data/shape-arrays.ts";
import type { LeafContext } from "../../pipeline/context.ts";
import { checkOutputSize } from "../arrays/output-limit.ts";
import { pickArrays } from "../arrays/transfer.ts";
import { type BuiltCells, CellList } from "../cells/cell-list.ts";
import { LOWER_THE_LEVEL } from "../cells/patch-patterns.ts";
import { type AddedPoints, onAddedPoints, RECIPE } from "../cells/patch-values.ts";
import { addPolyhedron, type Divide, ownDivisions, subdivide } from "../cells/subdivide.ts";
import { Subdivider } from "../cells/subdivider.ts";
import { compactPoints } from "../ids/id-lists.ts";
import { concatenate } from "../meshes/append.ts";
import { unsharedFaces } from "./unshared-faces.ts";

const MOST_FACES = 100_000_000;

/** For each face of each solid that is not blanked, 1 if no other has its edges. One that is only a line has 0. */
function findOuterFaces(subdivider: Subdivider, ghosts: Uint8Array | undefined, memory: Memory): Uint8Array {
  const faces = new CellList(memory);
  for (let cell = 0; cell < subdivider.cursor.count; cell++) {
    if ((ghosts && ghosts[cell] & BLANKED_CELL) || subdivider.moveTo(cell).dimension < 3) continue;
    for (let face = 0; face < subdivider.rings.length; face++) {
      for (const edge of subdivider.edgesOf(face)) faces.add(edge);
      faces.end(cell);
    }
  }
  const all = faces.finish();
  const outer = unsharedFaces(all, memory);
  for (let face = 0; face < outer.length; face++)
    if (all.offsets[face + 1] - all.offsets[face] < 2) outer[face] = 0;
  return outer;
}

interface Plan {
  /** Vertices, lines, polygons, and then the outline of each face. */
  readonly parts: readonly BuiltCells[];
  readonly pointIds: Int32Array;
  readonly added: AddedPoints;
}

export interface SurfaceRequest {
  /** Cells with one of these ghost bits give nothing. */
  readonly without: number;
  readonly divisions?: number;
  readonly withOutlines?: boolean;
}

function planSurface(grid: UnstructuredGrid, request: SurfaceRequest, memory: Memory): Plan {
  const { without, divisions = ownDivisions(grid, memory), withOutlines } = request;
  const ghosts = ghostsOf(grid, "CELLS", memory);
  const subdivider = new Subdivider(grid, divisions, memory);
  const outer = findOuterFaces(subdivider, ghosts, memory);
  const faces = outer.reduce((count, isOuter) => count + isOuter, 0);
  checkOutputSize(faces * divisions ** 2, "faces", LOWER_THE_LEVEL, MOST_FACES);
  const lists = [0, 1, 2, 3].map(() => new CellList(memory));
  const [, , polygons, outlines] = lists;
  for (let cell = 0, next = 0; cell < grid.types.length; cell++) {
    if (ghosts && ghosts[cell] & BLANKED_CELL) continue;
    const { dimension, rings } = subdivider.moveTo(cell);
    const isShown = !(ghosts && ghosts[cell] & without);
    if (isShown && (dimension === 0 || dimension === 1)) subdivider.addCell(lists[dimension]);
    for (let face = 0; face < rings.length; face++) {
      if ((dimension === 3 && !outer[next++]) || !isShown) continue;
      subdivider.addFace(face, polygons, cell);
      if (withOutlines) subdivider.addRim(face, outlines, cell);
      checkOutputSize(polygons.length, "faces", LOWER_THE_LEVEL, MOST_FACES);
    }
  }
  const added = subdivider.points.finish();
  const parts = lists.map((list) => list.finish());
  const count = grid.points.tuples + added.recipes.length / RECIPE;
  const used = parts.map(({ connectivity }) => connectivity);
  return { parts, added, pointIds: compactPoints(used, count, memory) };
}

export interface HighOrderSurface {
  readonly surface: PolyData;
  /** The same with one polygon for each face of a cell, if that was asked for. Its edges are those of the cells. */
  readonly outlines: PolyData;
}

/** What `outerSurface` gives for a grid with high-order cells. */
export function highOrderSurface(
  grid: UnstructuredGrid,
  request: SurfaceRequest,
  workspace: Memory & Partial<Pick<LeafContext, "derive">>,
): HighOrderSurface {
  const plan = (memory: Memory): Plan => planSurface(grid, request, memory);
  const isLasting = !ghostsOf(grid, "CELLS", workspace);
  const { parts, added, pointIds } =
    (isLasting && workspace.derive?.(grid, JSON.stringify(request), plan)) || plan(workspace);
  const onPoints = onAddedPoints(grid, added, pointIds, workspace);
  const plain = ({ offsets, connectivity }: BuiltCells): CellArray => ({ offsets, connectivity });
  function withPolygons(polygons: BuiltCells): PolyData {
    const shown = [parts[0], parts[1], polygons];
    const [verts, lines, polys] = shown.map(plain);
    const [sources] = concatenate(
      shown.map((part) => dataArray("", part.sources)),
      workspace,
    ).buffers;
    const cellData = pickArrays(withoutShapeArrays(grid.cellData), sources as Int32Array, workspace);
    return {
      kind: "polydata",
      ...onPoints,
      verts,
      lines,
      polys,
      strips: NO_CELLS,
      cellData,
      fieldData: grid.fieldData,
    };
  }
  return { surface: withPolygons(parts[2]), outlines: withPolygons(parts[3]) };
}

const divideEdges: Divide = (subdivider, cells, faces, source) => {
  if (subdivider.dimension === 3) addPolyhedron(subdivider, "addRim", cells, faces, source);
  else for (const face of subdivider.rings.keys()) subdivider.addRim(face, cells, source);
};

/** The grid's flat cells as polygons and its solids as polyhedra, whose edges follow the curved ones. */
export function withFollowedEdges(
  grid: UnstructuredGrid,
  memory: Memory,
  divisions?: number,
): UnstructuredGrid {
  return subdivide(grid, memory, divisions, divideEdges, new CellList(memory)).grid;
}
