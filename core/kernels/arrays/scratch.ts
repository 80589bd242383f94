import type { TypedArray } from "../../data/array.ts";
import type { Memory, TypedArrayClass } from "../../data/memory.ts";

/** Runs `work` with memory that is all handed back afterwards, so that the next round of a loop can use it again. */
export function withScratch<Lender extends Memory>(lender: Lender, work: (scratch: Lender) => void): void {
  const lent = new Set<TypedArray>();
  function lend<T extends TypedArray>(array: T): T {
    lent.add(array);
    return array;
  }
  const scratch: Memory = {
    empty: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean) =>
      lend(lender.empty(Type, length, shared)),
    zeros: <T extends TypedArray>(Type: TypedArrayClass<T>, length: number, shared?: boolean) =>
      lend(lender.zeros(Type, length, shared)),
    release(array) {
      if (lent.delete(array)) lender.release(array);
    },
  };
  work({ ...lender, ...scratch });
  for (const array of lent) lender.release(array);
}
