// A pass over the sums moves several times the bytes of the sample, and memory is what limits it. So a few samples wait
// as plain copies, and one pass adds them all. That gives the very same bits, whenever the pass is made.
import type { Floats } from "../../../data/array.ts";
import { classOf, type Memory } from "../../../data/memory.ts";
import type { Field } from "./fields.ts";
import type { Settings } from "./settings.ts";
import { addSamples, lasting, type Sums, type Weighed } from "./sums.ts";

/** As far as this file needs a piece. */
interface Batching {
  readonly fields: readonly Field[];
  readonly parts: readonly Sums[];
  /** The samples that the last part does not hold yet. */
  readonly waiting: Weighed[];
}

/** The memory for each place in a piece's queue. It is no part of the state, so a checkpoint has only what waits. */
const rooms = new WeakMap<readonly Field[], Floats[][]>();

/** Covariances and times need each sample by itself, and without the engine the arithmetic is the limit. */
function mostWaiting(
  { parts }: Batching,
  values: readonly Floats[],
  settings: Settings,
  { engine }: Memory,
): number {
  const { covariances, computeTimeOfMinimum, computeTimeOfMaximum, saveMemory } = settings;
  if (saveMemory || covariances.length > 0 || computeTimeOfMinimum || computeTimeOfMaximum) return 0;
  if (!parts[parts.length - 1].some(({ buffers }) => engine?.holds(buffers[0] as Floats))) return 0;
  return values.some((own) => own.BYTES_PER_ELEMENT === 4) ? 3 : 2;
}

/** Adds what waits to the last part. */
export function catchUp({ fields, parts, waiting }: Batching, memory: Memory): void {
  if (waiting.length > 0) addSamples(parts[parts.length - 1], fields, [], waiting.splice(0), memory);
}

/** Says whether the sample could wait. If not, it must be added after those that do. */
export function letWait(piece: Batching, sample: Weighed, settings: Settings, memory: Memory): boolean {
  const { fields, waiting } = piece;
  if (sample.before === 0 || waiting.length >= mostWaiting(piece, sample.values, settings, memory))
    return false;
  const room = rooms.get(fields) ?? [];
  rooms.set(fields, room);
  room[waiting.length] ??= sample.values.map((own) => lasting(classOf(own), own.length, memory));
  const copies = room[waiting.length];
  for (const [at, own] of sample.values.entries()) copies[at].set(own);
  waiting.push({ ...sample, values: copies });
  return true;
}
