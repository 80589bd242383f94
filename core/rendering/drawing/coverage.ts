// How much of each pixel a shape covers.
import type { Memory } from "../../data/memory.ts";
import type { Box } from "./shapes.ts";

/** A share from 0 to 1 for each pixel of a box, row after row. */
export interface Coverage extends Box {
  readonly shares: Float32Array;
}

/** No coverage yet, over the whole pixels within `reach` of the points and inside `clip`. */
function blank(runs: readonly (readonly number[])[], reach: number, clip: Box, memory: Memory): Coverage {
  const least = [Infinity, Infinity];
  const greatest = [-Infinity, -Infinity];
  for (const run of runs) {
    for (let at = 0; at < run.length; at++) {
      least[at & 1] = Math.min(least[at & 1], run[at]);
      greatest[at & 1] = Math.max(greatest[at & 1], run[at]);
    }
  }
  const x = Math.floor(Math.max(clip.x, least[0] - reach));
  const y = Math.floor(Math.max(clip.y, least[1] - reach));
  const width = Math.max(0, Math.ceil(Math.min(clip.x + clip.width, greatest[0] + reach)) - x);
  const height = Math.max(0, Math.ceil(Math.min(clip.y + clip.height, greatest[1] + reach)) - y);
  return { x, y, width, height, shares: memory.zeros(Float32Array, width * height) };
}

/** The area of a pixel's row that lies left of `x`, right of an edge that runs from `left` to `right` across that row. */
function areaBefore(x: number, left: number, right: number): number {
  if (x <= left) return 0;
  return x >= right ? x - (left + right) / 2 : (x - left) ** 2 / (2 * (right - left));
}

/** Adds to each pixel how much more of it than of its left neighbour lies right of the edge, signed by its way. */
function addEdge({ width, height, shares }: Coverage, x0: number, y0: number, x1: number, y1: number): void {
  const slope = (x1 - x0) / (y1 - y0);
  const [top, bottom] = [Math.max(0, Math.min(y0, y1)), Math.min(height, Math.max(y0, y1))];
  for (let row = Math.floor(top); row < bottom && top < bottom; row++) {
    const [from, to] = [Math.max(top, row), Math.min(bottom, row + 1)];
    const ends = [x0 + (from - y0) * slope, x0 + (to - y0) * slope];
    const [left, right] = [Math.min(...ends), Math.max(...ends)];
    const weight = y1 > y0 ? to - from : from - to;
    let before = 0;
    for (let x = Math.max(0, Math.floor(left)); x < Math.min(width, Math.max(1, right + 1)); x++) {
      const covered = areaBefore(x + 1, left, right) - areaBefore(x, left, right);
      shares[row * width + x] += weight * (covered - before);
      before = covered;
    }
  }
}

/** The exact area inside closed contours, by summing signed areas along each row as libart and FreeType do. */
export function fillCoverage(contours: readonly (readonly number[])[], clip: Box, memory: Memory): Coverage {
  const coverage = blank(contours, 0, clip, memory);
  const { x, y, width, shares } = coverage;
  for (const points of contours) {
    for (let at = 0; at < points.length; at += 2) {
      const next = (at + 2) % points.length;
      addEdge(coverage, points[at] - x, points[at + 1] - y, points[next] - x, points[next + 1] - y);
    }
  }
  for (let start = 0; start < shares.length; start += width) {
    for (let at = start, sum = 0; at < start + width; at++) {
      sum += shares[at];
      shares[at] = Math.min(1, Math.abs(sum));
    }
  }
  return coverage;
}

function addSegment(
  { width, height, shares }: Coverage,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  radius: number,
): void {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const reach = radius + 0.5;
  const shareOf = (along: number): number => Math.min(1, Math.max(0, along || 0));
  const lastRow = Math.min(height, Math.max(y0, y1) + reach);
  for (let row = Math.max(0, Math.floor(Math.min(y0, y1) - reach)); row < lastRow; row++) {
    const below = row + 0.5 - y0;
    const from = x0 + dx * (dy ? shareOf((below - reach) / dy) : 0);
    const to = x0 + dx * (dy ? shareOf((below + reach) / dy) : 1);
    const end = Math.min(width, Math.max(from, to) + reach);
    for (let x = Math.max(0, Math.floor(Math.min(from, to) - reach)); x < end; x++) {
      const aside = x + 0.5 - x0;
      const nearest = shareOf((aside * dx + below * dy) / (dx * dx + dy * dy));
      const distance = Math.sqrt((aside - nearest * dx) ** 2 + (below - nearest * dy) ** 2);
      shares[row * width + x] = Math.max(shares[row * width + x], Math.min(1, 2 * radius, reach - distance));
    }
  }
}

/** By each pixel's distance from the nearest segment, so that joints are round and nothing is covered twice. */
export function strokeCoverage(
  points: readonly number[],
  width: number,
  clip: Box,
  memory: Memory,
): Coverage {
  const coverage = blank([points], width / 2 + 0.5, clip, memory);
  const { x, y } = coverage;
  for (let at = 0; at < points.length; at += 2) {
    const before = Math.max(0, at - 2);
    addSegment(
      coverage,
      points[before] - x,
      points[before + 1] - y,
      points[at] - x,
      points[at + 1] - y,
      width / 2,
    );
  }
  return coverage;
}
