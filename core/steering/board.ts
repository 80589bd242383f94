// The values that a simulation lets others change, and the results that it reads. Every rank holds the same board.

import type {
  ResultArray,
  ScriptSteering,
  Steerable,
  Steered,
  SteeredValue,
  SteeringBoard,
} from "../coprocessing/steering-types.ts";
import { heap } from "../data/memory.ts";
import { CatalyzeError, quote, quoteAll, refuse } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { combineEverywhere } from "../parallel/combine.ts";
import type { Communicator } from "../parallel/communicator.ts";
import { together } from "../parallel/together.ts";
import type { Run } from "../pipeline/context.ts";
import { checkSteerable, checkValue } from "./steerable.ts";

const MOST_VALUES = 256;

type Entry = Steerable & { readonly name: string; value: SteeredValue };

interface Proposal {
  readonly name: string;
  readonly value: SteeredValue;
  readonly rank: number;
}

const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export class Board implements SteeringBoard {
  revision = 0;
  inherited: Readonly<Record<string, SteeredValue>> = {};
  readonly results = new Map<string, readonly ResultArray[]>();
  readonly #run: Run;
  readonly #entries = new Map<string, Entry>();
  /** What a script has set on this rank, in the step that is running. */
  readonly #proposed = new Map<string, SteeredValue>();

  constructor(run: Run) {
    this.#run = run;
  }

  get values(): Steered[] {
    return [...this.#entries.values()];
  }

  declare(name: string, steerable: Steerable<number>): Steered<number>;
  declare(name: string, steerable: Steerable<boolean>): Steered<boolean>;
  declare(name: string, steerable: Steerable<readonly number[]>): Steered<readonly number[]>;
  declare(name: string, given: Steerable): Steered {
    const entry = together(this.#run.communicator, (communicator): Entry => {
      const steerable = checkSteerable(name, given);
      if (this.#entries.has(name)) refuse(`${quote(name)} is declared already`, "Declare each value once");
      if (this.#entries.size >= MOST_VALUES)
        refuse(
          `${quote(name)} is one more than the ${MOST_VALUES} values that can be steered`,
          "Join some in lists",
        );
      const own = JSON.stringify({ name, ...steerable });
      const first = decode(communicator.broadcast(Buffer.from(own), 0));
      if (own !== first)
        refuse(`This rank declares ${own}, but the first declares ${first}`, "Declare the same on all ranks");
      return {
        name,
        ...steerable,
        value: Object.hasOwn(this.inherited, name) ? this.inherited[name] : steerable.default,
      };
    });
    this.#entries.set(name, entry);
    this.revision++;
    return Object.freeze({
      ...entry,
      get value() {
        return entry.value;
      },
    });
  }

  get(name: string): SteeredValue {
    return this.#entry(name).value;
  }

  set(name: string, value: unknown): void {
    const entry = this.#entry(name);
    entry.value = checkValue(name, entry, value);
    this.revision++;
  }

  result(name: string, array?: string): ResultArray | undefined {
    const arrays = this.results.get(name);
    if (!arrays || arrays.length === 0) return undefined;
    if (array === undefined && arrays.length === 1) return arrays[0];
    const found = arrays.find((each) => each.name === array);
    if (found) return found;
    const names = arrays.map((each) => each.name);
    refuse(
      `The result ${quote(name)} has ${array === undefined ? "several arrays" : `no array ${quote(array)}`}`,
      `${didYouMean(array ?? "", names)}Name one of ${quoteAll(names)}`,
    );
  }

  publish(name: string, arrays: readonly ResultArray[]): void {
    this.results.set(name, arrays);
    this.revision++;
  }

  readonly forScript: ScriptSteering = {
    get: (name) => this.get(name),
    set: (name, value) => {
      if (this.#entries.size > 0) {
        this.#proposed.set(name, checkValue(name, this.#entry(name), value));
        return;
      }
      // A replay has no solver, and should still write what the script writes.
      const reason = `A script sets ${quote(name)}, but the simulation has declared nothing to steer.`;
      this.#run.warn(new CatalyzeError(reason, { remedy: "The script runs on without that effect." }));
    },
  };

  settle(communicator: Communicator): void {
    if (this.#entries.size === 0) return;
    const [anyProposed] = communicator.allReduce([this.#proposed.size], "max");
    if (anyProposed === 0) return;
    // Of the ranks that give a name one value, only the first is heard.
    const distinct = (lists: readonly Proposal[][]): Proposal[] => {
      const firsts = new Map<string, Proposal>();
      for (const proposal of lists.flat()) {
        const key = JSON.stringify([proposal.name, String(proposal.value)]);
        if (!firsts.has(key)) firsts.set(key, proposal);
      }
      return [...firsts.values()];
    };
    const own = Array.from(this.#proposed, ([name, value]) => ({ name, value, rank: communicator.rank }));
    const agreed = new Map<string, Proposal>();
    for (const proposal of combineEverywhere(own, distinct, { ...heap, communicator })) {
      const { name, value, rank } = proposal;
      const earlier = agreed.get(name);
      if (earlier) {
        refuse(
          `Rank ${earlier.rank} sets ${quote(name)} to ${quote(earlier.value)}, and rank ${rank} to ${quote(value)}`,
          "Set it from a figure of all ranks, such as context.range gives, or on one rank alone",
        );
      }
      agreed.set(name, proposal);
    }
    for (const [name, { value }] of agreed) this.set(name, value);
  }

  discard(): void {
    this.#proposed.clear();
  }

  #entry(name: string): Entry {
    const entry = this.#entries.get(name);
    if (entry) return entry;
    const names = [...this.#entries.keys()];
    refuse(
      `The simulation has declared no value ${quote(name)}`,
      names.length > 0
        ? `${didYouMean(name, names)}It has declared ${quoteAll(names)}`
        : "Declare it with processor.steering.declare",
    );
  }
}
