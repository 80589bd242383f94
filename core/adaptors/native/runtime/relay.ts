import { bytesOf } from "../../../data/memory.ts";
import { type Communicator, type Reduction, singleProcess } from "../../../parallel/communicator.ts";
import { type Frame, type FrameKind, receiveFrame, sendFrame } from "./channel.ts";

const REDUCTIONS: readonly Reduction[] = ["sum", "min", "max"];

/** What arrives, by sender in rising order. */
function collective(kind: FrameKind, number: number, bytes?: Uint8Array): Frame[] {
  sendFrame(kind, number, bytes);
  const parts: Frame[] = [];
  for (let frame = receiveFrame(); frame.kind === "part"; frame = receiveFrame()) parts.push(frame);
  return parts.sort((a, b) => a.number - b.number);
}

/** The simulation's own communicator. Its library does each collective, so this process never loads MPI. */
export function relayedCommunicator(rank: number, size: number): Communicator {
  if (size === 1) return singleProcess;
  return {
    rank,
    size,
    allReduce(values, reduction) {
      const [part] = collective(
        "allReduce",
        REDUCTIONS.indexOf(reduction),
        bytesOf(new Float64Array(values)),
      );
      return new Float64Array(part.bytes.buffer);
    },
    broadcast: (bytes, root) => collective("broadcast", root, rank === root ? bytes : undefined)[0].bytes,
    allGather: (bytes) => collective("allGather", 0, bytes).map((part) => part.bytes),
    exchange(outgoing) {
      for (const [to, bytes] of outgoing) sendFrame("part", to, bytes);
      return new Map(collective("exchange", 0).map((part) => [part.number, part.bytes]));
    },
  };
}
