// One row of figures about all points, cells or rows of a dataset, under ParaView's names.
import { componentOf, type DataArray, dataArray, type Floats } from "../../../data/array.ts";
import { type Association, arraysOf, findArray } from "../../../data/attributes.ts";
import type { Leaf } from "../../../data/dataset.ts";
import { isEmpty } from "../../../data/empty.ts";
import { GHOST_ARRAY, UNOWNED_CELL, UNOWNED_POINT } from "../../../data/ghosts.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { floats, magnitudes } from "../../../data/values.ts";
import { orderStatistics } from "../../../kernels/arrays/order-statistics.ts";
import { withScratch } from "../../../kernels/arrays/scratch.ts";
import { VALID_MASK } from "../../../kernels/locate/probe.ts";
import { agreeOnColumns, type Column, findColumn } from "../../../parallel/columns.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { associationIn, idsWithout } from "./rows.ts";

const FIGURES = ["min", "q1", "med", "q3", "max", "avg", "std", "sum"];
const COORDINATES = "point coordinates";

interface Part {
  readonly arrays: readonly DataArray[];
  /** The tuples that count. */
  readonly ids: Int32Array;
}

/** Ghosts are left out, and so is what a probe has missed. */
function partOf(leaf: Leaf, wanted: Association, memory: Memory): Part {
  const association = associationIn(leaf, wanted);
  const all = arraysOf(leaf, association);
  const owned = idsWithout(association === "CELLS" ? UNOWNED_CELL : UNOWNED_POINT, leaf, association, memory);
  const mask = findArray(all, VALID_MASK);
  const valid = mask && floats(mask, memory);
  const arrays = all.filter(
    ({ name, type }) => type !== "String" && name !== GHOST_ARRAY && name !== VALID_MASK,
  );
  if (leaf.kind !== "table" && association === "POINTS")
    arrays.push(dataArray(COORDINATES, pointsOf(leaf, memory), 3));
  return { arrays, ids: valid ? owned.filter((id) => valid[id] !== 0) : owned };
}

/** Each number that a tuple gives, by its name: a component, or `undefined` for the length. */
function quantitiesOf({ name, components }: Column): [name: string, component: number | undefined][] {
  if (name === COORDINATES) return ["X", "Y", "Z"].map((axis, at) => [axis, at]);
  if (components === 1) return [[name, 0]];
  const each = Array.from({ length: components }, (_, at): [string, number] => [`${name} (${at})`, at]);
  return [...each, [`${name} (Magnitude)`, undefined]];
}

/** Copies the values at `ids` that are numbers, and gives the new length of `target`. */
function collect(values: Floats, ids: Int32Array, target: Float64Array, start: number): number {
  let length = start;
  for (let at = 0; at < ids.length; at++)
    if (!Number.isNaN(values[ids[at]])) target[length++] = values[ids[at]];
  return length;
}

function sumOfPowers(values: Float64Array, center: number, isSquared: boolean): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += isSquared ? (values[at] - center) ** 2 : values[at];
  return sum;
}

/** In the order of `FIGURES`. As in ParaView, "std" is that of a sample, and a quartile is the mean of two neighbours. */
function figuresOf(values: Float64Array, ranks: Ranks): number[] {
  const { communicator } = ranks;
  const [count, sum] = communicator.allReduce([values.length, sumOfPowers(values, 0, false)], "sum");
  if (count === 0) return FIGURES.map((figure) => (figure === "sum" ? 0 : Number.NaN));
  const [squares] = communicator.allReduce([sumOfPowers(values, sum / count, true)], "sum");
  const places = [0, 1, 2, 3, 4]
    .flatMap((quarter) => [Math.round((quarter * count) / 4) - 1, Math.floor((quarter * count) / 4)])
    .map((place) => Math.min(Math.max(place, 0), count - 1));
  const found = orderStatistics(values, count, places, ranks);
  const quartiles = [0, 2, 4, 6, 8].map((at) =>
    found[at] === found[at + 1] ? found[at] : (found[at] + found[at + 1]) / 2,
  );
  return [...quartiles, sum / count, Math.sqrt(squares / Math.max(1, count - 1)), sum];
}

/** The row for the leaves of all ranks together. `NaN` is left out of every figure but "N". Collective. */
export function summaryOf(leaves: readonly Leaf[], association: Association, ranks: Ranks): DataArray[] {
  const parts = leaves.filter((leaf) => !isEmpty(leaf)).map((leaf) => partOf(leaf, association, ranks));
  const own = parts.reduce((sum, { ids }) => sum + ids.length, 0);
  const [count] = ranks.communicator.allReduce([own], "sum");
  const row = new Map([["N", count]]);
  for (const column of agreeOnColumns(
    parts.map(({ arrays }) => arrays),
    false,
    ranks,
  )) {
    for (const [name, component] of quantitiesOf(column)) {
      // An array called "X" comes before the coordinates, and keeps its name.
      if (row.has(`min(${name})`)) continue;
      withScratch(ranks, (scratch) => {
        const values = scratch.empty(Float64Array, own);
        let length = 0;
        for (const { arrays, ids } of parts) {
          const array = findColumn(arrays, column) as DataArray;
          length = collect(
            magnitudes(component === undefined ? array : componentOf(array, component), scratch),
            ids,
            values,
            length,
          );
        }
        for (const [at, figure] of figuresOf(values.subarray(0, length), scratch).entries())
          row.set(`${FIGURES[at]}(${name})`, figure);
      });
    }
  }
  const figures = Array.from(row, ([name, value]) => dataArray(name, Float64Array.of(value)));
  return [...figures, dataArray(VALID_MASK, Int8Array.of(Number(count > 0)))];
}
