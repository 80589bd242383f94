// A straight line of operations on blocks of numbers. A vector is a list of terms, so the program knows only scalars.
import type { DataArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import type { BlockReader } from "../arrays/blocks.ts";
import type { Block, Operation } from "./operations.ts";

/** One number for each point, cell or row. */
export interface Term {
  /** Its position in the program. Its operands come earlier. */
  readonly id: number;
  readonly operands: readonly Term[];
  readonly constant?: number;
  readonly operation?: Operation;
  /** Called only if a result depends on this term. */
  readonly open?: () => BlockReader;
  /** What `open` reads, if that is stored. */
  readonly column?: { readonly array: DataArray; readonly component: number };
}

/** The terms that some results need, in order, and the blocks of numbers that they share. */
export interface Layout {
  readonly terms: readonly Term[];
  readonly results: readonly Term[];
  /** By the id of a term. */
  readonly blockOf: readonly number[];
  readonly blockCount: number;
}

/** Builds terms. It computes what is constant at once, and what is repeated only once. */
export class Program {
  readonly #terms: Term[] = [];
  readonly #known = new Map<unknown, Map<string, Term>>();

  #intern(kind: unknown, key: string, parts: Partial<Term>): Term {
    const ofKind = this.#known.get(kind) ?? new Map<string, Term>();
    this.#known.set(kind, ofKind);
    const term = ofKind.get(key) ?? { id: this.#terms.length, operands: [], ...parts };
    ofKind.set(key, term);
    this.#terms[term.id] = term;
    return term;
  }

  constant(constant: number): Term {
    return this.#intern("constant", Object.is(constant, -0) ? "-0" : String(constant), { constant });
  }

  input(key: string, open: () => BlockReader, column?: Term["column"]): Term {
    return this.#intern("input", key, { open, column });
  }

  apply(operation: Operation, ...given: (Term | number)[]): Term {
    const operands = given.map((operand) => (typeof operand === "number" ? this.constant(operand) : operand));
    if (operands.some(({ constant }) => constant === undefined)) {
      return this.#intern(operation, operands.map(({ id }) => id).join(), { operation, operands });
    }
    const [a, b, c] = operands.map(({ constant = 0 }) => new Float64Array(4).fill(constant));
    operation(4, a, a, b, c);
    return this.constant(a[0]);
  }

  /** The position of the last term that reads each one. A term that no result needs has none. */
  #lastUses(results: readonly Term[]): Map<Term, number> {
    const lastUses = new Map(results.map((term) => [term, Infinity]));
    for (const term of this.#terms.toReversed()) {
      if (!lastUses.has(term)) continue;
      for (const operand of term.operands) if (!lastUses.has(operand)) lastUses.set(operand, term.id);
    }
    return lastUses;
  }

  /** Gives each term a block, reusing those that are no longer read. */
  layOut(results: readonly Term[]): Layout {
    const lastUses = this.#lastUses(results);
    const terms = this.#terms.filter((term) => lastUses.has(term));
    const blockOf: number[] = [];
    const free: number[] = [];
    let blockCount = 0;
    for (const { id, constant, operands } of terms) {
      for (const operand of new Set(operands)) {
        if (lastUses.get(operand) === id && operand.constant === undefined) free.push(blockOf[operand.id]);
      }
      blockOf[id] = (constant === undefined ? free.pop() : undefined) ?? blockCount++;
    }
    return { terms, results, blockOf, blockCount };
  }
}

/** After `run`, `blocks` hold the results for `count` tuples from `start`, at most `most`, and leftovers beyond. */
export function link(
  { terms, results, blockOf, blockCount }: Layout,
  most: number,
  memory: Memory,
): Runnable {
  const length = (most + 3) & ~3;
  const blocks = Array.from({ length: blockCount }, () => memory.zeros(Float64Array, length));
  const steps: Runnable["run"][] = [];
  for (const { id, constant, operation, operands, open } of terms) {
    const out = blocks[blockOf[id]];
    const [a, b, c] = operands.map((operand) => blocks[blockOf[operand.id]]);
    const read = open?.();
    if (constant !== undefined) out.fill(constant);
    if (read) steps.push((start, count) => read(out, start, count));
    if (operation) steps.push(() => operation(length, out, a, b, c));
  }
  function run(start: number, count: number): void {
    for (const step of steps) step(start, count);
  }
  return { blocks: results.map(({ id }) => blocks[blockOf[id]]), run };
}

export interface Runnable {
  readonly blocks: readonly Block[];
  run(start: number, count: number): void;
}
