// The first rank's part in Live: it alone has the link and reads the clock, and tells the others what to do.
import { GRACE_MILLISECONDS } from "./limits.ts";
import type { Link } from "./link.ts";
import type { Command } from "./protocol.ts";

/** What all ranks do after they have met. */
export interface Orders {
  readonly commands: readonly Command[];
  /** The steps until they meet again. */
  readonly stride: number;
  /** A page is new, and lacks every extract. */
  readonly greets: boolean;
  readonly sendsStatus: boolean;
  readonly mayExtract: boolean;
}

/** The time between meetings, with a page and without. */
const ATTENDED_MILLISECONDS = 100;
const UNATTENDED_MILLISECONDS = 500;
/** A pause with no news still has meetings, so that no rank waits long in one collective. */
const PAUSED_MILLISECONDS = 250;
/** Bounds the delay when quick steps are followed by slow ones. */
const LONGEST_STRIDE = 500;
/** A simulation runs at least this many times as long as Live took for the last extracts, before it makes more. */
const WORK_PER_EXTRACT = 3;

const RELEASE: readonly Command[] = [
  { type: "watch", watches: [] },
  { type: "breakpoints", breakpoints: [] },
  { type: "resume" },
];

export class Chair {
  readonly #link: Link;
  readonly #now: () => number;
  #stride = 1;
  /** Since when the simulation has run undisturbed. */
  #runsSince: number;
  #lastStatus = -Infinity;
  #nextExtract = -Infinity;
  /** When what the pages asked for lapses, if none is left. */
  #lapses?: number;
  /** The commands that came while the first step waited. */
  readonly #early: Command[] = [];

  constructor(link: Link, now: () => number) {
    this.#link = link;
    this.#now = now;
    this.#runsSince = now();
  }

  /** Holds the simulation until a page comes, which pauses it, or for so long at most. */
  awaitPage(seconds: number): void {
    const deadline = this.#now() + 1000 * seconds;
    while (this.#now() < deadline) {
      const { commands, pages } = this.#link.collect();
      this.#early.push(...commands);
      if (pages > 0) {
        this.#early.unshift({ type: "pause" });
        return;
      }
      this.#link.wait(deadline - this.#now());
    }
  }

  /** For a running simulation, which has gone `steps` further since the last meeting. */
  meet(steps: number): Orders {
    const elapsed = this.#now() - this.#runsSince;
    const orders = this.#decide(false);
    const interval = this.#lapses === Infinity ? ATTENDED_MILLISECONDS : UNATTENDED_MILLISECONDS;
    // What was commanded may make steps far slower, so the pace is learnt anew.
    const keepsPace = steps > 0 && orders.commands.length === 0;
    const fitting = keepsPace ? Math.floor((steps * interval) / Math.max(elapsed, 1e-6)) : 1;
    this.#stride = Math.max(1, Math.min(fitting, 2 * Math.max(steps, this.#stride), LONGEST_STRIDE));
    this.#runsSince = this.#now();
    return { ...orders, stride: this.#stride };
  }

  /** For a paused one. It sleeps first, unless there is news. */
  meetPaused(): Orders {
    this.#link.wait(PAUSED_MILLISECONDS);
    const orders = this.#decide(true);
    this.#runsSince = this.#now();
    return { ...orders, stride: 1 };
  }

  /** Times the making of extracts. */
  extracting(work: () => void): void {
    const start = this.#now();
    work();
    const spent = this.#now() - start;
    this.#runsSince += spent;
    this.#nextExtract = start + Math.max((1 + WORK_PER_EXTRACT) * spent, ATTENDED_MILLISECONDS / 2);
  }

  #decide(isPaused: boolean): Omit<Orders, "stride"> {
    const mail = this.#link.collect();
    const commands = [...this.#early.splice(0), ...mail.commands];
    const now = this.#now();
    const isAttended = mail.pages > 0;
    // A page may come, command and go between two meetings.
    if (isAttended) this.#lapses = Infinity;
    else if (this.#lapses === Infinity || commands.length > 0) this.#lapses = now + GRACE_MILLISECONDS;
    else if (this.#lapses !== undefined && now >= this.#lapses) {
      this.#lapses = undefined;
      commands.push(...RELEASE);
    }
    const isFree = isAttended && this.#link.isClear;
    const greets = isAttended && mail.pagesChanged;
    const isNews = greets || (isAttended && commands.length > 0);
    const sendsStatus =
      isNews || (isFree && !isPaused && now >= this.#lastStatus + ATTENDED_MILLISECONDS / 2);
    if (sendsStatus) this.#lastStatus = now;
    return {
      commands,
      greets,
      sendsStatus,
      mayExtract: isFree && (isPaused || isNews || now >= this.#nextExtract),
    };
  }
}
