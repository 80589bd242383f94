// Takes in the simulation's grids.
import { settleGhosts } from "../data/blanking.ts";
import { checkShape } from "../data/check.ts";
import { mapLeaves } from "../data/composite.ts";
import { type DataObject, type Dataset, isStructured } from "../data/dataset.ts";
import { fullExtent } from "../data/grids.ts";
import { type CatalyzeError, inContext, quote, refuse } from "../diagnostics/problem.ts";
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

function checkedGrid({ grid, wholeExtent }: InputDescription, thorough?: ThoroughChecksFeature): DataObject {
  if (!grid) refuse("It has no grid", "Call setGrid on each input that is needed");
  const data =
    wholeExtent && grid.kind && isStructured(grid) ? { ...grid, wholeExtent: fullExtent(wholeExtent) } : grid;
  checkShape(data, thorough?.checkIndices);
  // Each leaf becomes a new object, so nothing remembered about last step's is taken for this step's.
  return mapLeaves(data, (leaf) => settleGhosts({ ...leaf }), true);
}

export class Inputs {
  readonly #static = new Map<string, StaticInput>();
  readonly #runtime: Runtime;
  readonly #thorough?: ThoroughChecksFeature;

  constructor(runtime: Runtime, thorough: boolean) {
    this.#runtime = runtime;
    if (thorough) this.#thorough = runtime.feature<ThoroughChecksFeature>("ThoroughChecks", '"thorough"');
  }

  declareStatic(name: string, part: StaticPart): void {
    this.#static.set(name, { part, geometry: new Map() });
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
    return new Map(
      inputs.map((input): [string, Result | CatalyzeError] => {
        try {
          return [input.name, this.#receiveOne(input, build)];
        } catch (error) {
          return [
            input.name,
            inContext(error, `Input ${quote(input.name)} at step ${step}: `, { failure: true }),
          ];
        }
      }),
    );
  }

  #receiveOne(input: InputDescription, build?: Build): Result {
    const declared = this.#static.get(input.name);
    if (declared?.kept) return declared.kept;
    if (!input.needed) refuse("It was not requested", "Request it in requestDataDescription");
    const data = together(this.#runtime.communicator, () => {
      if (build) input.grid = build(input);
      return checkedGrid(input, this.#thorough);
    });
    const result = { data, lasting: declared?.part === "all" };
    if (declared) this.#runtime.geometry.adopt(data, declared.geometry);
    if (declared?.part === "all") declared.kept = result;
    return result;
  }

  clear(): void {
    this.#static.clear();
  }
}
