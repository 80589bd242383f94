// Node has WebAssembly, but TypeScript declares it only for browsers.

export interface WasmMemory {
  readonly buffer: SharedArrayBuffer;
  grow(pages: number): number;
}

/** A compiled kernel. It finds its job at the start of the memory. */
export type WasmKernel = (chunk: number, thread: number) => void;

export interface Wasm {
  readonly Memory: new (limits: { initial: number; maximum: number; shared: true }) => WasmMemory;
  readonly Module: new (code: Uint8Array) => object;
  readonly Instance: new (
    module: object,
    imports: { env: { memory: WasmMemory } },
  ) => { readonly exports: Readonly<Record<string, WasmKernel | undefined>> };
}

/** Absent under `node --jitless`. */
export const wasm = (globalThis as { WebAssembly?: Wasm }).WebAssembly;

/** What the compiler says of one `.kernel.ts` file. */
export interface CompiledFile {
  readonly code: Uint8Array;
  /** The members of each kernel's job, in the order in which they lie in memory. */
  readonly kernels: Readonly<Record<string, CompiledJob>>;
}

export interface CompiledJob {
  readonly members: readonly string[];
  /** The arrays that are not `Readonly`. */
  readonly written: readonly string[];
}

/** A job is a list of 64-bit floats at address 0, each a number or the address of an array. */
export const JOB_BYTES = 4096;
/** The same list follows here as whole numbers, since the engine would repeat a conversion on each turn of a loop. */
export const JOB_WORDS_AT = 2048;

/** A kernel is compiled once for each mix of its arrays' types, given as their classes' names. */
export function variantName(kernel: string, arrayTypes: readonly string[]): string {
  return [kernel, ...arrayTypes.map((type) => type.replace("Array", ""))].join("_");
}
