// One open page, as the server sees it: what it watches, and how far behind it is.
import type { WebSocket } from "ws";
import type { Extract, NodeAddress, Report, Watch } from "../../../core/live/protocol.ts";
import { pack } from "../../../core/parallel/pack.ts";
import type { ServerMessage } from "../../protocol/messages.ts";
import { Outbox } from "./outbox.ts";

/** A report with the bytes that it came in. */
export interface Received<R extends Report> {
  readonly report: R;
  readonly frame: Uint8Array;
}

export function keyOf({ pipeline, node }: NodeAddress): string {
  return `${pipeline ?? ""}/${node}`;
}

/** One watch for each node, with content if any asks for it. */
export function unite(watches: readonly Watch[]): Map<string, Watch> {
  const united = new Map<string, Watch>();
  for (const watch of watches) {
    const { pipeline, node, content } = watch;
    if (!united.get(keyOf(watch))?.content) united.set(keyOf(watch), { pipeline, node, content });
  }
  return united;
}

export class Page {
  readonly #outbox: Outbox;
  readonly #onPace: () => void;
  #watches = new Map<string, Watch>();
  #stalled = false;
  openTickets = 0;

  /** `onPace` is called when the page falls behind, and when it has caught up. */
  constructor(socket: WebSocket, onPace: () => void) {
    this.#onPace = onPace;
    this.#outbox = new Outbox(socket, () => this.#setStalled(false));
  }

  get watches(): Watch[] {
    return [...this.#watches.values()];
  }

  /** An extract was dropped, and the page has not caught up since. */
  get isStalled(): boolean {
    return this.#stalled;
  }

  /** Replaces the watches, and gives those that ask for more than before. */
  watch(watches: readonly Watch[]): Watch[] {
    const before = this.#watches;
    this.#watches = unite(watches);
    for (const key of before.keys()) if (!this.#watches.has(key)) this.#outbox.withdraw(key);
    return this.watches.filter((watch) => !covers(before.get(keyOf(watch)), watch));
  }

  tell(message: ServerMessage): void {
    this.#outbox.put(JSON.stringify(message));
  }

  report(report: Report): void {
    this.#outbox.put(pack(report));
  }

  showStatus(frame: Uint8Array): void {
    this.#outbox.put(frame, "status");
  }

  /** Passes on as much of an extract as this page asked for. */
  offer({ report, frame }: Received<Extract>): void {
    const watch = this.#watches.get(keyOf(report));
    if (!watch) return;
    const asked = report.content && !watch.content ? pack({ ...report, content: undefined }) : frame;
    if (this.#outbox.put(asked, keyOf(report))) this.#setStalled(true);
  }

  /** Drops what still waits of an earlier simulation. */
  forgetReports(): void {
    for (const subject of ["status", ...this.#watches.keys()]) this.#outbox.withdraw(subject);
  }

  #setStalled(stalled: boolean): void {
    if (stalled === this.#stalled) return;
    this.#stalled = stalled;
    this.#onPace();
  }
}

/** Whether what answers one watch also answers another of the same node. */
export function covers(given: Watch | undefined, wanted: Watch): boolean {
  return given !== undefined && (given.content || !wanted.content);
}
