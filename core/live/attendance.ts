// Fits a session into a simulation's steps. Ranks meet only on steps that they agreed on when they last met.
import type { DataDescription } from "../coprocessing/description.ts";
import type { Agenda, LiveHook } from "../coprocessing/live-types.ts";
import type { StepInputs } from "../pipeline/executive.ts";
import { Chair, type Orders } from "./chair.ts";
import type { Host } from "./host.ts";
import type { Link } from "./link.ts";
import type { LivePipeline } from "./live-pipeline.ts";
import { Session } from "./session.ts";

export interface AttendanceOptions {
  /** On the first rank alone. */
  readonly link?: Link;
  /** The seconds for which the first step waits for a page. */
  readonly wait?: number;
  /** A clock, in milliseconds. */
  readonly now?: () => number;
}

const namesOf = ({ inputs }: DataDescription): string[] => inputs.map(({ name }) => name);

export class Attendance implements LiveHook {
  due = false;
  readonly #host: Host;
  readonly #session: Session;
  readonly #link?: Link;
  readonly #chair?: Chair;
  #wait: number;
  #lastMeeting = Infinity;
  #nextMeeting = -Infinity;
  /** Outputs that set in may be far slower than the steps before them, so their turns are rationed too. */
  #dueSteps = 0;
  #mostDueSteps = 1;
  /** What the requested step is due for. */
  #extracts = false;
  #stops = false;
  #isOver = false;

  constructor(host: Host, { link, wait = 0, now = () => performance.now() }: AttendanceOptions) {
    this.#host = host;
    this.#session = new Session(host, (report) => link?.send(report));
    this.#link = link;
    this.#chair = link && new Chair(link, now);
    this.#wait = wait;
  }

  readonly open: LiveHook["open"] = (source, options) => this.#session.open(source, options);

  list(pipeline: LivePipeline): void {
    this.#session.list(pipeline);
  }

  /** Between meetings this allocates nothing. A step may be requested more than once. */
  request(description: DataDescription): boolean {
    if (this.#isOver) return false;
    const { step, inputs } = description;
    const { controls, watches, added } = this.#session;
    if (step !== this.#lastMeeting) this.#extracts = false;
    if (step >= this.#nextMeeting || step < this.#lastMeeting || this.#dueSteps >= this.#mostDueSteps)
      this.#meet(description);
    this.#stops = controls.stopsAt(description);
    if (this.#stops) {
      // Any edit may come during the pause, and what it decides reaches a caller's agenda only with the next request.
      for (let at = 0; at < inputs.length; at++) inputs[at].request();
      this.#nextMeeting = step + 1;
    } else if (this.#extracts) watches.request(description);
    this.due = this.#stops || this.#extracts;
    for (let at = 0; at < added.length; at++) if (added[at].request(description)) this.due = true;
    return this.due;
  }

  run(description: DataDescription, inputs: StepInputs): void {
    if (!this.#extracts) this.#dueSteps++;
    if (!this.due) return;
    const { added, watches } = this.#session;
    for (const pipeline of added) pipeline.run(description, inputs);
    watches.oweAll();
    if (this.#stops) this.#untimed(() => this.#pause(description, inputs));
    else if (this.#extracts) this.#extract(description, inputs);
    this.due = this.#stops = this.#extracts = false;
  }

  markNative(isReplacement: boolean): void {
    if (isReplacement) this.#wait = 0;
    this.#session.isNative = true;
  }

  agenda(): Agenda {
    const { controls, pipelines } = this.#session;
    return {
      quietSteps: [this.#lastMeeting, Math.min(this.#nextMeeting, controls.firstStep)],
      quietUntil: controls.firstTime,
      writers: pipelines.flatMap(({ scheduled = [] }) => scheduled),
      hasScript: pipelines.some(({ scheduled }) => !scheduled),
    };
  }

  finalize(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.due = false;
    this.#link?.send({ type: "finished" });
    this.#link?.close();
  }

  #untimed(work: () => void): void {
    const { monitor } = this.#host;
    if (monitor?.pause) monitor.pause(work);
    else work();
  }

  #meet(description: DataDescription): void {
    const { step } = description;
    const { watches } = this.#session;
    if (this.#lastMeeting === Infinity) this.#untimed(() => this.#chair?.awaitPage(this.#wait));
    const orders = this.#follow(this.#chair?.meet(step - this.#lastMeeting), description);
    this.#mostDueSteps = 1 + 2 * this.#dueSteps;
    this.#dueSteps = 0;
    this.#lastMeeting = step;
    this.#nextMeeting = step + orders.stride;
    this.#extracts = orders.mayExtract && !watches.isEmpty;
    if (this.#extracts) watches.refresh();
  }

  /** Has all ranks do what the first one decided. */
  #follow(decided: Orders | undefined, description: DataDescription): Orders {
    const { communicator } = this.#host;
    const told = communicator.broadcast(Buffer.from(JSON.stringify(decided ?? null)), 0);
    const orders: Orders = JSON.parse(new TextDecoder().decode(told));
    const names = namesOf(description);
    for (const command of orders.commands) this.#session.obey(command, names);
    if (orders.greets) this.#session.watches.oweAll();
    if (orders.sendsStatus) this.#session.sendStatus(description, names);
    return orders;
  }

  #extract(description: DataDescription, inputs: StepInputs): void {
    const work = (): void => this.#session.sendExtracts(description, inputs);
    if (this.#chair) this.#chair.extracting(work);
    else work();
  }

  /** The other ranks sleep in each broadcast, and the first comes to it several times a second. */
  #pause(description: DataDescription, inputs: StepInputs): void {
    const session = this.#session;
    const names = namesOf(description);
    session.controls.stop(description);
    session.watches.refresh();
    session.sendStatus(description, names);
    while (session.controls.isPaused) {
      const { mayExtract } = this.#follow(this.#chair?.meetPaused(), description);
      if (!mayExtract || !session.controls.isPaused || !session.watches.areOwed) continue;
      this.#extract(description, inputs);
      this.#host.pool.trim();
      session.sendStatus(description, names);
    }
    this.#lastMeeting = description.step;
  }
}
