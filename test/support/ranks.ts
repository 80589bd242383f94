// Several ranks in one thread. A rank cannot wait there, so it stops at the first collective whose answers are
// not known yet, and starts over once every rank has reached it. The work must therefore be repeatable.
import { expect } from "vitest";
import { communicatorOf } from "./communicator.ts";

/** What `work(communicator)` returns on each rank. Fails if the ranks do not all reach the same collectives. */
export function onRanks(size, work) {
  const rounds = [];
  function attempt(rank) {
    let round = 0;
    let waiting: object | undefined;
    function meet(call, given) {
      if (round < rounds.length) return rounds[round++];
      waiting ??= { call, given };
      throw new Error("waiting for the other ranks");
    }
    try {
      const result = work(communicatorOf(rank, size, meet));
      return waiting ?? { result };
    } catch (error) {
      return waiting ?? { error };
    }
  }
  for (;;) {
    const states = Array.from({ length: size }, (_, rank) => attempt(rank));
    const failed = states.find((state) => "error" in state);
    const calls = states.map((state) => state.call);
    expect(calls, `the collective that each rank is in ${failed?.error ?? ""}`).toEqual(
      calls.map(() => calls[0]),
    );
    if (failed) throw failed.error;
    if (!calls[0]) return states.map((state) => state.result);
    rounds.push(states.map((state) => state.given));
  }
}
