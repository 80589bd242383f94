// Listens on one port for pages, which speak HTTP, and for simulations, which speak Live's wire.
import { once } from "node:events";
import { createServer as createHttpServer, type Server as HttpServer } from "node:http";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { CatalyzeError, quote } from "../../../core/diagnostics/problem.ts";
import { HEARTBEAT_MILLISECONDS, MAX_COMMAND_BYTES } from "../../../core/live/limits.ts";
import { newToken } from "../../../core/live/rendezvous.ts";
import type { Hub } from "../hub/hub.ts";
import { PATIENCE, type Patience } from "../hub/limits.ts";
import { serveAsset } from "./assets.ts";
import { Gate } from "./gate.ts";

export interface ListenFlags {
  readonly host?: string;
  readonly port?: string;
}

export interface ServerOptions extends ListenFlags {
  /** Takes a connection that may be a simulation's, and calls `onProved` once it has shown the token. */
  readonly onWire?: (socket: Socket, token: string, onProved: (ping: () => void) => void) => void;
  readonly patience?: Patience;
}

export interface Server {
  /** The address that it listens on. */
  readonly host: string;
  readonly port: number;
  readonly token: string;
  close(): void;
}

const REFUSAL = "HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
const PINGS_IN_SILENCE = 4;

function parsePort(text = "0"): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new CatalyzeError(`--port cannot be ${quote(text)}.`, {
    remedy: "Give a whole number up to 65535, or leave it out for any free port.",
  });
}

function listenProblem({ code, message }: NodeJS.ErrnoException, host: string, port: number): CatalyzeError {
  const remedy = "Choose another with --port, or leave that out for any free one.";
  if (code === "EADDRINUSE") return new CatalyzeError(`Port ${port} is in use.`, { remedy });
  if (code === "EACCES") return new CatalyzeError(`You may not listen on port ${port}.`, { remedy });
  return new CatalyzeError(`Cannot listen on ${quote(host)}: ${message}.`, {
    remedy: "Give --host a name or an address of this machine, or 0.0.0.0 for all of them.",
  });
}

/** A machine that has crashed, or a tunnel that has broken, leaves a socket that looks open. */
function endWhenSilent(socket: Socket, ping: () => void, silence: number): void {
  let [bytesRead, unanswered] = [0, 0];
  const timer = setInterval(() => {
    unanswered = socket.bytesRead > bytesRead ? 0 : unanswered + 1;
    bytesRead = socket.bytesRead;
    if (unanswered < PINGS_IN_SILENCE) ping();
    else socket.destroy(new Error(`It has not answered for ${silence / 1000} seconds.`));
  }, silence / PINGS_IN_SILENCE);
  socket.on("close", () => clearInterval(timer));
}

function serveHttp(gate: Gate, onPage: (page: WebSocket, socket: Socket) => void): HttpServer {
  const pages = new WebSocketServer({ noServer: true, maxPayload: MAX_COMMAND_BYTES, clientTracking: false });
  const http = createHttpServer((request, response) => {
    const path = gate.admit(request);
    if (path === undefined) request.socket.end(REFUSAL);
    else void serveAsset(path, response);
  });
  return http.on("upgrade", (request, socket, head) => {
    if (gate.admit(request) !== "/socket") socket.end(REFUSAL);
    else pages.handleUpgrade(request, socket, head, (page) => onPage(page, request.socket));
  });
}

export async function startServer(hub: Hub, options: ServerOptions): Promise<Server> {
  const { onWire, patience = PATIENCE } = options;
  // To the system an empty name means every address, which an unset shell variable must not bring about.
  const host = options.host?.replace(/^\[(.*)\]$/, "$1") || "127.0.0.1";
  const port = parsePort(options.port);
  const token = newToken();
  const gate = new Gate(token, host, patience.token);
  const sockets = new Set<Socket>();
  const http = serveHttp(gate, (page, socket) => {
    // The library closes the socket after any error, with a code that says why.
    page.on("error", () => {});
    endWhenSilent(socket, () => page.ping(), patience.silence);
    hub.addPage(page);
  });

  function acceptWire(socket: Socket, ping: () => void): void {
    gate.forget(socket);
    endWhenSilent(socket, ping, patience.silence);
  }

  const listener = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    gate.meet(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    socket.once("data", (first: Buffer) => {
      socket.pause().unshift(first);
      // The wire opens with the length of its greeting, whose first byte is zero.
      if (first[0] === 0 && onWire) onWire(socket, token, (ping) => acceptWire(socket, ping));
      else http.emit("connection", socket);
      socket.resume();
    });
  });
  await once(listener.listen(port, host), "listening").catch((error) => {
    throw listenProblem(error, host, port);
  });

  const heartbeat = setInterval(() => hub.tellPresence(), HEARTBEAT_MILLISECONDS);
  const bound = listener.address() as AddressInfo;
  function close(): void {
    clearInterval(heartbeat);
    listener.close();
    for (const socket of sockets) socket.destroy();
  }
  return { host: bound.address, port: bound.port, token, close };
}
