// Takes in the simulation's grids.
import type { DataObject, Dataset } from "../data/dataset.ts";
import { checkedGrid } from "../data/receive.ts";
import { type CatalyzeError, inContext, quote, refuse } from "../diagnostics/problem.ts";
import { onlyFor } from "../narrowing/guard.ts";
import { together } from "../parallel/together.ts";
import type { Result, Runtime } from "../pipeline/execute.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import type { Feature } from "../pipeline/feature.ts";
import type { GeometryIdentity } from "../pipeline/geometry-cache.ts";
import type { DataDescription, InputDescription } from "./description.ts";

/** What stays as it is from step to step: the points and cells, or the fields too. */
export type StaticPart = "geometry" | "all";

export type Build = (input: InputDescription) => DataObject | undefined;

export interface ThoroughChecksFeature extends Feature {
  readonly feature: "ThoroughChecks";
  /** @internal */
  checkIndices(data: Dataset): void;
}

interface StaticInput {
  readonly part: StaticPart;
  readonly geometry: GeometryIdentity;
  /** The grid of an input that is wholly static, once it has been handed over. */
  kept?: Result;
}

/** The grid that the simulation set, or that `build` makes if the step came through `process`. */
function gridOf(input: InputDescription, build?: Build): DataObject {
  if (build) input.grid = build(input);
  if (input.grid) return input.grid;
  if (build) refuse("It has no grid", "Give process() a builder for this input that returns its grid");
  refuse("It has no grid", "Call setGrid on each input that is needed, before coProcess");
}

export class Inputs {
  readonly #static = new Map<string, StaticInput>();
  readonly #runtime: Runtime;
  readonly #thorough?: ThoroughChecksFeature;

  constructor(runtime: Runtime, thorough: boolean) {
    this.#runtime = runtime;
    if (thorough)
      this.#thorough = runtime.feature<ThoroughChecksFeature>("ThoroughChecks", 'The option "thorough"');
  }

  declareStatic(name: string, part: StaticPart): void {
    const geometry: GeometryIdentity = this.#static.get(name)?.geometry ?? new Map();
    // No leaf has these counts, so the next step replaces all that was derived.
    for (const leaf of geometry.values()) leaf.counts = "";
    this.#static.set(name, { part, geometry });
  }

  /** A wholly static input is needed just once, and then with all its fields, since later steps may read others. */
  adjustRequests(description: DataDescription): void {
    for (const [name, { part, kept }] of this.#static) {
      try {
        const input = description.input(name);
        if (!input.needed || part !== "all") continue;
        input.needed = !kept;
        input.fields = kept ? [] : "all";
      } catch (error) {
        this.#runtime.warn(inContext(error, "declareStatic has no effect: "));
      }
    }
  }

  /** Each input of the step, or why it cannot be used. `build` makes the grids, if they are not set. Collective. */
  receive({ inputs, step }: DataDescription, build?: Build): StepInputs {
    const received = new Map<string, Result | CatalyzeError>();
    for (const input of inputs) {
      try {
        received.set(input.name, this.#receiveOne(input, build));
      } catch (error) {
        const where = `Input ${quote(input.name)} at step ${step}: `;
        received.set(input.name, inContext(error, where, { failure: true }));
      }
    }
    return received;
  }

  #receiveOne(input: InputDescription, build?: Build): Result {
    const declared = this.#static.get(input.name);
    if (declared?.kept) return declared.kept;
    if (!input.needed) {
      // A pipeline of nodes requests all that it reads.
      onlyFor({ feature: ["Scripts", "Live"] });
      refuse("It was not requested", "Call its request() in the script's requestDataDescription");
    }
    const data = together(this.#runtime.communicator, () => {
      const grid = gridOf(input, build);
      return checkedGrid(grid, input.wholeExtent, this.#thorough?.checkIndices);
    });
    const result = { data, lasting: declared?.part === "all" };
    if (declared) this.#runtime.geometry.adopt(data, declared.geometry, this.#runtime.pool.keeper);
    if (declared?.part === "all") declared.kept = result;
    return result;
  }

  clear(): void {
    this.#static.clear();
    this.#runtime.pool.keeper?.forget();
  }
}
