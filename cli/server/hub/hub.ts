// Stands between one simulation and any number of pages, so that to the simulation they are one viewer.
import { isDeepStrictEqual } from "node:util";
import type { WebSocket } from "ws";
import { problemOf } from "../../../core/live/commands.ts";
import { MAX_COMMAND_BYTES, MAX_WATCHES } from "../../../core/live/limits.ts";
import type { Command, Presence, Problem, Verdict, Watch } from "../../../core/live/protocol.ts";
import type { PageMessage, Question, ServerMessage } from "../../protocol/messages.ts";
import { LIMITS } from "./limits.ts";
import { readPageMessage, readReport } from "./messages.ts";
import { covers, keyOf, Page, unite } from "./page.ts";
import { Run } from "./run.ts";

export type Welcome = Extract<ServerMessage, { type: "welcome" }>;
export type SimulationState = Extract<ServerMessage, { type: "simulation" }>;

type Send = (message: Command | Presence) => void;

/** The part of the server that is not the simulation's. */
export interface Host {
  welcome(): Welcome;
  answer(question: Question, run: Run): unknown;
}

/** The hub's end of its connection to a simulation. */
export interface Attachment {
  /** Throws if the frame is not a report. */
  receive(frame: Uint8Array): void;
  detach(problem: Problem): void;
}

const POLICY_VIOLATION = 1008;
const TRY_AGAIN_LATER = 1013;

const NO_SIMULATION: Problem = { reason: "No simulation is attached, so this edit did not take effect." };
const TOO_LARGE: Problem = {
  reason: `This pipeline has more than ${MAX_COMMAND_BYTES} bytes.`,
  remedy: "Split it.",
};
const TOO_MANY_TICKETS: Problem = {
  reason: `${LIMITS.openTickets} earlier requests have no answer yet.`,
  remedy: "Wait for the simulation to end its step.",
};

export class Hub {
  readonly #host: Host;
  readonly #onState?: (state: SimulationState) => void;
  readonly #pages = new Set<Page>();
  /** Pages number their edits independently, so each gets a new ticket on its way. */
  readonly #edits = new Map<number, { page: Page; ticket: number }>();
  #lastTicket = 0;
  #state: SimulationState = { type: "simulation", state: "awaited" };
  #send?: Send;
  #run = new Run();
  #watches = new Map<string, Watch>();

  constructor(host: Host, onState?: (state: SimulationState) => void) {
    this.#host = host;
    this.#onState = onState;
  }

  get hasSimulation(): boolean {
    return this.#send !== undefined;
  }

  attach(send: Send): Attachment {
    this.#send = send;
    this.#run = new Run();
    this.#watches = new Map();
    for (const page of this.#pages) page.forgetReports();
    this.#announce("attached");
    this.tellPresence();
    this.#uniteWatches();
    return {
      receive: (frame) => this.#send === send && this.#receive(frame),
      detach: (problem) => this.#send === send && this.#detach("lost", problem),
    };
  }

  /** A simulation resumes by itself when it has been without a page, or without this message, for a while. */
  tellPresence(): void {
    this.#send?.({ type: "presence", pages: this.#pages.size });
  }

  addPage(socket: WebSocket): void {
    if (this.#pages.size >= LIMITS.pages) {
      socket.close(TRY_AGAIN_LATER, `${LIMITS.pages} pages are open already.`);
      return;
    }
    const page = new Page(socket, () => this.#uniteWatches());
    this.#pages.add(page);
    this.tellPresence();
    page.tell(this.#host.welcome());
    page.tell(this.#state);
    if (this.#run.status) page.showStatus(this.#run.status.frame);
    socket.on("message", (data) => {
      if (socket.readyState !== socket.OPEN) return;
      try {
        this.#obey(page, readPageMessage(String(data)));
      } catch {
        socket.close(POLICY_VIOLATION, "This is not a message of the page.");
      }
    });
    socket.on("close", () => this.#removePage(page));
  }

  #removePage(page: Page): void {
    this.#pages.delete(page);
    this.#uniteWatches();
    this.tellPresence();
  }

  #obey(page: Page, message: PageMessage): void {
    switch (message.type) {
      case "watch":
        this.#watch(page, message.watches);
        break;
      case "edit":
      case "steer":
        this.#edit(page, message);
        break;
      case "advise":
      case "export":
      case "save":
      case "saved":
        void this.#answer(page, message);
        break;
      default:
        this.#send?.(message);
    }
  }

  #watch(page: Page, watches: readonly Watch[]): void {
    // The simulation will not repeat what it has sent for another page.
    for (const watch of page.watch(watches)) {
      const known = this.#run.extracts.get(keyOf(watch));
      if (known && covers(this.#watches.get(keyOf(watch)), watch)) page.offer(known);
    }
    this.#uniteWatches();
  }

  #uniteWatches(): void {
    // What a finished simulation sent last stays, since nothing can make it again.
    if (!this.#send) return;
    // A running simulation need not make what would only be dropped. A paused one sends each extract once.
    const isPaused = this.#run.status?.report.paused;
    const watches = unite(
      [...this.#pages].flatMap((page) => (page.isStalled && !isPaused ? [] : page.watches)),
    );
    if (isDeepStrictEqual(watches, this.#watches)) return;
    this.#watches = watches;
    for (const key of this.#run.extracts.keys()) if (!watches.has(key)) this.#run.extracts.delete(key);
    this.#send({ type: "watch", watches: [...watches.values()].slice(0, MAX_WATCHES) });
  }

  #edit(page: Page, edit: Extract<Command, { ticket: number }>): void {
    const { ticket } = edit;
    const passed = { ...edit, ticket: ++this.#lastTicket };
    const refuse = (problem: Problem): void => page.report({ type: "verdict", ticket, problem });
    if (!this.#send) refuse(NO_SIMULATION);
    else if (page.openTickets >= LIMITS.openTickets) refuse(TOO_MANY_TICKETS);
    else if (Buffer.byteLength(JSON.stringify(passed)) > MAX_COMMAND_BYTES) refuse(TOO_LARGE);
    else {
      page.openTickets++;
      this.#edits.set(passed.ticket, { page, ticket });
      this.#send(passed);
    }
  }

  async #answer(page: Page, question: Question): Promise<void> {
    const reply = { type: "answer", ticket: question.ticket } as const;
    try {
      if (page.openTickets++ >= LIMITS.openTickets) page.tell({ ...reply, problem: TOO_MANY_TICKETS });
      else page.tell({ ...reply, answer: await this.#host.answer(question, this.#run) });
    } catch (error) {
      page.tell({ ...reply, problem: problemOf(error) });
    } finally {
      page.openTickets--;
    }
  }

  #receive(frame: Uint8Array): void {
    const report = readReport(frame);
    if (report.type === "status") {
      this.#run.noteStatus({ report, frame });
      for (const page of this.#pages) page.showStatus(frame);
      this.#uniteWatches();
    } else if (report.type === "extract") {
      if (this.#watches.has(keyOf(report))) this.#run.noteExtract({ report, frame });
      for (const page of this.#pages) page.offer({ report, frame });
    } else if (report.type === "verdict") {
      this.#passVerdict(report);
    } else {
      for (const page of this.#pages) page.report(report);
      this.#detach("finished");
    }
  }

  #passVerdict(verdict: Verdict): void {
    const edit = this.#edits.get(verdict.ticket);
    if (!edit) return;
    this.#edits.delete(verdict.ticket);
    edit.page.openTickets--;
    edit.page.report({ ...verdict, ticket: edit.ticket });
  }

  #detach(state: "finished" | "lost", problem?: Problem): void {
    this.#send = undefined;
    for (const ticket of this.#edits.keys())
      this.#passVerdict({ type: "verdict", ticket, problem: NO_SIMULATION });
    this.#announce(state, problem);
  }

  #announce(state: SimulationState["state"], problem?: Problem): void {
    this.#state = { type: "simulation", state, problem };
    for (const page of this.#pages) page.tell(this.#state);
    this.#onState?.(this.#state);
  }
}
