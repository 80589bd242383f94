export type Reduction = "sum" | "min" | "max";

/**
 * The ranks that co-process together. Every method is collective and synchronous: all ranks call it, in the same
 * order. Results are the caller's to keep, and arguments are left as they were.
 */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Combines lists of equal length, element by element. */
  allReduce(values: ArrayLike<number>, reduction: Reduction): Float64Array;
  /** Gives every rank the bytes of `root`. What the others pass is ignored. */
  broadcast(bytes: Uint8Array, root: number): Uint8Array;
  /** Gives every rank the bytes of each rank. Keep them few: the result grows with the number of ranks. */
  allGather(bytes: Uint8Array): Uint8Array[];
  /** Sends bytes to some ranks, and returns what was sent here, by sender in rising order. */
  exchange(outgoing: ReadonlyMap<number, Uint8Array>): Map<number, Uint8Array>;
}

export const singleProcess: Communicator = {
  rank: 0,
  size: 1,
  allReduce: (values) => Float64Array.from(values),
  broadcast: (bytes) => new Uint8Array(bytes),
  allGather: (bytes) => [new Uint8Array(bytes)],
  exchange: (outgoing) => new Map(Array.from(outgoing, ([rank, bytes]) => [rank, new Uint8Array(bytes)])),
};
