// Decides which optional outputs fit in a share of the run's time.
import type { Communicator } from "../parallel/communicator.ts";
import { isNode, type PipelineNode } from "../pipeline/declaration.ts";
import { inputsFirst } from "../pipeline/demand.ts";
import type { Ledger, Tally } from "./ledger.ts";

export interface Clock {
  readonly elapsed: number;
  readonly spent: number;
}

interface Candidate {
  /** The step of the last verdict, since a step may be asked about twice. */
  step: number;
  isAllowed: boolean;
  /** The seconds that one run takes, with all that it reads. */
  cost: number;
  /** Those that it has been granted so far. */
  granted: number;
}

/**
 * An output runs if the work so far and its own stay within the share. It also leaves room for each output that was
 * skipped and has had less time so far, or else cheap ones would starve a costly one. That is max-min fairness.
 */
export class Budget {
  readonly #share: number;
  readonly #ledger: Ledger;
  readonly #ranks: Communicator;
  readonly #candidates = new Map<Tally, Candidate>();

  constructor(share: number, ledger: Ledger, ranks: Communicator) {
    this.#share = share;
    this.#ledger = ledger;
    this.#ranks = ranks;
  }

  /** Collective. */
  allows(writer: PipelineNode, step: number, clock: Clock): boolean {
    const tally = this.#ledger.of(writer);
    const own = this.#candidates.get(tally) ?? { step: Number.NaN, isAllowed: true, cost: 0, granted: 0 };
    this.#candidates.set(tally, own);
    if (own.step === step) return own.isAllowed;
    // A rank's time in a step includes its wait for slower solvers, so the least is what the run has lost.
    const [elapsed, negatedSpent, cost] = this.#ranks.allReduce(
      [clock.elapsed, -clock.spent, this.#costOf(writer)],
      "max",
    );
    let planned = cost;
    for (const other of this.#candidates.values()) {
      const isOwed = other.isAllowed ? other.step === step : other.granted < own.granted;
      if (other !== own && isOwed) planned += other.cost;
    }
    const isAllowed = planned - negatedSpent <= this.#share * (elapsed + planned);
    Object.assign(own, { step, isAllowed, cost, granted: own.granted + (isAllowed ? cost : 0) });
    if (!isAllowed) tally.skipped++;
    return isAllowed;
  }

  /** One that has never run counts as free, so it runs as soon as the rest is within the share. */
  #costOf(writer: PipelineNode): number {
    const tallies = [...inputsFirst([writer])].filter(isNode).map((node) => this.#ledger.of(node));
    return tallies.reduce((sum, { seconds, runs, failed }) => sum + seconds / (runs + failed || 1), 0);
  }
}
