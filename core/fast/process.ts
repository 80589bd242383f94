// A process has one arena and one crew, however many processors it has. Both come at first use.
import { createArena } from "./arena.ts";
import { COMPILED } from "./compiled/index.ts";
import { Machine } from "./machine.ts";

let machine: Machine | undefined;
let hasTried = false;

/** Nothing, if the process cannot have WebAssembly. */
export function startMachine(): Machine | undefined {
  if (hasTried) return machine;
  hasTried = true;
  const arena = createArena();
  machine = arena && new Machine(arena, COMPILED);
  return machine;
}

export function runningMachine(): Machine | undefined {
  return machine;
}
