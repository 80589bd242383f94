// Combines what all ranks know on a tree of ranks, so that none hears from more than a few others at a time.
// Each function is collective. A way of combining gets values in the order of their ranks, and must be associative.
import { exchangeValues } from "./gather.ts";
import { pack, unpack } from "./pack.ts";
import type { Ranks } from "./statistics.ts";

/** Three levels serve 32,768 ranks. */
const BRANCHES = 32;

type Combine<T> = (values: readonly T[]) => T;

/** What this rank has combined, which on the first is everything, and at each level what it heard from whom. */
function climb<T>(own: T, combine: Combine<T>, ranks: Ranks): [T, Map<number, T>[]] {
  const { rank, size } = ranks.communicator;
  const levels: Map<number, T>[] = [];
  let value = own;
  for (let stride = 1; stride < size; stride *= BRANCHES) {
    const leader = rank - (rank % (stride * BRANCHES));
    const heard = exchangeValues(new Map(rank % stride ? [] : [[leader, value]]), ranks);
    if (heard.size > 0) value = combine([...heard.values()]);
    levels.push(heard);
  }
  return [value, levels];
}

/** Hands an answer from the first rank down. `divide` makes of a branch's answer those for its parts. */
function descend<T, Answer>(
  levels: readonly Map<number, T>[],
  first: Answer,
  divide: (answer: Answer, parts: readonly T[]) => Answer[],
  ranks: Ranks,
): Answer {
  return levels.reduceRight((answer, heard) => {
    const answers = divide(answer, [...heard.values()]);
    const outgoing = new Map(Array.from(heard.keys(), (to, at) => [to, answers[at]]));
    const [own = answer] = exchangeValues(outgoing, ranks).values();
    return own;
  }, first);
}

/** On every rank, the values of all as one. On a single rank, that is its own. */
export function combineEverywhere<T>(own: T, combine: Combine<T>, ranks: Ranks): T {
  const { communicator } = ranks;
  if (communicator.size === 1) return own;
  const [all] = climb(own, combine, ranks);
  return unpack(communicator.broadcast(pack(communicator.rank === 0 ? all : null, ranks), 0));
}

/** The items of all ranks, one rank's after another's. */
export function joinEverywhere<T>(own: readonly T[], ranks: Ranks): readonly T[] {
  return combineEverywhere(own, (lists) => lists.flat(), ranks);
}

/** The items of all ranks, each once and in the order in which they first come. They are compared as JSON. */
export function distinctEverywhere<T>(own: readonly T[], ranks: Ranks): T[] {
  const distinct = (lists: readonly (readonly T[])[]): T[] => [
    ...new Map(lists.flat().map((item) => [JSON.stringify(item), item])).values(),
  ];
  return combineEverywhere(distinct([own]), distinct, ranks);
}

/** For each key that this rank has, the values of all ranks for it as one. Only the first hears of every key. */
export function combineByKey<T>(
  own: readonly (readonly [key: number, value: T])[],
  combine: (earlier: T, later: T) => T,
  ranks: Ranks,
): Map<number, T> {
  type Entries = typeof own;
  function merge(lists: readonly Entries[]): Entries {
    const merged = new Map<number, T>();
    for (const [key, value] of lists.flat())
      merged.set(key, merged.has(key) ? combine(merged.get(key) as T, value) : value);
    return [...merged];
  }
  function divide(answer: Entries, parts: readonly Entries[]): Entries[] {
    const values = new Map(answer);
    return parts.map((part) => part.map(([key]) => [key, values.get(key) as T]));
  }
  const [all, levels] = climb(merge([own]), merge, ranks);
  return new Map(descend(levels, all, divide, ranks));
}

/** The sum over the ranks before this one, and over all. */
export function sumsOver(own: number, ranks: Ranks): { readonly before: number; readonly total: number } {
  const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
  const [total, levels] = climb(own, sum, ranks);
  return descend(
    levels,
    { before: 0, total },
    ({ before, total }, parts) => parts.map((_, at) => ({ before: before + sum(parts.slice(0, at)), total })),
    ranks,
  );
}
