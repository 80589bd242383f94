// Nodes of one signature may still remember different things: one ends earlier, or is drawn on other steps.
import type { PipelineNode } from "../pipeline/declaration.ts";
import { scheduleOf } from "../pipeline/timetable.ts";

/** What tells twins apart. Either part may change between two runs. */
export interface Label {
  readonly id: string;
  readonly end: string;
}

export function labelOf(node: PipelineNode): Label {
  const { endStep, endTime } = scheduleOf(node);
  return { id: node.id, end: `${endStep} ${endTime}` };
}

const LIKENESSES: readonly ((label: Label) => string)[] = [
  ({ id, end }) => JSON.stringify([id, end]),
  ({ id }) => id,
  ({ end }) => end,
];

/** For each of `present`, its place in `saved`, unless that would be a guess. Those that are alike go by their order. */
export function pairTwins(present: readonly Label[], saved: readonly Label[]): (number | undefined)[] {
  if (present.length === 1 && saved.length === 1) return [0];
  const pairs: (number | undefined)[] = present.map(() => undefined);
  for (const likeness of LIKENESSES) {
    for (const key of new Set(present.map(likeness))) {
      const these = [...present.keys()].filter(
        (at) => pairs[at] === undefined && likeness(present[at]) === key,
      );
      const those = [...saved.keys()].filter((at) => !pairs.includes(at) && likeness(saved[at]) === key);
      if (these.length === those.length) for (const [turn, at] of these.entries()) pairs[at] = those[turn];
    }
  }
  return pairs;
}
