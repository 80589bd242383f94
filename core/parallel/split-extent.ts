import type { Extent } from "../data/dataset.ts";

const NO_POINTS: Extent = [0, -1, 0, -1, 0, -1];

/**
 * One rank's share of an extent, by recursive bisection of the longest side. Pieces share the points where they meet,
 * but no cells. With more ranks than cells, some get no points; the first always gets some.
 */
export function splitExtent(whole: Extent, rank: number, size: number): Extent {
  const cells = [0, 1, 2].map((axis) => whole[2 * axis + 1] - whole[2 * axis]);
  const axis = cells.lastIndexOf(Math.max(...cells));
  if (size === 1 || cells[axis] < 2) return rank === 0 ? whole : NO_POINTS;
  const lower = size >> 1;
  const cut = whole[2 * axis] + Math.max(1, Math.round((cells[axis] * lower) / size));
  const half = (side: number): Extent => whole.with(2 * axis + side, cut) as unknown as Extent;
  return rank < lower ? splitExtent(half(1), rank, lower) : splitExtent(half(0), rank - lower, size - lower);
}
