// Where the particles have been. Each rank keeps the points that lay in its own cells.
import { dataArray } from "../../../data/array.ts";
import { mergeArrays } from "../../../data/attributes.ts";
import { heap, type Memory } from "../../../data/memory.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";
import type { Context } from "../../../pipeline/context.ts";
import { EMPTY_LEDGER, joinLedgers, type Ledger, numbersIn, pickRows, withRows } from "../ledger/ledger.ts";
import type { Settings } from "./settings.ts";
import { cloudOf, RELEASES, resumeSwarm, type Swarm } from "./swarm.ts";

/** The column that numbers the samples, from 0. It is no point array. */
export const SAMPLE = "particle sample";

export interface Trails {
  readonly swarm: Swarm;
  readonly points: Ledger;
  /** Only every so many samples leave a point. */
  readonly stride: number;
}

export interface TrailSettings extends Settings {
  readonly maxTrackLength?: number;
  readonly maximumNumberOfPoints: number;
}

function lastPointsOf(swarm: Swarm, settings: Settings, memory: Memory): Ledger {
  const { rows, columns } = cloudOf(swarm, settings, memory);
  const { step, time, samples } = swarm.progress;
  const moment = [
    dataArray("SimulationTime", new Float64Array(rows).fill(time)),
    dataArray("SimulationTimeStep", new Int32Array(rows).fill(step)),
    dataArray(SAMPLE, new Int32Array(rows).fill(samples - 1)),
  ];
  return {
    rows,
    columns: mergeArrays(
      columns.filter(({ name }) => name !== RELEASES),
      moment,
    ),
  };
}

/** The points of the samples that `keeps` picks, in memory of their own. */
function ofSamples(points: Ledger, keeps: (sample: number) => boolean, memory: Memory): Ledger {
  const samples = numbersIn(points, SAMPLE, memory);
  return pickRows(
    points,
    everyId(points.rows, memory).filter((row) => keeps(samples[row])),
    heap,
  );
}

/** Adds the swarm's last sample. Collective. */
export function extendTrails(
  known: Trails | undefined,
  swarm: Swarm,
  settings: TrailSettings,
  context: Context,
): Trails {
  const { maxTrackLength = Infinity, maximumNumberOfPoints } = settings;
  const sample = swarm.progress.samples - 1;
  let { points, stride } = known ?? { points: EMPTY_LEDGER, stride: 1 };
  if (swarm === known?.swarm || sample % stride !== 0) return { swarm, points, stride };
  points = withRows(points, lastPointsOf(swarm, settings, context), context);
  // Dropping old points costs as much as all of them, so it waits until half are old.
  if (sample % maxTrackLength < stride)
    points = ofSamples(points, (own) => sample - own < maxTrackLength, context);
  if (context.communicator.allReduce([points.rows], "sum")[0] > maximumNumberOfPoints) {
    context.warn(
      `The paths have more than ${maximumNumberOfPoints} points, so from now on they keep only those of every second sample, then of every fourth, and so on.`,
      'The particles move as exactly as before. Raise "maximumNumberOfPoints", or set "maxTrackLength".',
    );
    stride *= 2;
    points = ofSamples(points, (own) => own % stride === 0, context);
  }
  return { swarm, points, stride };
}

/** Collective. */
export function resumeTrails(saved: readonly Trails[], context: Context): Trails {
  const [stride] = context.communicator.allReduce([saved[0]?.stride ?? 1], "max");
  const swarm = resumeSwarm(
    saved.map((trails) => trails.swarm),
    context,
  );
  return {
    swarm,
    points: joinLedgers(
      saved.map(({ points }) => points),
      context,
    ),
    stride,
  };
}

/** This rank's points of the paths, which always end where the particles are. */
export function pointsOfTrails({ swarm, points }: Trails, settings: TrailSettings, memory: Memory): Ledger {
  const { maxTrackLength = Infinity } = settings;
  const last = swarm.progress.samples - 1;
  const earlier = ofSamples(points, (sample) => sample < last && last - sample < maxTrackLength, memory);
  return withRows(earlier, lastPointsOf(swarm, settings, memory), memory);
}
