// A process has one arena and one crew, however many processors it has. Both come at first use.
import { createArena } from "./arena.ts";
import { COMPILED } from "./compiled/index.ts";
import { Machine } from "./machine.ts";
import type { CompiledFile } from "./wasm.ts";

const files: CompiledFile[] = [...COMPILED];
let machine: Machine | undefined;
let hasTried = false;

/** Nothing, if the process cannot have WebAssembly. */
export function startMachine(): Machine | undefined {
  if (hasTried) return machine;
  hasTried = true;
  const arena = createArena();
  machine = arena && new Machine(arena, files);
  return machine;
}

export function learnKernels(compiled: readonly CompiledFile[]): void {
  files.push(...compiled.filter((file) => !files.includes(file)));
}

export function runningMachine(): Machine | undefined {
  return machine;
}
