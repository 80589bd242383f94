// The thread that holds the socket, so that a simulation need never yield to it.
import type * as crypto from "node:crypto";
import type * as fs from "node:fs";
import type * as net from "node:net";
import type * as threads from "node:worker_threads";
import { SILENCE_MILLISECONDS } from "./limits.ts";
import { readRendezvous } from "./rendezvous.ts";
import { FRAME_LIMITS, type Wire, wireWith } from "./wire.ts";

/** The places of the counters that the two threads share. */
export const COUNTERS = {
  /** Rises whenever the worker has news, and wakes a thread that waits on it. */
  events: 0,
  /** Reports that have not left yet. */
  unsent: 1,
  /** What the commands weigh that the simulation has not taken yet. */
  unread: 2,
};

export const WORKER_SETTINGS = {
  counters: COUNTERS,
  frameLimits: FRAME_LIMITS,
  searchMilliseconds: 250,
  silenceMilliseconds: SILENCE_MILLISECONDS,
  /** A server that lets this much pile up, in either direction, is cut off. */
  mostUnread: 64_000_000,
  mostUnsent: 10_000,
  /** A command weighs this much more than its bytes, so that their number is bounded too. */
  commandWeight: 4000,
};

export type WorkerData = typeof WORKER_SETTINGS & {
  readonly file: string;
  readonly port: threads.MessagePort;
  readonly shared: Int32Array;
};

export type WorkerMessage =
  | { readonly pages: number }
  | { readonly command: string; readonly weight: number }
  | { readonly warning: string; readonly remedy: string };

type Modules = [typeof crypto, typeof fs, typeof net, typeof threads];

/** It runs from its text, so it must name nothing outside itself. */
function serve(modules: Modules, makeWire: typeof wireWith, read: typeof readRendezvous): void {
  const [hashes, files, { connect }, { workerData }] = modules;
  const { file, port, shared, counters, ...settings } = workerData as WorkerData;
  const openWire = makeWire(hashes, settings.frameLimits);
  const LONGEST_PRESENCE = 100;
  const warned = new Set<string>();
  let open: { socket: net.Socket; wire: Wire } | undefined;
  let pages = 0;

  function wake(): void {
    Atomics.add(shared, counters.events, 1);
    Atomics.notify(shared, counters.events);
  }

  function post(message: WorkerMessage): void {
    port.postMessage(message);
    wake();
  }

  function warn(warning: string, remedy: string): void {
    if (!warned.has(warning)) post({ warning, remedy });
    warned.add(warning);
  }

  function notePages(count: number): void {
    if (count !== pages) post({ pages: count });
    pages = count;
  }

  function pagesIn(text: string): number | undefined {
    try {
      const message = text.length <= LONGEST_PRESENCE && JSON.parse(text);
      return message.type === "presence" && Number.isInteger(message.pages) ? message.pages : undefined;
    } catch {
      return undefined;
    }
  }

  function take(bytes: Uint8Array): void {
    const command = new TextDecoder().decode(bytes);
    const count = pagesIn(command);
    const weight = bytes.length + settings.commandWeight;
    if (count !== undefined) notePages(count);
    else if (command.startsWith('{"type":"refusal"')) {
      const { reason, remedy } = JSON.parse(command).problem;
      warn(reason, remedy);
    } else if (Atomics.load(shared, counters.unread) + weight > settings.mostUnread) open?.socket.destroy();
    else {
      Atomics.add(shared, counters.unread, weight);
      post({ command, weight });
    }
  }

  function attend({ host, port: number, token }: NonNullable<ReturnType<typeof read>>): void {
    const socket = connect(number, host);
    const silence = setTimeout(() => socket.destroy(), settings.silenceMilliseconds);
    socket.on("data", () => silence.refresh());
    socket.on("error", ({ code }: NodeJS.ErrnoException) => {
      if (open || !code || code === "ECONNRESET" || code === "EPIPE") return;
      warn(
        `Live cannot reach ${host}:${number} (${code}), and keeps trying.`,
        "Start `catalyze live`. If this is another machine, have it listen on an address that this one reaches.",
      );
    });
    socket.on("close", () => {
      clearTimeout(silence);
      open = undefined;
      notePages(0);
      setTimeout(search, settings.searchMilliseconds);
    });
    const onOpen = (wire: Wire): void => {
      open = { socket, wire };
    };
    openWire(socket, { role: "simulation", token, onOpen, onFrame: take });
  }

  function search(): void {
    try {
      const found = read(file, files);
      if (found) {
        attend(found);
        return;
      }
    } catch (error) {
      warn(
        `Live takes nothing from this file. ${(error as Error).message}`,
        "Remove it, and start `catalyze live`.",
      );
    }
    setTimeout(search, settings.searchMilliseconds);
  }

  function sent(): void {
    Atomics.sub(shared, counters.unsent, 1);
    wake();
  }

  port.on("message", (report: Uint8Array) => {
    if (Atomics.load(shared, counters.unsent) > settings.mostUnsent) open?.socket.destroy();
    if (open) open.wire.send(report, sent);
    else sent();
  });
  search();
}

/** The runtime is one file that may lie inside another bundle, so the worker cannot load it. It gets its code as text. */
export function workerSource(): string {
  const modules = JSON.stringify(["crypto", "fs", "net", "worker_threads"]);
  return `Promise.all(${modules}.map((name) => import("node:" + name)))
    .then((modules) => (${serve})(modules, ${wireWith}, ${readRendezvous}));`;
}
