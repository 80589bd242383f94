// Makes polydata of cuts.
import type { Floats } from "../../data/array.ts";
import type { CellArray, Dataset, PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import { interpolateEdges, pickArrays, withoutGhostMarks } from "../arrays/transfer.ts";
import { type BuiltCells, CellList } from "../cells/cell-list.ts";
import { type Cut, NO_CUT, type Simplices } from "./cut.ts";
import { edgePositions, type Precision } from "./positions.ts";

/** Lists one after another, with `shifts` added to their values. It takes their memory. */
function concatenate<T extends Int32Array | Floats>(
  lists: readonly T[],
  memory: Memory,
  shifts?: number[],
): T {
  const filled = lists.filter((list) => list.length > 0);
  if (filled.length < 2 && !shifts?.[lists.indexOf(filled[0])]) return filled[0] ?? lists[0];
  const all = memory.empty(
    classOf(lists[0]),
    lists.reduce((length, list) => length + list.length, 0),
  );
  let to = 0;
  for (const [index, list] of lists.entries()) {
    const shift = shifts?.[index] ?? 0;
    for (let at = 0; at < list.length; at++) all[to++] = list[at] + shift;
    memory.release(list);
  }
  return all;
}

export function joinCuts(cuts: readonly Cut[], memory: Memory): Cut {
  if (cuts.length === 0) return NO_CUT;
  let points = 0;
  const firstPoints = cuts.map(({ along }) => {
    points += along.length;
    return points - along.length;
  });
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

/** Joins each cell's fan of triangles back into the polygon that it was made from. */
function polygonsOf({ connectivity: ids, sources }: Simplices, memory: Memory): BuiltCells {
  const polygons = new CellList(memory);
  for (let first = 0, last = 0; first < sources.length; first = ++last) {
    // A mirrored cell's fan turns the other way.
    const follows = (at: number, from: number, to: number): boolean =>
      sources[at + 1] === sources[at] &&
      ids[3 * at + 3] === ids[3 * at] &&
      ids[3 * at + 3 + to] === ids[3 * at + from];
    const forward = follows(first, 2, 1);
    while (forward ? follows(last, 2, 1) : follows(last, 1, 2)) last++;
    polygons.add(ids[3 * first]);
    polygons.add(ids[3 * (forward ? first : last) + 1]);
    for (let step = 0; step <= last - first; step++)
      polygons.add(ids[3 * (forward ? first + step : last - step) + 2]);
    polygons.end(sources[first]);
  }
  return polygons.finish();
}

export interface SurfaceOptions {
  /** Whether to leave the cut through each solid in triangles. */
  readonly triangles: boolean;
  readonly precision?: Precision;
  /** The cut passes through ghost cells, so its cells keep their marks. */
  readonly ghostly?: boolean;
}

/** A cut with its positions, and with all arrays of the grid that it was made on. It takes the cut's memory. */
export function surfaceOf(
  grid: Dataset,
  cut: Cut,
  { triangles, precision, ghostly }: SurfaceOptions,
  memory: Memory,
): PolyData {
  const points = edgePositions(grid, cut, memory, precision);
  const pointData = withoutGhostMarks(grid.pointData).map((array) => interpolateEdges(array, cut, memory));
  // A surface has two triangles for each point, so each of these fits a list of its cells.
  memory.release(cut.ends);
  memory.release(cut.along);
  const parts = cut.simplices.map(
    (cells, dimension): BuiltCells =>
      dimension === 2 && !triangles
        ? polygonsOf(cells, memory)
        : { ...uniformCells(cells.connectivity, dimension + 1, memory), sources: cells.sources },
  );
  const [verts, lines, polys] = parts.map(
    ({ offsets, connectivity }): CellArray => ({ offsets, connectivity }),
  );
  const sources = concatenate(
    parts.map((part) => part.sources),
    memory,
  );
  return {
    ...EMPTY_POLYDATA,
    points,
    verts,
    lines,
    polys,
    pointData,
    cellData: pickArrays(ghostly ? grid.cellData : withoutGhostMarks(grid.cellData), sources, memory),
    fieldData: grid.fieldData,
  };
}
