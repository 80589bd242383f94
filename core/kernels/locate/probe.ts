// Gives the points of some datasets the values of a domain. The rank that owns the cell works each one out.

import {
  type DataArray,
  dataArray,
  type Floats,
  NUMERIC_TYPES,
  type TypedArray,
  withValues,
} from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import { boundsOf } from "../../data/bounds.ts";
import { pointCount } from "../../data/counts.ts";
import type { DataObject, Dataset } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import type { Memory, TypedArrayClass } from "../../data/memory.ts";
import type { SelectedArray } from "../../data/select.ts";
import { withoutShapeArrays } from "../../data/shape-arrays.ts";
import { floats, interleaved } from "../../data/values.ts";
import { agreeOnColumns, type Column, findColumn } from "../../parallel/columns.ts";
import { exchangeValues } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Feature } from "../../pipeline/feature.ts";
import { withScratch } from "../arrays/scratch.ts";
import { pickTuples, placeTuples } from "../arrays/transfer.ts";
import { everyId, renumber } from "../ids/id-lists.ts";
import { IntList } from "../ids/int-list.ts";
import { pickPoints } from "../meshes/pick-points.ts";
import type { Domain } from "./domain.ts";
import { RankMap, ranksWithin } from "./rank-map.ts";
import { type Samples, sampleDomain } from "./samples.ts";

/** 1 at each point that lies in a cell, and 0 at the others. */
export const VALID_MASK = "vtkValidPointMask";
/** Points are probed this many at a time, which bounds the memory for their weights. */
const BATCH = 16_384;

export interface Probing {
  /** Also gives the arrays that only some blocks have. Floats are then `NaN` where they have no value, and not 0. */
  readonly partial?: boolean;
  /** Takes the value of a cell's nearest point, where it would interpolate. */
  readonly categorical?: boolean;
  /** Which cell arrays to give. By default, all. */
  cellArrays?(data: Dataset): readonly DataArray[];
}

export interface SnappingFeature extends Feature {
  readonly feature: "SnapToCell";
  /** @internal Fills in what `probe` gave for the points that lie outside the source, but within `radius`. Collective. */
  snap(
    source: DataObject,
    targets: readonly Dataset[],
    samples: readonly DataArray[][],
    radius: number,
    probing: Probing,
    context: Context,
  ): void;
}

/** Where the blocks differ in an array's type, its output holds doubles. */
export function inTypeOf(output: DataArray, array: DataArray, memory: Memory): DataArray {
  return array.type === output.type ? array : withValues(array, Float64Array.from(floats(array, memory)));
}

/** A point array hides a cell array of its name. */
function arraysToProbe(data: Dataset, { cellArrays }: Probing, memory: Memory): SelectedArray[] {
  const cellData = withoutShapeArrays(cellArrays?.(data) ?? data.cellData).filter(
    ({ name }) => !findArray(data.pointData, name),
  );
  return [
    ...withoutShapeArrays(data.pointData).map((array) => ({ ...array, association: "POINTS" as const })),
    ...cellData.map((array) => ({ ...array, roles: [], association: "CELLS" as const })),
  ]
    .filter(({ name }) => name !== GHOST_ARRAY && name !== VALID_MASK)
    .map((array) => ({ ...array, buffers: [interleaved(array, memory)], stride: array.components }));
}

function blankArray(column: Column, tuples: number, partial: boolean, memory: Memory): DataArray {
  const { type, components } = column;
  const length = tuples * components;
  const Type: TypedArrayClass<TypedArray> | undefined = type === "String" ? undefined : NUMERIC_TYPES[type];
  const values = Type ? memory.zeros(Type, length) : Array<string>(length).fill("");
  if (partial && type.startsWith("Float")) (values as Floats).fill(Number.NaN);
  // Many samples share the ids of one point or cell, so those no longer identify anything.
  const roles = column.roles.filter((role) => !role.endsWith("Ids"));
  return { ...column, roles, tuples, buffers: [values], stride: components };
}

/** Sends each position to the ranks that may hold it, and brings back what they find. */
function askRanks(
  domain: Domain,
  points: DataArray,
  sample: (points: DataArray) => Samples[],
  ranks: Ranks,
): Samples[] {
  if (ranks.communicator.size === 1) return sample(points);
  const xyz = floats(points, ranks);
  const sought = boundsOf({ ...EMPTY_POLYDATA, points }, ranks);
  const holders = new RankMap(ranksWithin(domain.bounds, sought, ranks), ranks);
  const position = new Float64Array(3);
  const asked = new Map<number, IntList>();
  for (let slot = 0; slot < points.tuples; slot++) {
    for (let axis = 0; axis < 3; axis++) position[axis] = xyz[3 * slot + axis];
    for (const rank of holders.around(position)) {
      if (!asked.has(rank)) asked.set(rank, new IntList(ranks));
      asked.get(rank)?.push(slot);
    }
  }
  const questions = new Map(
    Array.from(asked, ([rank, slots]) => [rank, pickTuples(points, slots.finish(), ranks)]),
  );
  const answers = new Map(
    Array.from(exchangeValues(questions, ranks), ([rank, theirs]) => [rank, sample(theirs)]),
  );
  return Array.from(exchangeValues(answers, ranks)).flatMap(([rank, found]) => {
    for (const { slots } of found) renumber(slots, (asked.get(rank) as IntList).values, slots);
    return found;
  });
}

/** Writes the best sample of each position to the outputs, from tuple `start` on. The last output is the mask. */
function keepBest(
  found: readonly Samples[],
  outputs: readonly DataArray[],
  start: number,
  memory: Memory,
): void {
  const valid = outputs[outputs.length - 1].buffers[0] as Int8Array;
  const least = memory.empty(Float64Array, BATCH).fill(Infinity);
  for (const { slots, costs } of found)
    for (let at = 0; at < slots.length; at++) if (costs[at] < least[slots[at]]) least[slots[at]] = costs[at];
  for (const { slots, costs, arrays } of found) {
    for (let at = 0; at < slots.length; at++) {
      const point = start + slots[at];
      const wins = !valid[point] && costs[at] === least[slots[at]];
      slots[at] = wins ? point : -1;
      if (wins) valid[point] = 1;
    }
    for (const output of outputs) {
      const array = findColumn(arrays, output);
      if (array) placeTuples(inTypeOf(output, array, memory), slots, output.buffers[0], memory);
    }
  }
}

/** For each target, the domain's point and cell arrays at its points, and last the `VALID_MASK`. Collective. */
export function probe(
  domain: Domain,
  targets: readonly Dataset[],
  probing: Probing,
  ranks: Ranks,
): DataArray[][] {
  const { partial = false, categorical = false } = probing;
  const offered = domain.parts.map(({ data }) => arraysToProbe(data, probing, ranks));
  const columns = agreeOnColumns(offered, partial, ranks);
  const arrays = offered.map((list) => columns.flatMap((column) => findColumn(list, column) ?? []));
  const outputs = targets.map((target) => [
    ...columns.map((column) => blankArray(column, pointCount(target), partial, ranks)),
    dataArray(VALID_MASK, ranks.zeros(Int8Array, pointCount(target))),
  ]);

  const batches = targets.flatMap((target, index) =>
    Array.from({ length: Math.ceil(pointCount(target) / BATCH) }, (_, batch) => ({
      index,
      start: batch * BATCH,
    })),
  );
  const [rounds] = ranks.communicator.allReduce([batches.length], "max");
  for (let round = 0; round < rounds; round++) {
    withScratch(ranks, (scratch) => {
      const sample = (points: DataArray): Samples[] =>
        sampleDomain(domain, arrays, floats(points, scratch), categorical, scratch);
      if (round >= batches.length) {
        askRanks(domain, EMPTY_POLYDATA.points, sample, scratch);
        return;
      }
      const { index, start } = batches[round];
      const ids = everyId(Math.min(BATCH, pointCount(targets[index]) - start), scratch, start);
      keepBest(
        askRanks(domain, pickPoints(targets[index], ids, scratch), sample, scratch),
        outputs[index],
        start,
        scratch,
      );
    });
  }
  return outputs;
}
