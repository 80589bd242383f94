// Brings neighbouring cells together, in whatever order they are stored.
import type { Floats } from "../../data/array.ts";
import { boundsOf } from "../../data/bounds.ts";
import { EMPTY_CELL } from "../../data/cell-types.ts";
import { perAxis } from "../../data/counts.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { IntList } from "../ids/int-list.ts";
import { marginOf } from "./cluster.ts";
import type { Reach, Region } from "./locator.ts";

const CELLS_PER_BIN = 24;
/** Choosing the cells of a region pays if it is less than this share of the whole. */
const SMALL_REGION = 0.5;
/** Positions that are meant to lie in a region may have been rounded to `Float32`. */
const ROUNDING = 2 ** -22;

export interface Bins {
  /** Those of one bin after another. */
  readonly cells: Int32Array;
  readonly ends: Int32Array;
}

/** For each axis, how many of about `count` cubes lie along a box. An axis thinner than a cube gets one. */
function binsAlong(sides: readonly number[], count: number): number[] {
  let wide = sides.filter((side) => side > 0);
  for (;;) {
    const edge = (wide.reduce((volume, side) => volume * side, 1) / count) ** (1 / wide.length);
    if (!wide.some((side) => side < edge)) return sides.map((side) => Math.round(side / edge) || 1);
    wide = wide.filter((side) => side >= edge);
  }
}

/** For each point, a bit for each side of a box that it lies beyond, as in Cohen and Sutherland's clipping. */
function outcodesOf(xyz: Floats, box: Float64Array, memory: Memory): Uint8Array {
  const codes = memory.empty(Uint8Array, xyz.length / 3);
  for (let point = 0; point < codes.length; point++) {
    const x = xyz[3 * point];
    const y = xyz[3 * point + 1];
    const z = xyz[3 * point + 2];
    const alongX = x < box[0] ? 1 : x > box[1] ? 2 : 0;
    const alongY = y < box[2] ? 4 : y > box[3] ? 8 : 0;
    codes[point] = alongX | alongY | (z < box[4] ? 16 : z > box[5] ? 32 : 0);
  }
  return codes;
}

/** The cells whose points do not all lie beyond one side of a box. */
function cellsAt(box: Float64Array, cursor: CellCursor, xyz: Floats, memory: Memory): Int32Array {
  const codes = outcodesOf(xyz, box, memory);
  const cells = new IntList(memory);
  for (let cell = 0; cell < cursor.count; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    let beyond = -1;
    for (let at = start; at < start + size; at++) beyond &= codes[ids[at]];
    if (beyond === 0) cells.push(cell);
  }
  memory.release(codes);
  return cells.finish();
}

/** Sorts `chosen`, or else all cells, by the even bins in a box that hold their first points. */
function sortIntoBins(
  cursor: CellCursor,
  xyz: Floats,
  chosen: Int32Array | undefined,
  box: Float64Array,
  memory: Memory,
): Bins {
  const bins = memory.empty(Int32Array, chosen?.length ?? cursor.count);
  const sides = perAxis((axis) => box[2 * axis + 1] - box[2 * axis]);
  const wanted = Math.ceil(bins.length / CELLS_PER_BIN);
  const counts = Int32Array.from(binsAlong(sides, wanted), (count) => Math.max(1, Math.min(count, wanted)));
  const scales = Float64Array.from(counts, (count, axis) => count / sides[axis]);
  const ends = memory.zeros(Int32Array, counts[0] * counts[1] * counts[2]);
  for (let at = 0; at < bins.length; at++) {
    const first = cursor.moveTo(chosen ? chosen[at] : at).size > 0 ? 3 * cursor.point(0) : 0;
    let bin = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const index = ((xyz[first + axis] - box[2 * axis]) * scales[axis]) | 0;
      bin = bin * counts[axis] + Math.max(0, Math.min(index, counts[axis] - 1));
    }
    bins[at] = bin;
    ends[bin]++;
  }
  for (let bin = 0, start = 0; bin < ends.length; bin++) {
    start += ends[bin];
    ends[bin] = start - ends[bin];
  }
  const cells = memory.empty(Int32Array, bins.length);
  for (let at = 0; at < bins.length; at++) cells[ends[bins[at]]++] = chosen ? chosen[at] : at;
  memory.release(bins);
  return { cells, ends };
}

/** No cell is wider than the whole, so none reaches further than this. */
function greatestMargin(data: Dataset, bounds: Region, reach: Reach): number {
  const diagonal = Math.hypot(...perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]));
  const types = data.kind === "unstructured" ? data.types : [];
  let greatest = marginOf(reach, EMPTY_CELL, diagonal);
  for (let cell = 0, type = EMPTY_CELL; cell < types.length; cell++) {
    if (types[cell] === type) continue;
    type = types[cell];
    greatest = Math.max(greatest, marginOf(reach, type, diagonal));
  }
  return greatest;
}

/** The share of the volume of `bounds` that lies in a box. An axis along which they are flat does not count. */
function shareOf(bounds: Region, box: Region): number {
  return [0, 2, 4].reduce((share, low) => {
    const side = bounds[low + 1] - bounds[low];
    return side > 0 ? (share * Math.max(0, box[low + 1] - box[low])) / side : share;
  }, 1);
}

/** All cells, or with a region at least those that reach into it. */
export function binCells(data: Dataset, reach: Reach, region: Region | undefined, memory: Memory): Bins {
  const cursor = new CellCursor(data);
  const xyz = pointsOf(data, memory);
  const bounds = boundsOf(data, memory);
  const margin = region ? greatestMargin(data, bounds, reach) : 0;
  const widened = (region ?? bounds).map(
    (end, at) => end + (at % 2 ? 1 : -1) * (margin + ROUNDING * Math.abs(end)),
  );
  const common = widened.map((end, at) => (at % 2 ? Math.min : Math.max)(end, bounds[at]));
  if (!(shareOf(bounds, common) < SMALL_REGION))
    return sortIntoBins(cursor, xyz, undefined, Float64Array.from(bounds), memory);
  const chosen = cellsAt(Float64Array.from(widened), cursor, xyz, memory);
  const bins = sortIntoBins(cursor, xyz, chosen, Float64Array.from(common), memory);
  memory.release(chosen);
  return bins;
}
