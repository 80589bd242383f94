// Lines up the inputs' frames as the steps of one simulation.
import { CatalyzeError, quote } from "../../core/diagnostics/problem.ts";
import type { Frame } from "./series.ts";

export interface Step {
  readonly step: number;
  readonly time: number;
  /** What each input holds in this step. */
  readonly frames: Readonly<Record<string, Frame>>;
}

/** Two writers may round the same time differently. */
const ROUNDING = 1e-9;

/** For each of the leader's frames, the follower's latest: by time if both know it, and else by step. */
function follow(name: string, follower: readonly Frame[], leader: readonly Frame[]): Frame[] {
  if (follower.length === 1) return leader.map(() => follower[0]);
  const timed = follower[0].time !== undefined && leader[0].time !== undefined;
  const momentOf = ({ step, time = step }: Frame): number => (timed ? time : step);
  let next = 0;
  return leader.map(momentOf).map((moment) => {
    const limit = moment + (timed ? ROUNDING * Math.abs(moment) : 0);
    while (next < follower.length && momentOf(follower[next]) <= limit) next++;
    if (next > 0) return follower[next - 1];
    throw new CatalyzeError(
      `The input ${quote(name)} has nothing yet at ${timed ? "time" : "step"} ${moment}.`,
      {
        remedy: "The first series sets the steps, so put the one that starts last first.",
      },
    );
  });
}

/**
 * The first input that is a series sets the steps, and `count` keeps the first so many.
 * Without a series, the same frames are fed `count` times.
 */
export function scheduleSteps(inputs: ReadonlyMap<string, readonly Frame[]>, count?: number): Step[] {
  const all = [...inputs];
  const leader = all.find(([, frames]) => frames.length > 1)?.[1].slice(0, count);
  if (!leader) {
    const frames = Object.fromEntries(all.map(([name, [frame]]) => [name, frame]));
    const { step = 0, time = step } = all[0]?.[1][0] ?? {};
    return Array.from({ length: count ?? 1 }, (_, index) => ({
      step: step + index,
      time: time + index,
      frames,
    }));
  }
  if (count !== undefined && count > leader.length) {
    throw new CatalyzeError(`--steps is ${count}, but the series has ${leader.length} steps.`, {
      remedy: "Leave it out to replay them all.",
    });
  }
  const columns = all.map(([name, frames]) => [name, follow(name, frames, leader)] as const);
  return leader.map(({ step, time = step }, index) => ({
    step,
    time,
    frames: Object.fromEntries(columns.map(([name, frames]) => [name, frames[index]])),
  }));
}
