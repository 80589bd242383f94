// Divides the distances of a profile into bins, alike on all ranks.

import { refuse } from "../../../diagnostics/problem.ts";
import { distinctEverywhere } from "../../../parallel/combine.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import type { Sites } from "./sites.ts";

export const MOST_BINS = 100_000;
const MOST_LAYERS = 16_384;

export type Binning =
  | { readonly type: "Even"; readonly numberOfBins: number; readonly range?: readonly number[] }
  | { readonly type: "Layers" }
  | { readonly type: "Edges"; readonly edges: readonly number[] };

function rangeOf(all: readonly Sites[], { communicator }: Ranks): number[] {
  let least = Infinity;
  let greatest = -Infinity;
  for (const { distances, weights } of all) {
    for (let site = 0; site < distances.length; site++) {
      if (weights[site] === 0) continue;
      if (distances[site] < least) least = distances[site];
      if (distances[site] > greatest) greatest = distances[site];
    }
  }
  const [low, negatedHigh] = communicator.allReduce([least, -greatest], "min");
  return low < Infinity ? [low, -negatedHigh] : [0, 0];
}

function checkLayerCount(count: number): void {
  if (count <= MOST_LAYERS) return;
  refuse(
    `The grid does not lie in layers along this profile: it has more than ${MOST_LAYERS} different distances`,
    'Check "profileType", or choose the binning "Even" or "Edges"',
  );
}

/** Edges halfway between the distances that differ by more than rounding. */
function layerEdges(all: readonly Sites[], rounding: number, ranks: Ranks): number[] {
  const own = new Map<number, number>();
  for (const { distances, weights } of all) {
    for (let site = 0, last = Number.NaN; site < distances.length; site++) {
      if (weights[site] === 0 || distances[site] === last) continue;
      last = distances[site];
      own.set(Math.round(last / rounding), last);
      // Rounding may give one layer several keys.
      checkLayerCount(own.size / 4);
    }
  }
  const found = Float64Array.from(distinctEverywhere([...own.values()], ranks)).sort();
  const between = [...found].flatMap((distance, at) =>
    distance - found[at - 1] > 2 * rounding ? (distance + found[at - 1]) / 2 : [],
  );
  checkLayerCount(between.length + 1);
  return [-Infinity, ...between, Infinity];
}

/** The rising edges of the bins. Distances that differ by no more than `rounding` count as one. Collective. */
export function edgesOf(
  all: readonly Sites[],
  binning: Binning,
  rounding: number,
  ranks: Ranks,
): Float64Array {
  if (binning.type === "Edges") return Float64Array.from(binning.edges);
  if (binning.type === "Layers") return Float64Array.from(layerEdges(all, rounding, ranks));
  const [low, high] = binning.range ?? rangeOf(all, ranks);
  const count = high - low > rounding ? binning.numberOfBins : 1;
  return Float64Array.from({ length: count + 1 }, (_, at) =>
    at < count ? low + (at / count) * (high - low) : high,
  );
}

/**
 * Writes the bin of each site, or -1. A bin holds its lower edge, and the last one its upper edge too. A layer of the
 * grid that lies on an edge must not be split by rounding, so the edges give way by that much.
 */
export function sortIntoBins(
  { distances, weights }: Sites,
  edges: Float64Array,
  rounding: number,
  bins: Int32Array,
): void {
  const last = edges.length - 1;
  let bin = 0;
  for (let site = 0; site < distances.length; site++) {
    const distance = distances[site] + rounding;
    if (weights[site] === 0 || distance < edges[0] || distance > edges[last] + 2 * rounding) {
      bins[site] = -1;
      continue;
    }
    if (distance < edges[bin] || distance >= edges[bin + 1]) {
      bin = 0;
      for (let beyond = last; beyond - bin > 1; ) {
        const middle = (bin + beyond) >> 1;
        if (edges[middle] <= distance) bin = middle;
        else beyond = middle;
      }
    }
    bins[site] = bin;
  }
}
