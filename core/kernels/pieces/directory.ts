// Lets the pieces of datasets trade values, however many of them each rank holds.
import { exchangeValues } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";

/** A rank, and a place in its list of pieces. */
export interface Address {
  readonly rank: number;
  readonly piece: number;
}

export function compareAddresses(a: Address, b: Address): number {
  return a.rank - b.rank || a.piece - b.piece;
}

/** A value for a piece, or one that came from it. */
export type Letter<T> = readonly [Address, T];

/** Sends each piece's letters, and gives those that came for it, in the order of their senders. Collective. */
export function post<T>(outgoing: readonly (readonly Letter<T>[])[], ranks: Ranks): Letter<T>[][] {
  const bags = new Map<number, { from: number; to: number; content: T }[]>();
  for (const [from, letters] of outgoing.entries()) {
    for (const [{ rank, piece }, content] of letters) {
      const bag = bags.get(rank) ?? [];
      bag.push({ from, to: piece, content });
      bags.set(rank, bag);
    }
  }
  const incoming = outgoing.map((): Letter<T>[] => []);
  for (const [rank, bag] of exchangeValues(bags, ranks)) {
    for (const { from, to, content } of bag) incoming[to].push([{ rank, piece: from }, content]);
  }
  return incoming;
}
