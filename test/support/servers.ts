import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished, vi } from "vitest";
import { WebSocket } from "ws";
import { unpack } from "../../core/parallel/pack.ts";
import { projectRoot } from "./catalyze.ts";

/** Waits until `find` gives something, and gives that. */
export function until(find) {
  return vi.waitUntil(find, { timeout: 55_000, interval: 5 });
}

/** Starts a program that lasts no longer than the current test. */
export function start(command: string, words: string[], cwd: string, env: Record<string, string> = {}) {
  const child = spawn(command, words, { cwd, env: { ...process.env, CATALYZE_LIVE: "", ...env } });
  const ended = once(child, "close").then(([status]) => status);
  const started = { child, ended, stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].on("data", (text) => {
      started[name] += text;
    });
  }
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
  return started;
}

/** Starts `catalyze edit` or `catalyze live`, with `cwd` as the home folder too, and waits for the page's address. */
export async function serve(words: string[], cwd: string) {
  const server = start(process.execPath, [`${projectRoot}cli/bin.mjs`, ...words], cwd, { HOME: cwd });
  await until(() => server.stdout.includes("\n") || server.child.exitCode !== null);
  if (!server.stdout) throw new Error(server.stderr);
  return Object.assign(server, { address: server.stdout.trim() });
}

/** Messages in the order of their coming. `next` takes the first that has the type and passes the test. */
export function inbox() {
  const messages = [];
  async function next(type: string, passes = (_) => true) {
    const found = await until(() => messages.find((message) => message.type === type && passes(message)));
    messages.splice(messages.indexOf(found), 1);
    return found;
  }
  return { messages, next };
}

/** Speaks to a server as its page does. */
export async function connectPage(address: string, options = {}) {
  const socket = new WebSocket(`${address.replace("http", "ws")}socket`, options);
  const { messages, next } = inbox();
  socket.on("message", (data, isBinary) => messages.push(isBinary ? unpack(data) : JSON.parse(data)));
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  const send = (message) => socket.send(JSON.stringify(message));
  let lastTicket = 0;
  function ask(type: string, given: object) {
    const ticket = ++lastTicket;
    send({ type, ticket, ...given });
    return next(type === "edit" ? "verdict" : "answer", (reply) => reply.ticket === ticket);
  }
  return { socket, messages, next, send, ask, watch: (...watches) => send({ type: "watch", watches }) };
}
