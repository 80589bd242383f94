// The other end of Live, as `catalyze live` plays it.

import { EventEmitter, once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { HEARTBEAT_MILLISECONDS } from "../../core/live/limits.ts";
import { newToken, publishRendezvous } from "../../core/live/rendezvous.ts";
import { openWire } from "../../core/live/wire.ts";
import { unpack } from "../../core/parallel/pack.ts";
import { start } from "./servers.ts";

/** A server with one page, on loopback, for the current test. Its rendezvous is `live.json` in the folder. */
export async function liveServer(folder) {
  const token = newToken();
  const file = join(folder, "live.json");
  const news = new EventEmitter();
  const reports = [];
  let [wire, socket] = [];
  let read = 0;
  const send = (message) => wire?.send(typeof message === "string" ? message : JSON.stringify(message));
  const present = () => send({ type: "presence", pages: 1 });
  const server = createServer((accepted) =>
    openWire(accepted, {
      role: "server",
      token,
      onOpen(opened) {
        [wire, socket] = [opened, accepted];
        present();
      },
      onFrame(bytes) {
        reports.push(unpack(bytes));
        news.emit("report");
      },
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  publishRendezvous(file, { host: "127.0.0.1", port: server.address().port, token });
  const heartbeat = setInterval(present, HEARTBEAT_MILLISECONDS);
  function close() {
    clearInterval(heartbeat);
    socket?.destroy();
    server.close();
  }
  onTestFinished(close);

  /** The next report of a type that passes the test. Those before it are skipped. */
  async function next(type, passes = (_) => true) {
    for (;;) {
      while (read < reports.length) {
        const report = reports[read++];
        if (report.type === type && passes(report)) return report;
      }
      await once(news, "report");
    }
  }
  const paused = (step) => next("status", (status) => status.paused && status.step === step);
  return { file, reports, send, next, paused, close, socket: () => socket };
}

/** Starts a simulation for the current test, and gives how it ended. */
export function started([command, ...words], { cwd, env = {} }) {
  const program = start(command, words, cwd, env);
  return program.ended.then((status) => ({ status, stdout: program.stdout, stderr: program.stderr }));
}

export const watch = (...nodes) => ({
  type: "watch",
  watches: nodes.map((node) => ({ pipeline: node === "input" ? undefined : 1, node, content: true })),
});
