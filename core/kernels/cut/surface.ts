// Makes polydata of cuts.

import type { Floats } from "../../data/array.ts";
import type { CellArray, Dataset, PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { interpolateEdges, pickArrays, withoutGhostMarks } from "../arrays/transfer.ts";
import { type BuiltCells, CellList } from "../cells/cell-list.ts";
import { shortcutFor } from "../chunks/shortcuts.ts";
import { type Cut, NO_CUT, type Simplices } from "./cut.ts";
import { edgePositions, type Precision } from "./positions.ts";

/** Lists one after another, with `shifts` added to their values. It takes their memory. */
function concatenate<T extends Int32Array | Floats>(
  lists: readonly T[],
  memory: Memory,
  shifts?: readonly number[],
): T {
  const total = lists.reduce((length, list) => length + list.length, 0);
  if (total === 0) return lists[0];
  // A list that holds everything, and needs no shift, is not copied.
  const only = lists.findIndex((list) => list.length === total);
  if (only >= 0 && !shifts?.[only]) return lists[only];
  onlyFor("mesh", { sliceOffsetValues: true, isosurfaces: true });
  const all = memory.empty(classOf(lists[0]), total, true);
  let to = 0;
  for (const [index, list] of lists.entries()) {
    const shift = shifts?.[index] ?? 0;
    for (let at = 0; at < list.length; at++) all[to++] = list[at] + shift;
    memory.release(list);
  }
  return all;
}

export function joinCuts(cuts: readonly Cut[], memory: Memory): Cut {
  if (cuts.length < 2) return cuts[0] ?? NO_CUT;
  onlyFor({ sliceOffsetValues: true, isosurfaces: true });
  const firstPoints: number[] = [];
  let points = 0;
  for (const { along } of cuts) {
    firstPoints.push(points);
    points += along.length;
  }
  const join = <T extends Int32Array | Floats>(listOf: (cut: Cut) => T, shifts?: number[]): T =>
    concatenate(cuts.map(listOf), memory, shifts);
  return {
    simplices: [0, 1, 2].map((dimension) => ({
      connectivity: join((cut) => cut.simplices[dimension].connectivity, firstPoints),
      sources: join((cut) => cut.simplices[dimension].sources),
    })),
    ends: join((cut) => cut.ends),
    along: join((cut) => cut.along),
  };
}

/** The corners of a fan's triangle. All triangles share the hub, and each shares one other corner with the next. */
const HUB = 0;
const SECOND = 1;
const THIRD = 2;

/** Whether the next triangle belongs to the same fan, and has this one's corner `from` as its corner `to`. */
function fanGoesOn(
  { connectivity, sources }: Simplices,
  triangle: number,
  from: number,
  to: number,
): boolean {
  const own = 3 * triangle;
  const next = own + 3;
  return (
    sources[triangle + 1] === sources[triangle] &&
    connectivity[next + HUB] === connectivity[own + HUB] &&
    connectivity[next + to] === connectivity[own + from]
  );
}

/** Joins each cell's fan of triangles back into the polygon that it was made from. */
function polygonsOf(triangles: Simplices, memory: Memory): BuiltCells {
  onlyFor({ triangulateTheSlice: false, generateTriangles: false });
  const { connectivity, sources } = triangles;
  const polygons = new CellList(memory);
  const addCorner = (triangle: number, corner: number): void =>
    polygons.add(connectivity[3 * triangle + corner]);
  let first = 0;
  while (first < sources.length) {
    let last = first;
    addCorner(first, HUB);
    if (fanGoesOn(triangles, first, THIRD, SECOND)) {
      while (fanGoesOn(triangles, last, THIRD, SECOND)) last++;
      addCorner(first, SECOND);
      for (let triangle = first; triangle <= last; triangle++) addCorner(triangle, THIRD);
    } else {
      // A mirrored cell's fan turns the other way, so its rim is read from the end.
      while (fanGoesOn(triangles, last, SECOND, THIRD)) last++;
      addCorner(last, SECOND);
      for (let triangle = last; triangle >= first; triangle--) addCorner(triangle, THIRD);
    }
    polygons.end(sources[first]);
    first = last + 1;
  }
  return polygons.finish();
}

function cellsOf({ connectivity }: Simplices, size: number, memory: Memory): CellArray {
  return shortcutFor(uniformCells, memory)(connectivity, size, memory);
}

export interface SurfaceOptions {
  /** Whether to leave the cut through each solid in triangles. */
  readonly triangles: boolean;
  readonly precision?: Precision;
  /** The cut passes through ghost cells, so its cells keep their marks. */
  readonly keepsGhostMarks?: boolean;
}

/** A cut with its positions, and with all arrays of the grid that it was made on. It takes the cut's memory. */
export function surfaceOf(
  grid: Dataset,
  cut: Cut,
  { triangles, precision, keepsGhostMarks }: SurfaceOptions,
  memory: Memory,
): PolyData {
  const points = edgePositions(grid, cut, memory, precision);
  const pointData = withoutGhostMarks(grid.pointData).map((array) => interpolateEdges(array, cut, memory));
  // A surface has two triangles for each point, so each of these fits a list of its cells.
  memory.release(cut.ends);
  memory.release(cut.along);
  const [vertices, segments, faces] = cut.simplices;
  const verts = cellsOf(vertices, 1, memory);
  const lines = cellsOf(segments, 2, memory);
  const { sources: polySources, ...polys } = triangles
    ? { ...faces, ...cellsOf(faces, 3, memory) }
    : polygonsOf(faces, memory);
  const sources = concatenate([vertices.sources, segments.sources, polySources], memory);
  const cellArrays = keepsGhostMarks ? grid.cellData : withoutGhostMarks(grid.cellData);
  return {
    ...EMPTY_POLYDATA,
    points,
    verts,
    lines,
    polys,
    pointData,
    cellData: pickArrays(cellArrays, sources, memory),
    fieldData: grid.fieldData,
  };
}
