// Brings plain data from other ranks. Each function is collective, and a rank's own value is never copied.
import { pack, unpack } from "./pack.ts";
import type { Ranks } from "./statistics.ts";

/** On `root`, the value of each rank in order. On the others, an empty list. */
export function gather<T>(value: T, ranks: Ranks, root = 0): T[] {
  const { rank, size } = ranks.communicator;
  if (size === 1) return [value];
  const received = ranks.communicator.exchange(new Map(rank === root ? [] : [[root, pack(value, ranks)]]));
  if (rank !== root) return [];
  return Array.from(received.values(), (bytes) => unpack<T>(bytes)).toSpliced(root, 0, value);
}

/** Lets the first rank answer each rank, from the values of all. So only the first holds what grows with their number. */
export function askFirst<T, Answer>(value: T, answer: (values: T[]) => Answer[], ranks: Ranks): Answer {
  const values = gather(value, ranks);
  const answers = ranks.communicator.rank === 0 ? answer(values) : [];
  return exchangeValues(new Map(answers.entries()), ranks).get(0) as Answer;
}

/** On every rank, the value of each rank in order. That grows with their number, as nothing in combine.ts does. */
export function gatherEverywhere<T>(value: T, ranks: Ranks): T[] {
  const { rank, size } = ranks.communicator;
  if (size === 1) return [value];
  const received = ranks.communicator.allGather(pack(value, ranks));
  return received.map((bytes, sender) => (sender === rank ? value : unpack<T>(bytes)));
}

/** Sends a value to each of some ranks, and returns what was sent here, by sender in rising order. */
export function exchangeValues<T>(outgoing: ReadonlyMap<number, T>, ranks: Ranks): Map<number, T> {
  const { rank, size } = ranks.communicator;
  if (size === 1) return new Map(outgoing);
  const packed = new Map(
    Array.from(outgoing, ([to, value]) => [to, to === rank ? new Uint8Array(1) : pack(value, ranks)]),
  );
  const received = ranks.communicator.exchange(packed);
  return new Map(
    Array.from(received, ([from, bytes]) => [
      from,
      from === rank ? (outgoing.get(rank) as T) : unpack<T>(bytes),
    ]),
  );
}
