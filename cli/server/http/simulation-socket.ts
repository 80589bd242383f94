// Joins a simulation's connection to the hub.
import type { Socket } from "node:net";
import { problemOf } from "../../../core/live/commands.ts";
import type { Problem, Refusal } from "../../../core/live/protocol.ts";
import { openWire } from "../../../core/live/wire.ts";
import type { Attachment, Hub } from "../hub/hub.ts";
import type { ServerOptions } from "./server.ts";

/** Commands that wait for a simulation which does not read them. */
const MAX_UNSENT_BYTES = 64_000_000;

const REFUSAL: Refusal = {
  type: "refusal",
  problem: {
    reason: "Another simulation is attached to this server.",
    remedy: "Wait for it to end, or start a second `catalyze live --file FILE` and set CATALYZE_LIVE=FILE.",
  },
};

function lossOf(error: Error | undefined): Problem {
  const isBrokenOff = !error || "syscall" in error;
  return isBrokenOff
    ? { reason: "The connection ended before the simulation had finished." }
    : problemOf(error);
}

/** `onRefused` is called for a simulation that finds another one attached. */
export function simulationSockets(hub: Hub, onRefused: (problem: Problem) => void): ServerOptions["onWire"] {
  return (socket: Socket, token, onProved) => {
    let attachment: Attachment | undefined;
    let fault: Error | undefined;
    socket.on("error", (error) => {
      fault ??= error;
    });
    socket.on("close", () => attachment?.detach(lossOf(fault)));
    openWire(socket, {
      role: "server",
      token,
      onOpen(wire) {
        if (hub.hasSimulation) {
          wire.send(JSON.stringify(REFUSAL), () => socket.end());
          onRefused(REFUSAL.problem);
          return;
        }
        onProved(() => wire.send(""));
        attachment = hub.attach((message) => {
          if (socket.writableLength <= MAX_UNSENT_BYTES) wire.send(JSON.stringify(message));
          else socket.destroy(new Error("The simulation has stopped reading its commands."));
        });
      },
      onFrame(frame) {
        try {
          attachment?.receive(frame);
        } catch (error) {
          socket.destroy(error as Error);
        }
      },
    });
  };
}
