// The particles that a node remembers, and how a sample moves, releases and ends them.

import { dataArray } from "../../../data/array.ts";
import { mergeArrays } from "../../../data/attributes.ts";
import type { DataObject } from "../../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../../data/empty.ts";
import { heap, type Memory } from "../../../data/memory.ts";
import { floats } from "../../../data/values.ts";
import { refuse } from "../../../diagnostics/problem.ts";
import { orderStatistics } from "../../../kernels/arrays/order-statistics.ts";
import { USUAL_REACH } from "../../../kernels/locate/locator.ts";
import { concatenate } from "../../../kernels/meshes/append.ts";
import { arraysAlong, flowOf } from "../../../kernels/tracing/flow.ts";
import { TracedDomain } from "../../../kernels/tracing/traced-domain.ts";
import { VelocityField } from "../../../kernels/tracing/velocity.ts";
import { joinEverywhere } from "../../../parallel/combine.ts";
import type { Context } from "../../../pipeline/context.ts";
import { ROUNDING } from "../../../pipeline/timetable.ts";
import { joinLedgers, type Ledger } from "../ledger/ledger.ts";
import { Advection, MOST_STEPS } from "./advection.ts";
import { earlierField, hasSameCells, inFloats, keepFlow } from "./earlier-flow.ts";
import { arraysOfRows, BIRTH_STEP, BIRTH_TIME, columnOf, ID, POSITION, RELEASE, ROW, SEED } from "./rows.ts";
import { seedsOf } from "./seeds.ts";
import type { Settings } from "./settings.ts";

/** What all ranks hold alike. */
interface Progress {
  /** Those of the last sample. */
  readonly step: number;
  readonly time: number;
  readonly samples: number;
  readonly releases: number;
  readonly nextId: number;
  /** With `staticSeeds`. */
  readonly seeds?: Float64Array;
}

export interface Swarm {
  readonly progress: Progress;
  /** The particles in this rank's cells, as rows.ts lays them out, and the input's arrays at each. */
  readonly rows: Float64Array;
  readonly sampled: Ledger;
  readonly flow: DataObject;
}

export interface Inputs {
  readonly input: DataObject;
  readonly seedSource: DataObject;
}

/** The names of two columns of `cloudOf` that are no point arrays. */
export const POINTS = "particle position";
export const RELEASES = "particle release";

/** Each seed is taken up by the first rank that may hold it, which hands it on if it does not. */
function release(
  seeds: Float64Array,
  { releases, nextId }: Pick<Progress, "releases" | "nextId">,
  domain: TracedDomain,
  advection: Advection,
  context: Context,
): void {
  const row = new Float64Array(ROW);
  row[RELEASE] = releases;
  row[BIRTH_STEP] = context.step;
  row[BIRTH_TIME] = context.time;
  for (let seed = 0; 3 * seed < seeds.length; seed++) {
    for (let axis = 0; axis < 3; axis++) row[POSITION + axis] = seeds[3 * seed + axis];
    if (Math.min(...domain.ranksAround(row)) !== context.rank) continue;
    row[ID] = nextId + seed;
    row[SEED] = seed;
    advection.add(row, true);
  }
}

/** The rows without the oldest particles, if there are too many. Collective. */
function withinLimit(
  rows: Float64Array,
  total: number,
  { maximumNumberOfParticles: most }: Settings,
  context: Context,
): Float64Array {
  if (total <= most) return rows;
  context.warn(
    `There are more than ${most} particles, so the oldest end early.`,
    'Raise "maximumNumberOfParticles" or "forceReinjectionEveryNSteps", or set "maximumAge".',
  );
  const ids = floats(columnOf(rows, "", ID), context);
  const [oldest] = orderStatistics(ids, total, [total - most], context);
  let length = 0;
  for (let at = 0; at < rows.length; at += ROW) {
    if (rows[at + ID] < oldest) continue;
    rows.copyWithin(length, at, at + ROW);
    length += ROW;
  }
  return rows.subarray(0, length);
}

/** Tells of particles that are lost for a reason which the result does not show, and counts the others. Collective. */
function takeStock(rows: Float64Array, { exhausted }: Advection, isFirst: boolean, context: Context): number {
  const [total, lost] = context.communicator.allReduce([rows.length / ROW, exhausted], "sum");
  if (isFirst && total === 0)
    context.warn(
      "No seed lies in the data, so there are no particles.",
      'Check the position of "seedSource".',
    );
  if (lost > 0) {
    context.warn(
      `${lost} particles have ended, since they needed more than ${MOST_STEPS} steps from one sample to the next.`,
      'Sample more often, or raise "maximumStepLength". Check the velocity, too: the simulation may have diverged.',
    );
  }
  return total;
}

/** Collective. It gives `known` itself for a sample after `terminationTime`. */
export function moveSwarm(
  known: Swarm | undefined,
  { input, seedSource }: Inputs,
  settings: Settings,
  context: Context,
): Swarm {
  const { step, time } = context;
  const { forceReinjectionEveryNSteps: period, terminationTime, maximumAge = Infinity } = settings;
  if (known && terminationTime > 0 && time > terminationTime * (1 + ROUNDING)) return known;
  const progress = known?.progress ?? { step, time, samples: 0, releases: 0, nextId: 0 };
  if (known && !(time > progress.time))
    refuse(
      `The time has gone from ${progress.time} to ${time}, so the particles cannot move`,
      "Give each step a later time",
    );

  const flow = inFloats(flowOf(input, settings.selectInputVectors, context), context);
  const domain = new TracedDomain(flow.flowing, USUAL_REACH, context);
  const now = new VelocityField(domain, flow.vectorsOf, false, context);
  const isSameHere = known !== undefined && hasSameCells(known.flow, flow, context);
  const [isSame] = context.communicator.allReduce([Number(isSameHere)], "min");
  const before = known ? earlierField(known.flow, flow, isSame ? domain : undefined, context) : now;

  const advection = new Advection(before, now, time - progress.time, settings, context);
  for (let at = 0; known && at < known.rows.length; at += ROW) {
    const isAlive = time - known.rows[at + BIRTH_TIME] <= maximumAge * (1 + ROUNDING);
    if (isAlive) advection.add(known.rows.subarray(at, at + ROW), false);
  }
  const isDue = progress.samples === 0 || progress.samples % period === 0;
  const seeds = isDue ? (progress.seeds ?? seedsOf(seedSource, context)) : undefined;
  if (seeds) release(seeds, progress, domain, advection, context);
  const arrived = advection.finish();
  const rows = withinLimit(arrived, takeStock(arrived, advection, !known, context), settings, context);

  const positions = dataArray("Points", floats(columnOf(rows, "", POSITION, 3), context), 3);
  const columns = arraysAlong({ ...EMPTY_POLYDATA, points: positions }, domain, flow.vectorsOf, context);
  return {
    progress: {
      step,
      time,
      samples: progress.samples + 1,
      releases: progress.releases + Number(isDue),
      nextId: progress.nextId + (seeds?.length ?? 0) / 3,
      seeds: settings.staticSeeds ? (progress.seeds ?? seeds) : undefined,
    },
    rows,
    sampled: joinLedgers([{ rows: positions.tuples, columns }], context),
    flow: keepFlow(flow, isSameHere ? known.flow : undefined),
  };
}

/** The saved grids stay as they were divided, and the next sample hands each particle to its new rank. Collective. */
export function resumeSwarm(saved: readonly Swarm[], context: Context): Swarm {
  const [progress] = joinEverywhere(context.rank === 0 ? [saved[0].progress] : [], context);
  const rows = concatenate(
    [dataArray("", new Float64Array()), ...saved.map((swarm) => dataArray("", swarm.rows))],
    heap,
  );
  return {
    progress,
    rows: rows.buffers[0] as Float64Array,
    sampled: joinLedgers(
      saved.map(({ sampled }) => sampled),
      context,
    ),
    flow: { kind: "multiblock", blocks: saved.map(({ flow }) => ({ data: flow })), fieldData: [] },
  };
}

/** This rank's particles, with all that a result shows of them. */
export function cloudOf(
  { rows, sampled, progress }: Swarm,
  { computeVorticity }: Settings,
  memory: Memory,
): Ledger {
  const own = [
    columnOf(rows, POINTS, POSITION, 3),
    columnOf(rows, RELEASES, RELEASE),
    ...arraysOfRows(rows, progress.time, computeVorticity, memory),
  ];
  return { rows: rows.length / ROW, columns: mergeArrays(sampled.columns, own) };
}
