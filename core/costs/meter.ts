// Keeps the time of a run, holds it to a budget, and reports on it.
import type { CostsHook } from "../coprocessing/cost-types.ts";
import { CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { writeAtomically } from "../io/output-file.ts";
import type { Runtime } from "../pipeline/execute.ts";
import type { Monitor } from "../pipeline/monitor.ts";
import { scheduleOf } from "../pipeline/timetable.ts";
import { resolve } from "../platform/path.ts";
import { Budget, type Clock } from "./budget.ts";
import { Ledger, secondsNow, type Tally } from "./ledger.ts";
import { formatReport, gatherReport, percent } from "./report.ts";

/** A budget is kept to about one output's cost, so only a clear excess is worth a warning. */
const CLEAR_EXCESS = 1.2;

export class Meter implements CostsHook {
  readonly #runtime: Runtime;
  readonly #maxOverhead?: number;
  readonly #ledger = new Ledger();
  readonly #wantsReport: boolean;
  #began = secondsNow();
  #spent = 0;
  #atWorkSince?: number;
  /** The time of Live's pauses, which is neither the run's nor a cost. */
  #paused = 0;
  #isTimedOutside = false;
  #hasEnded = false;

  constructor(maxOverhead: number | undefined, wantsReport: boolean, runtime: Runtime) {
    this.#runtime = runtime;
    this.#maxOverhead = maxOverhead;
    this.#wantsReport = wantsReport;
    runtime.monitor = this.#monitor(runtime.monitor);
  }

  get tallies(): object {
    return this.#ledger.tallies;
  }

  set tallies(tallies: object) {
    this.#ledger.tallies = tallies as Record<string, Tally>;
  }

  begin(): void {
    if (!this.#isTimedOutside) this.#atWorkSince = secondsNow();
  }

  end(): void {
    if (this.#atWorkSince !== undefined) this.#spent += secondsNow() - this.#atWorkSince;
    this.#atWorkSince = undefined;
  }

  setClock(elapsed: number, spent: number): void {
    this.#isTimedOutside = true;
    this.#atWorkSince = secondsNow();
    this.#began = this.#atWorkSince - elapsed;
    this.#spent = spent;
  }

  report(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const { communicator, outputDirectory, warn } = this.#runtime;
    const report = gatherReport(this.#ledger.tallies, this.#clock, this.#maxOverhead, communicator);
    if (report.maxOverhead && report.share > CLEAR_EXCESS * report.maxOverhead) {
      const reason = `In situ work took ${percent(report.share)} of the run, over its budget of ${percent(report.maxOverhead)}.`;
      warn(
        new CatalyzeError(reason, { remedy: 'Mark more outputs as "optional", or make the others rarer.' }),
      );
    }
    if (!this.#wantsReport || communicator.rank > 0) return;
    console.error(formatReport(report));
    try {
      writeAtomically(resolve(outputDirectory, "costs.json"), (output) =>
        output.write(`${JSON.stringify(report, null, 2)}\n`),
      );
    } catch (error) {
      warn(inContext(error, ""));
    }
  }

  get #clock(): Clock {
    const now = secondsNow();
    return {
      elapsed: now - this.#began - this.#paused,
      spent: this.#spent + now - (this.#atWorkSince ?? now) - this.#paused,
    };
  }

  /** `inner` is the monitor that the runtime had before. */
  #monitor(inner?: Monitor): Monitor {
    const ledger = this.#ledger;
    const budget = this.#maxOverhead
      ? new Budget(this.#maxOverhead, ledger, this.#runtime.communicator)
      : undefined;
    return {
      attend: (node, work) => ledger.attend(node, () => (inner ? inner.attend(node, work) : work())),
      allows: (writer, { step }) =>
        !budget || !scheduleOf(writer).optional || budget.allows(writer, step, this.#clock),
      wrote(node, bytes) {
        ledger.of(node).written += bytes;
      },
      pause: (work) => {
        const start = secondsNow();
        try {
          return inner?.pause ? inner.pause(work) : work();
        } finally {
          const taken = secondsNow() - start;
          this.#paused += taken;
          if (this.#atWorkSince === undefined) this.#spent += taken;
        }
      },
    };
  }
}
