// Series over time: the mean, the least and the greatest value of each column in each step.
import { leavesOf } from "../../data/composite.ts";
import type { DataObject, Leaf } from "../../data/dataset.ts";
import type { Context } from "../../pipeline/context.ts";
import { type Column, columnsOf } from "./columns.ts";
import { chooseColumns, type Plotted, type Series } from "./series.ts";

/** Past this many entries, neighbours are merged, so that memory stays flat. No extreme is lost. */
const MOST_ENTRIES = 4096;

interface Entry {
  /** The last step that it stands for, and how many steps that are. */
  readonly step: number;
  readonly weight: number;
  readonly time: number;
  readonly mean: number;
  readonly least: number;
  readonly greatest: number;
}

function merged(a: Entry, b: Entry): Entry {
  const weight = a.weight + b.weight;
  const weighted = (key: "time" | "mean"): number => (a[key] * a.weight + b[key] * b.weight) / weight;
  const mean = [weighted("mean"), a.mean, b.mean].find(Number.isFinite) ?? Number.NaN;
  const [least, greatest] = [Math.min(a.least, b.least), Math.max(a.greatest, b.greatest)];
  return { step: b.step, weight, time: weighted("time"), mean, least, greatest };
}

/** Merges the light entries first, so that early steps keep as much detail as late ones. */
function thinned(entries: readonly Entry[]): Entry[] {
  const fair = (2 * entries.reduce((sum, { weight }) => sum + weight, 0)) / (0.75 * MOST_ENTRIES);
  const kept: Entry[] = [];
  for (const entry of entries) {
    const last = kept.at(-1);
    if (last && last.weight + entry.weight <= fair) kept[kept.length - 1] = merged(last, entry);
    else kept.push(entry);
  }
  return kept;
}

/** Over the finite values of all ranks. Collective. */
function measure(columns: readonly Column[], { communicator, step, time }: Context): Entry {
  let [sum, count, least, greatest] = [0, 0, Infinity, -Infinity];
  for (const column of columns) {
    const values = column.read();
    for (let row = 0; row < values.length; row++) {
      if (!Number.isFinite(values[row])) continue;
      sum += values[row];
      count++;
      least = Math.min(least, values[row]);
      greatest = Math.max(greatest, values[row]);
    }
  }
  const totals = communicator.allReduce([sum, count], "sum");
  const lows = communicator.allReduce([least, -greatest], "min");
  return { step, weight: 1, time, mean: totals[0] / totals[1], least: lows[0], greatest: -lows[1] };
}

/** Plain data, which a checkpoint saves: a track for each column of each input. */
export interface History {
  readonly tracks: { readonly input: number; readonly name: string; entries: Entry[] }[];
}

/** Adds this step, in place of any from this step on. Collective. */
export function record(
  { tracks }: History,
  inputs: readonly DataObject[],
  wanted: readonly string[] | undefined,
  context: Context,
): void {
  function offeredBy(leaf: Leaf): Column[] {
    if (leaf.kind === "table") return columnsOf(leaf, "ROWS", context);
    const onPoints = columnsOf(leaf, "POINTS", context);
    const isNew = ({ name }: Column): boolean => !onPoints.some((column) => column.name === name);
    return [...onPoints, ...columnsOf(leaf, "CELLS", context).filter(isNew)];
  }
  const offered = inputs.map((data) => leavesOf(data).flatMap(offeredBy));
  for (const { entries } of tracks)
    entries.length = entries.findLastIndex(({ step }) => step < context.step) + 1;
  for (const [input, { drawn }] of chooseColumns(offered, wanted, context).entries()) {
    for (const name of drawn) {
      const known = tracks.find((track) => track.input === input && track.name === name);
      const track = known ?? { input, name, entries: [] };
      if (!known) tracks.push(track);
      const columns = offered[input].filter((column) => column.name === name);
      track.entries.push(measure(columns, context));
      if (track.entries.length > MOST_ENTRIES) track.entries = thinned(track.entries);
    }
  }
}

export function plottedHistory({ tracks }: History): Plotted {
  const series = tracks.map(({ input, name, entries }): Series => {
    const all = (key: keyof Entry): number[] => entries.map((entry) => entry[key]);
    const varies = entries.some(({ least, greatest }) => greatest > least);
    return {
      input,
      name,
      xs: all("time"),
      ys: all("mean"),
      envelope: varies ? [all("least"), all("greatest")] : undefined,
    };
  });
  return { xName: "Time", series };
}
