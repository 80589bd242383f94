import { cellCount, lengthOf } from "../../data/counts.ts";
import type { CellArray } from "../../data/dataset.ts";
import { POLY_PARTS, type PolyData } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CellList } from "../../kernels/cells/cell-list.ts";
import { withoutCells } from "../../kernels/meshes/extract-cells.ts";
import { mergeDistance, TOLERANCE } from "../../kernels/meshes/weld.ts";
import { weldPieces } from "../../kernels/pieces/given-ghosts.ts";
import { partsOf, withoutUnusedPoints, withParts } from "../../kernels/surface/parts.ts";
import { mapDatasets } from "../../parallel/datasets.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { boolean } from "../../pipeline/property-types.ts";

// A cell needs one point more than its part's number.
const VERTS = 0;
const POLYS = 2;
const STRIPS = 3;

/** Copies a cell's points without those that repeat the one before, and returns how many are left. */
function squeeze(points: Int32Array, start: number, end: number, isRing: boolean, kept: number[]): number {
  let size = 0;
  for (let at = start; at < end; at++)
    if (at === start || points[at] !== points[at - 1]) kept[size++] = points[at];
  return isRing && size > 1 && kept[0] === kept[size - 1] ? size - 1 : size;
}

/** Whether every cell has enough points for its part, and none twice in a row. */
function isSound({ offsets, connectivity }: CellArray, part: number): boolean {
  const kept: number[] = [];
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    const size = squeeze(connectivity, offsets[cell], offsets[cell + 1], part === POLYS, kept);
    if (size <= part || size < offsets[cell + 1] - offsets[cell]) return false;
  }
  return true;
}

/** Moves each collapsed cell to the part that fits it, if `demotes` allows that part, and drops it otherwise. */
function sortCollapsed(data: PolyData, demotes: readonly boolean[], memory: Memory): PolyData {
  if (POLY_PARTS.every((name, part) => isSound(data[name], part))) return data;
  const parts = partsOf(data, memory);
  const lists = POLY_PARTS.map(
    (name) => new CellList(memory, lengthOf(data[name]), data[name].connectivity.length),
  );
  const kept: number[] = [];
  for (const [part, name] of POLY_PARTS.entries()) {
    const { offsets, connectivity, sources } = parts[name];
    for (let cell = 0; cell < sources.length; cell++) {
      const start = offsets[cell];
      const end = offsets[cell + 1];
      const size = squeeze(connectivity, start, end, part === POLYS, kept);
      const target = Math.min(part, size - 1);
      if (size === 0 || (target < part && size < end - start && !demotes[target])) continue;
      // A strip turns corners by repeating points: without them it would have other triangles.
      if (target === STRIPS || part === VERTS)
        for (let at = start; at < end; at++) lists[target].add(connectivity[at]);
      else for (let at = 0; at < size; at++) lists[target].add(kept[at]);
      lists[target].end(sources[cell]);
    }
  }
  const [verts, lines, polys, strips] = lists.map((list) => list.finish());
  return withParts(data, { verts, lines, polys, strips }, memory);
}

/**
 * Merges the coincident points of polydata on each rank, drops those that no cell uses, and mends the cells that
 * collapse.
 * @lacks PieceInvariant
 */
export const Clean = defineGlobalFilter({
  name: "Clean",
  memory: "copy",
  produces: "polydata",
  ports: { input: { accepts: ["polydata"] } },
  properties: {
    ...TOLERANCE,
    /** Without it, no points merge. */
    pointMerging: boolean(true),
    /** A cell that collapses to one point becomes a vertex. Otherwise it is dropped. */
    convertLinesToPoints: boolean(true),
    /** A cell that collapses to two points becomes a line. Otherwise it is dropped. */
    convertPolysToLines: boolean(true),
    /** A strip that collapses to three points becomes a triangle. Otherwise it is dropped. */
    convertStripsToPolys: boolean(true),
  },
  execute(input, settings, context) {
    const demotes = [
      settings.convertLinesToPoints,
      settings.convertPolysToLines,
      settings.convertStripsToPolys,
    ];
    return mapDatasets(input, context, (data, ranks) => {
      const used = withoutUnusedPoints(withoutCells(data as PolyData, BLANKED_CELL, context), context);
      const welded = settings.pointMerging
        ? weldPieces(used, mergeDistance(data, settings, ranks), context)
        : used;
      const mended = sortCollapsed(welded, demotes, context);
      return cellCount(mended) < cellCount(welded) ? withoutUnusedPoints(mended, context) : mended;
    });
  },
});
