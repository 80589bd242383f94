// The thread that holds the socket, so that a simulation need never yield to it.
import type * as crypto from "node:crypto";
import type * as fs from "node:fs";
import type * as net from "node:net";
import type * as threads from "node:worker_threads";
import { SILENCE_MILLISECONDS } from "./limits.ts";
import type { Presence, Refusal } from "./protocol.ts";
import { type Rendezvous, readRendezvous } from "./rendezvous.ts";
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
  searchMilliseconds: 500,
  longestRetryMilliseconds: 8000,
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
  const LONGEST_NOTICE = 1000;
  const warned = new Set<string>();
  let open: { socket: net.Socket; wire: Wire } | undefined;
  /** The server that could not be reached. Its port may be another program's by now, so it is tried ever more rarely. */
  let failed: { token: string; failures: number; retry: number } | undefined;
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

  function parsed(
    text: string,
  ): Partial<Pick<Presence, "pages"> & Pick<Refusal, "problem"> & { type: string }> {
    try {
      return Object(JSON.parse(text));
    } catch {
      return {};
    }
  }

  /** The server's own messages are short, and are dealt with here. All else waits for the simulation. */
  function take(bytes: Uint8Array): void {
    const command = new TextDecoder().decode(bytes);
    const message = bytes.length <= LONGEST_NOTICE ? parsed(command) : {};
    const weight = bytes.length + settings.commandWeight;
    if (message.type === "presence") notePages(Number(message.pages) || 0);
    else if (message.type === "refusal")
      warn(`${message.problem?.reason}`, `${message.problem?.remedy ?? ""}`);
    else if (Atomics.load(shared, counters.unread) + weight > settings.mostUnread) open?.socket.destroy();
    else {
      Atomics.add(shared, counters.unread, weight);
      post({ command, weight });
    }
  }

  function attend({ host, port: number, token }: Rendezvous): void {
    const socket = connect(number, host);
    const silence = setTimeout(() => socket.destroy(), settings.silenceMilliseconds);
    let fault = "it hung up";
    socket.on("data", () => silence.refresh());
    socket.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      fault = code ?? message.replace(/\.$/, "");
    });
    socket.on("close", () => {
      const failures = open ? 0 : (failed?.token === token ? failed.failures : 0) + 1;
      const delay = Math.min(
        settings.searchMilliseconds * 2 ** (failures - 1),
        settings.longestRetryMilliseconds,
      );
      failed = open ? undefined : { token, failures, retry: performance.now() + delay };
      // A server that is just leaving refuses once, and then takes its file away.
      if (failures === 2) {
        warn(
          `Live cannot connect to ${host}:${number} (${fault}), and keeps trying.`,
          "Start `catalyze live`. If it runs on another machine, have it listen on an address that this one reaches.",
        );
      }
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
    let found: Rendezvous | undefined;
    try {
      found = read(file, files);
    } catch (error) {
      warn(
        `Live takes nothing from this file. ${(error as Error).message}`,
        "Remove it, and start `catalyze live`.",
      );
    }
    if (found && (found.token !== failed?.token || performance.now() >= failed.retry)) attend(found);
    else setTimeout(search, settings.searchMilliseconds);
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
  // Whatever ends this thread, the simulation must not stay paused for its pages.
  process.on("exit", () => notePages(0));
  search();
}

/** The runtime is one file that may lie inside another bundle, so the worker cannot load it. It gets its code as text. */
export function workerSource(): string {
  const modules = JSON.stringify(["crypto", "fs", "net", "worker_threads"]);
  return `Promise.all(${modules}.map((name) => import("node:" + name)))
    .then((modules) => (${serve})(modules, ${wireWith}, ${readRendezvous}));`;
}
