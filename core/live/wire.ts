// The connection between a simulation and its server: frames over TCP, each after its length in four bytes.
import type * as crypto from "node:crypto";
import type { Socket } from "node:net";
import { builtIn } from "../platform/built-in.ts";
import { MAX_COMMAND_BYTES, MAX_REPORT_BYTES } from "./limits.ts";

export interface WireEnd {
  readonly role: "simulation" | "server";
  readonly token: string;
  /** The other end has proved that it holds the token. */
  onOpen(wire: Wire): void;
  /** To a server come packed `Report`s; to a simulation, `Command`s and `Presence` as JSON. The bytes are yours. */
  onFrame(bytes: Uint8Array): void;
}

export interface Wire {
  /**
   * `onSent` is called once the system has taken the frame, or the socket has closed.
   * An empty frame asks a simulation for a sign of life, and neither end passes it on.
   */
  send(frame: Uint8Array | string, onSent?: () => void): void;
}

/** The longest frame that each end takes. */
export const FRAME_LIMITS = { simulation: MAX_COMMAND_BYTES, server: MAX_REPORT_BYTES };

/**
 * Each end sends a nonce, and then an HMAC of both nonces and its own role under the token. The simulation goes first,
 * so that a stranger gets nothing but a nonce from the server.
 *
 * A worker runs this function from its text, so it must name nothing outside itself.
 */
export function wireWith(
  { createHmac, randomBytes, timingSafeEqual }: typeof crypto,
  limits: typeof FRAME_LIMITS,
) {
  const GREETING = "catalyze live 1\n";
  const NONCE_BYTES = 16;
  const HANDSHAKE_BYTES = 64;
  const HANDSHAKE_MILLISECONDS = 10_000;

  function readFrames(socket: Socket, limit: () => number, take: (frame: Uint8Array) => void): void {
    const header = Buffer.alloc(4);
    let target: Uint8Array = header;
    let filled = 0;
    socket.on("data", (chunk: Buffer) => {
      for (let at = 0; !socket.destroyed && (at < chunk.length || filled === target.length); ) {
        const count = chunk.copy(target, filled, at);
        at += count;
        filled += count;
        if (filled < target.length) return;
        filled = 0;
        const whole = target;
        target = header;
        const length = header.readUInt32BE();
        if (whole !== header) take(whole);
        else if (length <= limit()) target = new Uint8Array(length);
        else socket.destroy(new Error(`A message has ${length} bytes, and the limit is ${limit()}.`));
      }
    });
  }

  return (socket: Socket, { role, token, onOpen, onFrame }: WireEnd): void => {
    const refuse = (reason: string): void => void socket.destroy(new Error(reason));
    const timer = setTimeout(refuse, HANDSHAKE_MILLISECONDS, "The other end did not prove itself in time.");
    const own = Buffer.concat([Buffer.from(GREETING), randomBytes(NONCE_BYTES)]);
    let theirs: Uint8Array | undefined;
    let isOpen = false;

    function send(frame: Uint8Array | string, onSent?: () => void): void {
      const bytes = typeof frame === "string" ? Buffer.from(frame) : frame;
      const header = Buffer.alloc(4);
      header.writeUInt32BE(bytes.length);
      socket.cork();
      socket.write(header);
      socket.write(bytes, () => onSent?.());
      socket.uncork();
    }

    const proof = (prover: string, first: Uint8Array, second: Uint8Array): Buffer =>
      createHmac("sha256", token).update(prover).update(first).update(second).digest();

    function takeGreeting(frame: Uint8Array): void {
      theirs = frame;
      if (frame.length !== own.length || own.compare(frame, 0, GREETING.length, 0, GREETING.length) !== 0)
        refuse("The other end is not this version of catalyze.");
      else if (role === "simulation") send(proof(role, own, frame));
    }

    function takeProof(frame: Uint8Array, greeting: Uint8Array): void {
      const expected = proof(role === "server" ? "simulation" : "server", greeting, own);
      isOpen = frame.length === expected.length && timingSafeEqual(frame, expected);
      if (!isOpen) {
        refuse("The other end has another token.");
        return;
      }
      clearTimeout(timer);
      if (role === "server") send(proof(role, own, greeting));
      onOpen({ send });
    }

    function takeFrame(frame: Uint8Array): void {
      if (frame.length > 0) onFrame(frame);
      else if (role === "simulation") send(frame);
    }

    socket.setNoDelay();
    socket.on("error", () => {});
    socket.on("close", () => clearTimeout(timer));
    readFrames(
      socket,
      () => (isOpen ? limits[role] : HANDSHAKE_BYTES),
      (frame) => (isOpen ? takeFrame(frame) : theirs ? takeProof(frame, theirs) : takeGreeting(frame)),
    );
    send(own);
  };
}

/** Shakes hands on a socket. A fault destroys it with an error that says why, so listen for its "close". */
export function openWire(socket: Socket, end: WireEnd): void {
  wireWith(builtIn("crypto"), FRAME_LIMITS)(socket, end);
}
