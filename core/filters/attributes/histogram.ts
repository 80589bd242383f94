import { type DataArray, dataArray, type Floats, isFloat } from "../../data/array.ts";
import { arraysOf, findArray } from "../../data/attributes.ts";
import type { Leaf } from "../../data/dataset.ts";
import { GHOST_ARRAY, ghostsOf, UNOWNED_CELL, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { type SelectedArray, selectArray } from "../../data/select.ts";
import { floats, magnitudes } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { BLOCK_LENGTH, componentReader, eachBlock } from "../../kernels/arrays/blocks.ts";
import { distinctEverywhere } from "../../parallel/combine.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import type { Context } from "../../pipeline/context.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";
import { anyArray, boolean, integer, list, number } from "../../pipeline/property-types.ts";
import { binOf } from "./bins.kernel.ts";
import { type Bins, Range, Tally } from "./bins.ts";

const MAX_BINS = 1_000_000;

/** The values of one leaf. */
interface Sample {
  /** The leaf's other arrays of numbers on the same points, cells or rows. */
  readonly others: readonly DataArray[];
  /** Visits one block after another, with `NaN` for ghosts. */
  each(visit: (values: Floats, start: number) => void): void;
}

function sampleOf(leaf: Leaf, array: SelectedArray, component: number, memory: Memory): Sample {
  const { name, association, components, tuples } = array;
  if (component > components) {
    throw new CatalyzeError(`${quote(name)} has no component ${component}.`, {
      remedy: `Choose one from 0 to ${components - 1}, or ${components} for its length.`,
    });
  }
  const others = arraysOf(leaf, association).filter(
    (other) =>
      other.name !== name && other.name !== GHOST_ARRAY && other.type !== "String" && other.tuples === tuples,
  );
  const ghosts = ghostsOf(leaf, association, memory);
  const unowned = association === "CELLS" ? UNOWNED_CELL : UNOWNED_POINT;
  const ofLengths = component === components && components > 1;
  const source = ofLengths ? dataArray(name, magnitudes(array, memory)) : array;
  if (!ghosts && isFloat(source) && source.components === 1 && source.stride === 1) {
    const values = floats(source, memory);
    return { others, each: (visit) => visit(values, 0) };
  }
  const read = componentReader(source, component % components, memory);
  const block = memory.empty(Float64Array, Math.min(tuples, BLOCK_LENGTH));
  const each: Sample["each"] = (visit) =>
    eachBlock(tuples, (start, count) => {
      read(block, start, count);
      for (let at = 0; ghosts && at < count; at++) if (ghosts[start + at] & unowned) block[at] = Number.NaN;
      visit(block.subarray(0, count), start);
    });
  return { others, each };
}

function binsOver([least, greatest]: readonly number[], count: number, centered: boolean): Bins {
  const margin = least === greatest ? Math.max(0.5, Math.abs(least) * 1e-9) : 0;
  const steps = centered && count > 1 ? count - 1 : count;
  // Halving first keeps the widest range from overflowing, and changes no digit.
  const width = ((greatest / 2 - least / 2 + margin) / steps) * 2;
  return { start: least - margin - (steps < count ? width / 2 : 0), width, count };
}

/** The range of all ranks' values, and whether all of this rank's can be binned with no check. */
function measure(samples: readonly Sample[], context: Context): { range: number[]; tame: boolean } {
  const here = new Range();
  for (const { each } of samples) each((values) => here.add(values, context));
  const [least, negatedGreatest] = context.communicator.allReduce([here.least, -here.greatest], "min");
  const span = -negatedGreatest - least;
  const tame = here.allFinite && span > 1e-300 && span < 1e300;
  return { range: least < Infinity ? [least, -negatedGreatest] : [0, 0], tame };
}

/** The total and the mean of one of the other arrays in each bin, over the leaves that have it. */
function averagesOf(
  name: string,
  components: number,
  samples: readonly Sample[],
  bins: Bins,
  context: Context,
): DataArray[] {
  const row = components + 1;
  const sums = new Float64Array(bins.count * row);
  for (const { others, each } of samples) {
    const array = findArray(others, name);
    if (array?.components !== components) continue;
    const addends = floats(array, context);
    each((values, first) => {
      for (let at = 0; at < values.length; at++) {
        const to = row * binOf(values[at], bins.start, bins.width, bins.count);
        if (to < 0) continue;
        for (let part = 0; part < components; part++)
          sums[to + part] += addends[(first + at) * components + part];
        sums[to + components]++;
      }
    });
  }
  const all = context.communicator.allReduce(sums, "sum");
  const rowOf = (at: number): number => row * Math.floor(at / components);
  const totals = new Float64Array(bins.count * components).map((_, at) => all[rowOf(at) + (at % components)]);
  const means = totals.map((total, at) => total / (all[rowOf(at) + components] || 1));
  return [dataArray(`${name}_total`, totals, components), dataArray(`${name}_average`, means, components)];
}

function averages(samples: readonly Sample[], bins: Bins, context: Context): DataArray[] {
  const here = new Map(
    samples.flatMap(({ others }) => others.map(({ name, components }) => [name, components])),
  );
  const everywhere = new Map(distinctEverywhere([...here], context));
  return [...everywhere].flatMap(([name, components]) =>
    averagesOf(name, components, samples, bins, context),
  );
}

/**
 * Counts an array's values in bins, over all blocks and ranks. The table has the middle of each bin in "bin_extents"
 * and its count in "bin_values", and its rows are on the first rank. Ghosts, `NaN` and infinities are left out.
 */
export const Histogram = defineGlobalFilter({
  name: "Histogram",
  memory: "negligible",
  ghostLayers: 0,
  produces: "table",
  properties: {
    /** The array to count. */
    selectInputArray: anyArray(),
    /** The number of bins. */
    binCount: integer(10, { min: 1, max: MAX_BINS }),
    /** Which component of a vector. One past the last is its length. */
    component: integer(0, { min: 0 }),
    /** Puts the ends of the range in the middles of the first and last bins, and not on their edges. */
    centerBinsAroundMinAndMax: boolean(false),
    /** Takes the range from `customBinRanges`, so that all steps have the same bins. */
    useCustomBinRanges: boolean(false),
    /** The least and the greatest value. Values beyond count in the first and last bins. */
    customBinRanges: list(number(), [0, 100], 2),
    /** Gives each bin's share of the values, and not their count. */
    normalize: boolean(false),
    /** Adds the total and the mean of every other array in each bin, as "name_total" and "name_average". */
    calculateAverages: boolean(false),
  },
  reads: ({ calculateAverages }) => (calculateAverages ? "all" : []),
  carries: () => [],
  execute(input, properties, context) {
    const { selectInputArray, binCount, component, useCustomBinRanges, customBinRanges } = properties;
    const samples: Sample[] = [];
    eachLeaf(input, context.communicator, (leaf) => {
      samples.push(sampleOf(leaf, selectArray(leaf, selectInputArray), component, context));
    });
    const { range, tame } = useCustomBinRanges
      ? { range: customBinRanges.toSorted((a, b) => a - b), tame: false }
      : measure(samples, context);
    const bins = binsOver(range, binCount, properties.centerBinsAroundMinAndMax);

    const tally = new Tally(bins, context);
    for (const { each } of samples) each((values) => tally.add(values, tame));
    const counts = context.communicator.allReduce(tally.counts(), "sum");
    const divisor = (properties.normalize && counts.reduce((sum, count) => sum + count)) || 1;
    const columns = [
      dataArray(
        "bin_extents",
        counts.map((_, bin) => bins.start + (bin + 0.5) * bins.width),
      ),
      dataArray(
        "bin_values",
        counts.map((count) => count / divisor),
      ),
      ...(properties.calculateAverages ? averages(samples, bins, context) : []),
    ];
    const rowData = context.rank === 0 ? columns : columns.map((column) => ({ ...column, tuples: 0 }));
    return { kind: "table", rowData, fieldData: [] };
  },
});
