// The steps of a run, and what the runs before it have left in its output folder.
import { quoteAll } from "../diagnostics/problem.ts";
import type { Communicator } from "../parallel/communicator.ts";
import type { Moment } from "../pipeline/execute.ts";
import { type Checkpoint, type Findings, type Items, type Starts, Store } from "./store/store.ts";

export class Timeline {
  /** Counts the times that the run has begun: it may go back, and its first step may have been only a question. */
  epoch = 0;
  /** The last step that was offered. */
  step = Number.NaN;
  time = 0;
  /** Where a run that takes this one's place finds a checkpoint. */
  resumesAt?: Moment;
  /** It ran one step, and only then went to where an earlier run had stopped. */
  hasLeapt = false;
  /** Steps lie between the checkpoint and the first step, and their outputs are sound. */
  hasGap = false;
  readonly #store: Store;
  readonly #ranks: Communicator;
  #found: Findings = { steps: [], starts: {} };
  #firstStep = 0;
  #origin = 0;
  #stride = 1;
  #gaps = 0;
  #isCertain = false;
  #replacesAnother = false;
  /** The checkpoints of an abandoned run that this one has not passed yet. A short run by mistake costs none. */
  #abandoned: number[] = [];
  #starts: Starts = {};
  #startsAreWritten = true;

  constructor(outputDirectory: string, ranks: Communicator) {
    this.#store = new Store(outputDirectory);
    this.#ranks = ranks;
  }

  /** The checkpoint that the run goes on from, as long as no step lies between. */
  get checkpoint(): Checkpoint | undefined {
    return this.step === this.#firstStep ? this.#found.checkpoint : undefined;
  }

  /** Why there is none, in words for a message. */
  get absence(): string {
    const { problem, steps } = this.#found;
    if (problem)
      return `its checkpoint cannot be read: ${problem.details.place?.file ?? ""} ${problem.reason}`;
    if (this.checkpoint)
      return "its settings, or those of a node before it, differ from those in the checkpoint.";
    const others = steps.length > 0 ? ` There are those of these steps: ${quoteAll(steps)}.` : "";
    return `there is no checkpoint of the step before.${others}`;
  }

  /** Whether there may have been results that `starts` does not list. */
  get isUnreadable(): boolean {
    return !!this.#found.problem && Object.keys(this.#found.starts).length === 0;
  }

  get starts(): Starts {
    return this.#starts;
  }

  /** Collective. */
  note(moment: Moment): void {
    const gap = moment.step - this.step;
    if (gap === 1) this.#isCertain = true;
    this.hasLeapt = this.#isCertain && this.#gaps === 0 && this.#leapsTo(moment.step);
    if (gap > 0 && this.#isCertain && !this.hasLeapt) this.#advance(moment.step, gap);
    else if (gap !== 0) this.#begin(moment);
    this.step = moment.step;
    this.time = moment.time;
  }

  /** The run takes the place of a lost one, whose checkpoint may lie well before its first step. */
  replace(resumesAt: Moment): void {
    this.resumesAt = resumesAt;
    this.#replacesAnother = true;
  }

  pass({ step, time }: Moment, stride: number): void {
    this.step = step;
    this.time = time;
    this.#stride = Math.max(stride, this.#found.checkpoint?.stride ?? 1);
  }

  /** A step is run, so the run has begun for certain. */
  confirm(): void {
    this.#isCertain = true;
  }

  /** Notes that a node has begun to gather its result, unless an earlier run did. */
  noteStart(signature: string, type: string): void {
    if (signature in this.#starts) return;
    this.#starts[signature] = { type, step: this.step };
    this.#startsAreWritten = false;
  }

  writeStarts(): void {
    if (this.#startsAreWritten) return;
    if (this.#ranks.rank === 0) this.#store.writeStarts(this.#starts);
    this.#startsAreWritten = true;
  }

  /** Collective. */
  save(common: Items, own: Items, keep: number): void {
    const { step, time } = this;
    this.#store.save(
      { step, time, origin: this.#origin, stride: this.#stride },
      common,
      own,
      keep,
      this.#ranks,
    );
    this.#abandoned = this.#abandoned.filter((other) => other !== step);
    this.resumesAt = { step: step + 1, time };
  }

  /** Whether a second step lies past a checkpoint, further off than the steps of that one's run ever were. */
  #leapsTo(step: number): boolean {
    const { checkpoint, steps, stride = Infinity } = this.#found;
    return (
      !checkpoint && step - this.step > stride && steps.some((saved) => saved > this.step && saved <= step)
    );
  }

  #begin(first: Moment): void {
    const resumesAt = (this.#replacesAnother && this.resumesAt) || { step: first.step, time: first.time };
    this.resumesAt = resumesAt;
    this.#replacesAnother = false;
    this.hasGap = resumesAt.step < first.step;
    const found = this.#store.find(this.hasGap ? resumesAt : first, this.#ranks);
    const { checkpoint, steps, starts } = found;
    const earlier = Object.entries(starts).filter(
      ([, { step }]) => step < first.step || step === checkpoint?.step,
    );
    this.epoch++;
    this.#found = found;
    this.#firstStep = first.step;
    this.#origin = checkpoint?.origin ?? first.step;
    this.#stride = checkpoint?.stride ?? 1;
    this.#gaps = 0;
    this.#isCertain = !!checkpoint;
    this.#abandoned = steps.filter((step) => step >= first.step && step !== checkpoint?.step);
    this.#starts = Object.fromEntries(earlier);
    this.#startsAreWritten = earlier.length === Object.keys(starts).length;
  }

  #advance(step: number, gap: number): void {
    const { checkpoint } = this.#found;
    // The first gap counts only until there is another: a simulation may hand over step 0 before it restarts.
    if (++this.#gaps <= 2 || gap > this.#stride) this.#stride = Math.max(gap, checkpoint?.stride ?? 1);
    // The nodes hold what they have taken of it.
    if (checkpoint?.parts.length) this.#found = { ...this.#found, checkpoint: { ...checkpoint, parts: [] } };
    while (this.#abandoned.length > 0 && this.#abandoned[0] < step) {
      const passed = this.#abandoned.shift() as number;
      try {
        if (this.#ranks.rank === 0) this.#store.drop(passed);
      } catch {
        // In a folder that cannot be changed, the writers fail too, and say so.
      }
    }
  }
}
