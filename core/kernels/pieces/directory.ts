// Lets the pieces of datasets find each other and trade values, however many of them each rank holds.
import { bytesOf } from "../../data/memory.ts";
import { exchangeValues } from "../../parallel/gather.ts";
import type { Ranks } from "../../parallel/statistics.ts";

/** A rank, and a place in its list of pieces. */
export interface Address {
  readonly rank: number;
  readonly piece: number;
}

/** What a piece tells all others. Those of one `group` are parts of one dataset. */
export interface Notice {
  readonly group: number;
  readonly facts: ArrayLike<number> & Iterable<number>;
}

export interface Listing extends Address {
  readonly facts: Float64Array;
}

/**
 * For each group that this rank has a piece of, all its pieces in the order of their addresses.
 * Every notice has `factCount` facts. Collective.
 */
export function listGroups(own: readonly Notice[], factCount: number, ranks: Ranks): Map<number, Listing[]> {
  const groups = new Map(own.map(({ group }): [number, Listing[]] => [group, []]));
  const told = Float64Array.from(own.flatMap(({ group, facts }) => [group, ...facts]));
  for (const [rank, bytes] of ranks.communicator.allGather(bytesOf(told)).entries()) {
    const rows = new Float64Array(new Uint8Array(bytes).buffer);
    for (let piece = 0, at = 0; at < rows.length; piece++, at += 1 + factCount) {
      groups.get(rows[at])?.push({ rank, piece, facts: rows.subarray(at + 1, at + 1 + factCount) });
    }
  }
  return groups;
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
