// What waits to be sent to one page. A page that reads slowly gets the newest of each thing, and nothing piles up.
import type { WebSocket } from "ws";
import { LIMITS } from "./limits.ts";

/** A ping follows each fragment, so that a page which is busy with a long message still gives signs of life. */
const FRAGMENT_BYTES = 256 * 1024;

export type Frame = string | Uint8Array;

export class Outbox {
  readonly #socket: WebSocket;
  readonly #onEmpty: () => void;
  readonly #queue = new Map<string | symbol, Frame>();
  #sending = false;

  constructor(socket: WebSocket, onEmpty: () => void) {
    this.#socket = socket;
    this.#onEmpty = onEmpty;
  }

  /** A frame takes the place of a waiting one with the same subject. Says whether it did. */
  put(frame: Frame, subject: string | symbol = Symbol()): boolean {
    const replaces = this.#queue.has(subject);
    if (!replaces && this.#queue.size >= LIMITS.queuedMessages) this.#socket.terminate();
    else this.#queue.set(subject, frame);
    if (!this.#sending) void this.#drain();
    return replaces;
  }

  withdraw(subject: string): void {
    this.#queue.delete(subject);
  }

  async #drain(): Promise<void> {
    this.#sending = true;
    for (const [subject, frame] of this.#queue) {
      this.#queue.delete(subject);
      await this.#send(frame);
    }
    this.#sending = false;
    this.#onEmpty();
  }

  async #send(frame: Frame): Promise<void> {
    if (typeof frame === "string") return this.#write(frame, true);
    for (let start = 0; start < frame.length; start += FRAGMENT_BYTES) {
      if (start > 0) this.#socket.ping();
      const end = start + FRAGMENT_BYTES;
      await this.#write(frame.subarray(start, end), end >= frame.length);
    }
  }

  /** Settles once the system has taken the bytes. A failure closes the socket, and is dealt with there. */
  #write(part: Frame, fin: boolean): Promise<void> {
    return new Promise((resolve) => this.#socket.send(part, { fin }, () => resolve()));
  }
}
