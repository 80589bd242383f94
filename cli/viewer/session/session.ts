// The page's side of the conversation: it keeps the state up to date with what arrives, and asks for what is looked at.
import type {
  Breakpoint,
  Extract,
  NodeAddress,
  Problem,
  Report,
  Status,
  Watch,
} from "../../../core/live/protocol.ts";
import type { PipelineDefinition } from "../../../core/pipeline/load.ts";
import { EMPTY_PIPELINE, entryOf, isSame } from "../../protocol/definition.ts";
import type { PageMessage, Questions, ServerMessage } from "../../protocol/messages.ts";
import {
  catalogOf,
  except,
  inputOf,
  isAmong,
  isAttached,
  isEditing,
  isRunning,
  keyOf,
  NEW_RUN,
  pipelineOf,
  type State,
  unsavedPipelines,
  withEntry,
} from "./state.ts";
import { Store } from "./store.ts";
import { firstViewing } from "./viewing.ts";

export interface Reply<Answer = unknown> {
  readonly answer?: Answer;
  readonly problem?: Problem;
}

interface Awaited {
  readonly fromSimulation: boolean;
  resolve(reply: Reply): void;
}

const NO_SERVER: Problem = { reason: "The server cannot be reached.", remedy: "Try again once it is back." };
export const NO_SIMULATION: Problem = {
  reason: "No simulation is connected.",
  remedy: "Try again once it is back.",
};

/** A running simulation pays for every watch, so only the editor follows the selection unasked. */
function watchesOf(state: State): Watch[] {
  const { selected, shown, asked } = state;
  const followed =
    isEditing(state) && selected?.node !== undefined ? [selected, inputOf(state, selected)] : [];
  const watches = new Map<string, Watch>();
  for (const address of [...shown, ...asked, ...followed]) {
    if (address?.node === undefined) continue;
    const watch = { pipeline: address.pipeline, node: address.node, content: isAmong(address, shown) };
    if (isRunning(state, watch)) watches.set(keyOf(watch), watch);
  }
  return [...watches.values()];
}

export class Session extends Store {
  private readonly awaited = new Map<number, Awaited>();
  private tickets = 0;
  private hasAskedForOwn = false;
  private reviews = Promise.resolve();
  private watches: readonly Watch[] = [];
  /** The lists that were sent since the simulation last caught up. A status with an earlier one is no news. */
  private sentBreakpoints: (readonly Breakpoint[])[] = [];
  readonly send: (message: PageMessage) => void;

  constructor(send: (message: PageMessage) => void) {
    super();
    this.send = send;
    this.subscribe(() => this.sendWatches());
  }

  receive(message: ServerMessage | Report): void {
    if (message.type === "welcome") this.update({ link: "open", welcome: message });
    else if (message.type === "simulation") this.takeSimulation(message);
    else if (message.type === "finished") this.takeSimulation({ type: "simulation", state: "finished" });
    else if (message.type === "status") this.takeStatus(message);
    else if (message.type === "extract") this.takeExtract(message);
    else this.settle(message.ticket, message);
  }

  closed(): void {
    this.update({ link: "closed", isPausing: false, nextBreakpoints: undefined });
    for (const ticket of [...this.awaited.keys()]) this.settle(ticket, { problem: NO_SERVER });
  }

  ask<Name extends keyof Questions>(
    type: Name,
    given: Questions[Name]["given"],
  ): Promise<Reply<Questions[Name]["answer"]>> {
    if (this.state.link !== "open") return Promise.resolve({ problem: NO_SERVER });
    return this.request({ type, ...given }, false) as Promise<Reply<Questions[Name]["answer"]>>;
  }

  /** Replaces a pipeline or adds one. Once this resolves with no problem, the status shows the result. */
  async propose(pipeline: number | undefined, definition: PipelineDefinition): Promise<Problem | undefined> {
    if (!isAttached(this.state)) return NO_SIMULATION;
    const mark = (state: State): number | undefined =>
      pipeline === undefined ? state.status?.pipelines.at(-1)?.id : pipelineOf(state, pipeline)?.revision;
    const before = mark(this.state);
    const { problem } = await this.request({ type: "edit", pipeline, definition }, true);
    if (!problem) await this.until((state) => !isAttached(state) || mark(state) !== before);
    return problem;
  }

  /** Changes a value that the simulation has declared. */
  async steer(name: string, value: unknown): Promise<Problem | undefined> {
    if (!isAttached(this.state)) return NO_SIMULATION;
    return (await this.request({ type: "steer", name, value }, true)).problem;
  }

  pause(): void {
    this.update({ isPausing: true });
    this.send({ type: "pause" });
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.sentBreakpoints.push(breakpoints);
    this.update({ nextBreakpoints: breakpoints });
    this.send({ type: "breakpoints", breakpoints });
  }

  /** Asks for a node's figures once. Resolves when they are here, or cannot come. */
  measure(address: NodeAddress): Promise<void> {
    const isOnItsWay = isAmong(address, this.watches) && !this.state.extracts.has(keyOf(address));
    if (isOnItsWay || (!isAmong(address, this.watches) && isRunning(this.state, address)))
      this.update({ asked: [...except(this.state.asked, address), address] });
    return this.until((state) => !isAttached(state) || !isAmong(address, state.asked));
  }

  private request(message: object, fromSimulation: boolean): Promise<Reply> {
    const ticket = ++this.tickets;
    return new Promise((resolve) => {
      this.awaited.set(ticket, { fromSimulation, resolve });
      this.send({ ...message, ticket } as PageMessage);
    });
  }

  private settle(ticket: number, reply: Reply): void {
    this.awaited.get(ticket)?.resolve(reply);
    this.awaited.delete(ticket);
  }

  private sendWatches(): void {
    const watches = isAttached(this.state) ? watchesOf(this.state) : [];
    if (isSame(watches, this.watches)) return;
    this.watches = watches;
    if (isAttached(this.state)) this.send({ type: "watch", watches });
  }

  private takeSimulation(simulation: NonNullable<State["simulation"]>): void {
    const isNew = simulation.state === "attached" && this.state.simulation?.state !== "attached";
    const leftBehind = [...this.state.leftBehind, ...unsavedPipelines(this.state)];
    this.update(isNew ? { ...NEW_RUN, simulation, leftBehind } : { simulation });
    this.hasAskedForOwn = false;
    if (simulation.state === "attached") return;
    for (const [ticket, { fromSimulation }] of [...this.awaited])
      if (fromSimulation) this.settle(ticket, { problem: NO_SIMULATION });
  }

  private takeStatus(status: Status): void {
    const before = this.state;
    const next = { ...before, status };
    const edited = status.pipelines.filter(
      ({ id, revision }) => pipelineOf(before, id)?.revision !== revision,
    );
    // Undoing past another viewer's edit would wipe that out.
    const foreign = edited.filter(({ id }) => !before.pending.some(({ pipeline }) => pipeline === id));
    const isThere = ({ pipeline }: { pipeline: number }): boolean => pipelineOf(next, pipeline) !== undefined;
    const isOurs = ({ pipeline }: { pipeline: number }): boolean =>
      isThere({ pipeline }) && !foreign.some(({ id }) => id === pipeline);
    const hasHeard =
      status.paused !== before.status?.paused ||
      isSame(status.breakpoints, before.nextBreakpoints) ||
      ![before.status?.breakpoints, ...this.sentBreakpoints].some((list) => isSame(list, status.breakpoints));
    if (hasHeard) this.sentBreakpoints = [];
    this.update({
      status,
      isPausing: before.isPausing && !status.paused,
      nextBreakpoints: hasHeard ? undefined : before.nextBreakpoints,
      drafts: before.drafts.filter(isThere),
      past: before.past.filter(isOurs),
      future: before.future.filter(isOurs),
      asked: before.asked.filter((address) => isRunning(next, address)),
      extracts: new Map([...before.extracts].filter(([, extract]) => isRunning(next, extract))),
      ...(!before.status && isEditing(next) && firstViewing(next)),
    });
    for (const { id } of edited) this.reviewInTurn(id);
    if (!status.described && !isEditing(next) && !this.hasAskedForOwn) this.askForOwnAlgorithms(status);
  }

  private askForOwnAlgorithms({ available }: Status): void {
    this.hasAskedForOwn = true;
    this.send({ type: "describe", names: available.filter((name) => !entryOf(catalogOf(this.state), name)) });
  }

  /** The server takes only so many questions at once. */
  private reviewInTurn(pipeline: number): void {
    this.reviews = this.reviews.then(() => this.review(pipeline));
  }

  /** Asks what the server has to say of a pipeline as it is now. */
  private async review(pipeline: number): Promise<void> {
    const definition = pipelineOf(this.state, pipeline)?.definition;
    if (!definition) return;
    // No file is known to hold a pipeline that a page has added, or that was edited before this server began.
    const { answer: saved = EMPTY_PIPELINE, problem } = await this.ask("saved", { pipeline });
    if (!problem) this.update({ saved: withEntry(this.state.saved, pipeline, saved) });
    const { answer = [] } = await this.ask("advise", { pipeline, definition });
    if (isSame(definition, pipelineOf(this.state, pipeline)?.definition))
      this.update({ advice: withEntry(this.state.advice, pipeline, answer) });
  }

  private takeExtract(extract: Extract): void {
    const { asked, extracts, shown } = this.state;
    const kept = isAmong(extract, shown) ? extract : { ...extract, content: undefined };
    this.update({ extracts: withEntry(extracts, keyOf(extract), kept), asked: except(asked, extract) });
    // Advice takes account of the figures that the server has seen.
    if (extract.pipeline !== undefined && extracts.get(keyOf(extract))?.revision !== extract.revision)
      this.reviewInTurn(extract.pipeline);
  }
}
