import { once } from "node:events";
import { connect } from "node:net";
import { onTestFinished } from "vitest";
import { startServer } from "../../../cli/server/http/server.ts";
import { simulationSockets } from "../../../cli/server/http/simulation-socket.ts";
import { Hub } from "../../../cli/server/hub/hub.ts";
import { PATIENCE } from "../../../cli/server/hub/limits.ts";
import { openWire, type Wire } from "../../../core/live/wire.ts";
import { pack } from "../../../core/parallel/pack.ts";
import { inbox, until } from "../../support/servers.ts";

export const AN_HOUR = 3_600_000;

/** A server in this process, which answers no question. */
export async function ownServer(patience = {}) {
  const hub = new Hub({ welcome: () => ({ type: "welcome" }), answer: () => new Promise(() => {}) });
  const onWire = simulationSockets(hub, () => {});
  const server = await startServer(hub, { onWire, patience: { ...PATIENCE, token: AN_HOUR, ...patience } });
  onTestFinished(server.close);
  return { ...server, address: `http://127.0.0.1:${server.port}/${server.token}/` };
}

export function connectTo({ port }) {
  const socket = connect(port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => void socket.destroy());
  const closed = new Promise((resolve) => socket.on("close", resolve));
  return { socket, closed, connected: once(socket, "connect") };
}

/** A simulation that says only what the test has it say. */
export async function mockSimulation(server) {
  const { socket, closed } = connectTo(server);
  const { messages, next } = inbox();
  const onFrame = (frame) => messages.push(JSON.parse(Buffer.from(frame).toString()));
  let wire: Wire;
  const onOpen = (opened) => {
    wire = opened;
  };
  openWire(socket, { role: "simulation", token: server.token, onOpen, onFrame });
  await until(() => wire);
  const sendBytes = (bytes) => new Promise((resolve) => wire.send(bytes, resolve));
  return { socket, closed, messages, next, sendBytes, send: (report) => sendBytes(pack(report)) };
}

export function status(step: number, pipelines = []) {
  const rest = { paused: false, breakpoints: [], ranks: 1, inputs: ["input"], available: [] };
  return { type: "status", step, time: step, pipelines, ...rest };
}

export function extract(node: string, step: number, size = 8) {
  const content = { type: "picture", mediaType: "image/png", bytes: new Uint8Array(size).fill(step) };
  return { type: "extract", node, step, time: step, revision: 0, content };
}
