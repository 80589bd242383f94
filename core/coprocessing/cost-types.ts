// What the processor knows of the feature Costs.
import type { Runtime } from "../pipeline/execute.ts";
import type { Feature } from "../pipeline/feature.ts";

export interface CostOptions {
  /**
   * The share of the run's time that in situ work may take, such as 0.05. Outputs that are `optional` are skipped to
   * keep within it. By default CATALYZE_MAX_OVERHEAD. It needs the feature Costs.
   */
  readonly maxOverhead?: number;
  /** At `finalize`, prints what the work has cost, and saves that as costs.json. By default CATALYZE_COST_REPORT. It needs the feature Costs. */
  readonly costReport?: boolean;
}

export interface CostsHook {
  /** The time between these two is in situ work. */
  begin(): void;
  end(): void;
  /** For a caller that keeps the time itself: the run's seconds so far, and those of them that in situ work took. */
  setClock(elapsed: number, spent: number): void;
  /** What it has counted, as plain data, which a runtime that takes this one's place goes on from. */
  tallies: object;
  /** Collective. */
  report(): void;
}

export interface CostsFeature extends Feature {
  readonly feature: "Costs";
  /** @internal Nothing, if neither a budget nor a report is wanted. */
  attach(options: CostOptions, runtime: Runtime): CostsHook | undefined;
}
