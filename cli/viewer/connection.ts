import type { Report } from "../../core/live/protocol.ts";
import { unpack } from "../../core/parallel/pack.ts";
import { Session } from "./session/session.ts";

const FIRST_RETRY = 250;
const SLOWEST_RETRY = 2000;

/** A session over a socket to the page's own server, which is opened again whenever it closes. */
export function connect(): Session {
  const address = new URL("./socket", location.href);
  address.protocol = address.protocol.replace("http", "ws");
  let socket: WebSocket;
  let delay = FIRST_RETRY;
  const session = new Session((message) => {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  });

  // Whatever has piled up is taken in one go and drawn once, so a slow page skips steps and does not fall behind.
  const arrived: (string | ArrayBuffer)[] = [];
  function takeArrived(): void {
    for (const data of arrived.splice(0))
      session.receive(typeof data === "string" ? JSON.parse(data) : unpack<Report>(new Uint8Array(data)));
  }

  function open(): void {
    socket = new WebSocket(address);
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      delay = FIRST_RETRY;
      if (arrived.push(data) === 1) setTimeout(takeArrived);
    };
    socket.onclose = () => {
      takeArrived();
      session.closed();
      setTimeout(open, delay);
      delay = Math.min(2 * delay, SLOWEST_RETRY);
    };
  }

  open();
  return session;
}
