import { receiveMessageOnPort } from "node:worker_threads";
import { communicatorOf } from "./communicator.ts";

const PATIENCE = 60_000;

/** In a thread of `inThreads`, the communicator of the first `size` ranks, of which this must be one. */
export function threadCommunicator({ rank, ports, bells }, size) {
  function receive(from) {
    for (;;) {
      const rung = Atomics.load(bells, from);
      const letter = receiveMessageOnPort(ports[from]);
      if (letter) return letter.message;
      if (Atomics.wait(bells, from, rung, PATIENCE) === "timed-out")
        throw new Error(`Rank ${from} is silent.`);
    }
  }
  return communicatorOf(rank, size, (call, given) => {
    for (let to = 0; to < size; to++) if (to !== rank) ports[to].postMessage([call, given]);
    Atomics.add(bells, rank, 1);
    Atomics.notify(bells, rank);
    return Array.from({ length: size }, (_, from) => {
      const [theirs, value] = from === rank ? [call, given] : receive(from);
      if (theirs !== call) throw new Error(`Rank ${rank} is in ${call}, but rank ${from} in ${theirs}.`);
      return value;
    });
  });
}
