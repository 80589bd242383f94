// This process shares its standard streams and its signals with a simulation, which must not notice it.
import { writeSync } from "node:fs";
import { Writable } from "node:stream";

/** Batch systems send these to a whole job as a warning. The simulation may still want a last output then. */
const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM", "SIGUSR1", "SIGUSR2", "SIGXCPU", "SIGALRM"] as const;

/** Node's own streams make a pipe non-blocking for all who share it, and the simulation's printf would then lose text. */
function blockingStream(descriptor: number): Writable {
  return new Writable({
    write(bytes: Uint8Array, _encoding, done) {
      try {
        for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at);
      } catch {
        // A closed or full log is no reason to stop writing results.
      }
      done();
    },
  });
}

/** Makes a relative path mean here what it means to the simulation. */
export function followInto(folder: string): void {
  try {
    process.chdir(folder);
  } catch {
    // Its name may not be UTF-8. An error on this rank alone would put the ranks out of step.
  }
}

export function deferToSimulation(): void {
  Object.defineProperty(process, "stdout", { value: blockingStream(1) });
  Object.defineProperty(process, "stderr", { value: blockingStream(2) });
  for (const signal of SIGNALS) process.on(signal, () => {});
}
