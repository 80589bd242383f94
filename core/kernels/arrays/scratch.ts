import type { TypedArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";

/** Runs `work` with memory that is all handed back afterwards, so that the next round of a loop can use it again. */
export function withScratch<Lender extends Memory>(lender: Lender, work: (scratch: Lender) => void): void {
  const lent = new Set<TypedArray>();
  function lend<T extends TypedArray>(array: T): T {
    lent.add(array);
    return array;
  }
  const scratch: Memory = {
    empty: (Type, length) => lend(lender.empty(Type, length)),
    zeros: (Type, length) => lend(lender.zeros(Type, length)),
    release(array) {
      if (lent.delete(array)) lender.release(array);
    },
  };
  work({ ...lender, ...scratch });
  for (const array of lent) lender.release(array);
}
