// Finds the k-th smallest of numbers that are spread over the ranks, exactly and without sorting or gathering them.
// A histogram tells which bin holds it, and only that bin's numbers go on to the next round.

import type { Floats } from "../../data/array.ts";
import { joinEverywhere } from "../../parallel/combine.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import { withScratch } from "./scratch.ts";

const BINS = 4096;
/** This many numbers are gathered and sorted. */
const FEW = 2048;

function finiteRangeOf(values: Floats, { communicator }: Ranks): [least: number, greatest: number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < least && value > -Infinity) least = value;
    if (value > greatest && value < Infinity) greatest = value;
  }
  const [low, negatedHigh] = communicator.allReduce([least, -greatest], "min");
  return [low, -negatedHigh];
}

/** The first and the last bin hold the infinities. The least and the greatest finite number never share one. */
function sortIntoBins(
  values: Floats,
  least: number,
  greatest: number,
  bins: Uint16Array,
  counts: Float64Array,
): void {
  // Halving keeps the widest range finite, but would lose the narrowest.
  const scale = greatest - least < Infinity ? 1 : 0.5;
  const width = scale * greatest - scale * least || 1;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const finite = 1 + Math.floor(((scale * value - scale * least) / width) * (BINS - 3));
    bins[at] = value === -Infinity ? 0 : value === Infinity ? BINS - 1 : finite;
    counts[bins[at]]++;
  }
}

/**
 * The numbers at some `places`, from 0, of the rising order of all ranks' `values`, of which there are `total`. None
 * may be `NaN`. Collective.
 */
export function orderStatistics(
  values: Floats,
  total: number,
  places: readonly number[],
  ranks: Ranks,
): number[] {
  if (total <= FEW) {
    const sorted = Float64Array.from(
      joinEverywhere(values.length > 0 ? [values] : [], ranks).flatMap((own) => [...own]),
    ).sort();
    return places.map((place) => sorted[place]);
  }
  const found = new Map<number, number>();
  withScratch(ranks, (scratch) => {
    const [least, greatest] = finiteRangeOf(values, scratch);
    const [bins, own] = [scratch.empty(Uint16Array, values.length), new Float64Array(BINS)];
    sortIntoBins(values, least, greatest, bins, own);
    const counts = scratch.communicator.allReduce(own, "sum");
    for (let bin = 0, below = 0; bin < BINS; below += counts[bin++]) {
      const here =
        counts[bin] > 0 ? places.filter((place) => place >= below && place < below + counts[bin]) : [];
      if (here.length === 0) continue;
      const only =
        bin === 0 ? -Infinity : bin === BINS - 1 ? Infinity : least === greatest ? least : undefined;
      const inBin = scratch.empty(Float64Array, only === undefined ? own[bin] : 0);
      for (let at = 0, to = 0; to < inBin.length; at++) if (bins[at] === bin) inBin[to++] = values[at];
      const within = here.map((place) => place - below);
      const numbers = only === undefined ? orderStatistics(inBin, counts[bin], within, scratch) : [];
      for (const [at, place] of here.entries()) found.set(place, only ?? numbers[at]);
    }
  });
  return places.map((place) => found.get(place) as number);
}
