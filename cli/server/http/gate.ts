// Decides who is let in: the token, the Host and the Origin of a request, and a cap on those who have shown none.
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIP, type Socket } from "node:net";
import { hostname } from "node:os";
import { LIMITS } from "../hub/limits.ts";

const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|::1)$/i;

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Digests have one length, so the time tells nothing of the token. */
function isToken(given: string, token: string): boolean {
  return timingSafeEqual(digest(given), digest(token));
}

/**
 * A foreign name that resolves to this machine is how another site would reach it. The port may be any, since a
 * tunnel has its own.
 */
function isOwnHost(header: string, listening: string): boolean {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d{1,5})?$/i.exec(header) ?? [];
  const name = (bracketed ?? plain ?? "").toLowerCase();
  if (isLoopback(name)) return true;
  if (isLoopback(listening)) return false;
  return isIP(name) !== 0 || [listening, hostname()].some((own) => own.toLowerCase() === name);
}

export class Gate {
  readonly #token: string;
  readonly #host: string;
  readonly #patience: number;
  readonly #strangers = new Map<Socket, NodeJS.Timeout>();

  constructor(token: string, host: string, patience: number) {
    this.#token = token;
    this.#host = host;
    this.#patience = patience;
  }

  /** The oldest stranger makes room, so that idle connections cannot keep the owner out. */
  meet(socket: Socket): void {
    const [oldest] = this.#strangers.keys();
    if (this.#strangers.size >= LIMITS.strangers) this.forget(oldest).destroy();
    this.#strangers.set(
      socket,
      setTimeout(() => socket.destroy(), this.#patience),
    );
    socket.once("close", () => this.forget(socket));
  }

  /** What follows `/TOKEN` in the path of a request that may pass. */
  admit({ url = "", headers: { host = "", origin }, socket }: IncomingMessage): string | undefined {
    const [, token = "", path] = /^\/([^/?]*)([^?]*)/.exec(url) ?? [];
    // A proxy in front may have added TLS.
    const isOwnOrigin = origin === undefined || origin === `http://${host}` || origin === `https://${host}`;
    if (!isToken(token, this.#token) || !isOwnHost(host, this.#host) || !isOwnOrigin) return undefined;
    this.forget(socket);
    return path;
  }

  /** A connection has shown the token, or is gone. */
  forget(socket: Socket): Socket {
    clearTimeout(this.#strangers.get(socket));
    this.#strangers.delete(socket);
    return socket;
  }
}
