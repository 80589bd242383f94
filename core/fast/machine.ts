// Runs the compiled form of a kernel on a job.
import { bytesOf } from "../data/memory.ts";
import type { Arena } from "./arena.ts";
import { Crew, type CrewKernel, type Warn } from "./crew.ts";
import {
  type CompiledFile,
  type CompiledJob,
  JOB_BYTES,
  JOB_WORDS_AT,
  variantName,
  type Wasm,
  wasm,
} from "./wasm.ts";

/** Tables and counts are small plain arrays. Up to this many bytes of them are copied in for a job. */
const MOST_STAGED = 2 ** 20;
const STAGED_ALIGNMENT = 64;

type Member = number | boolean | ArrayBufferView;

function typeOf(array: ArrayBufferView): string {
  return (array as Uint8Array)[Symbol.toStringTag];
}

const padded = (bytes: number): number => Math.ceil(bytes / STAGED_ALIGNMENT) * STAGED_ALIGNMENT;

export class Machine {
  readonly arena: Arena;
  readonly #files: readonly CompiledFile[];
  readonly #crew: Crew;
  readonly #job: Float64Array;
  readonly #words: Int32Array;
  readonly #modules = new Map<CompiledFile, object>();
  readonly #kernels = new Map<string, CrewKernel>();
  #stage?: Uint8Array;

  constructor(arena: Arena, files: readonly CompiledFile[]) {
    this.arena = arena;
    this.#files = files;
    this.#crew = new Crew(arena.memory);
    this.#job = new Float64Array(arena.memory.buffer, 0, JOB_WORDS_AT / 8);
    this.#words = new Int32Array(arena.memory.buffer, JOB_WORDS_AT, (JOB_BYTES - JOB_WORDS_AT) / 4);
  }

  /** Says whether it could. A job with nothing in the arena is small, and JavaScript is as quick for it. */
  run(name: string, job: object, chunks: number, threads: number, warn: Warn): boolean {
    const file = this.#files.find(({ kernels }) => Object.hasOwn(kernels, name));
    if (!file) throw new Error(`The kernel ${name} is not compiled. Run npm run kernels.`);
    const layout = file.kernels[name];
    const members = layout.members.map((member) => (job as Record<string, Member>)[member]);
    const arrays = members.filter((member) => typeof member === "object");
    const outside = new Set(arrays.filter((array) => !this.arena.holds(array)));
    if (arrays.every((array) => outside.has(array))) return false;
    const staged = this.#copyIn(outside);
    if (!staged) return false;
    const kernel = this.#kernel(file, variantName(name, arrays.map(typeOf)));
    for (const [at, member] of members.entries()) {
      this.#job[at] = typeof member === "object" ? (staged.get(member) ?? member).byteOffset : Number(member);
      this.#words[at] = this.#job[at];
    }
    if (threads > 1 && chunks > 1) this.#crew.run(kernel, chunks, threads, warn);
    else for (let chunk = 0; chunk < chunks; chunk++) kernel.call(chunk, 0);
    copyBack(job, layout, staged);
    return true;
  }

  #copyIn(arrays: ReadonlySet<ArrayBufferView>): Map<ArrayBufferView, Uint8Array> | undefined {
    const bytes = [...arrays].reduce((sum, { byteLength }) => sum + padded(byteLength), 0);
    if (bytes > MOST_STAGED) return undefined;
    const block = this.#stage ? undefined : this.arena.allocate(MOST_STAGED);
    if (block) this.#stage = new Uint8Array(block.buffer, block.offset, MOST_STAGED);
    if (!this.#stage) return undefined;
    const staged = new Map<ArrayBufferView, Uint8Array>();
    let start = 0;
    for (const array of arrays) {
      const copy = this.#stage.subarray(start, start + array.byteLength);
      copy.set(bytesOf(array));
      staged.set(array, copy);
      start += padded(array.byteLength);
    }
    return staged;
  }

  #kernel(file: CompiledFile, name: string): CrewKernel {
    const known = this.#kernels.get(name);
    if (known) return known;
    const { Module, Instance } = wasm as Wasm;
    const module = this.#modules.get(file) ?? new Module(file.code);
    this.#modules.set(file, module);
    const call = new Instance(module, { env: { memory: this.arena.memory } }).exports[name];
    if (!call)
      throw new Error(`There is no kernel ${name}: its job has an array of another type than it declares.`);
    const kernel = { module, name, call };
    this.#kernels.set(name, kernel);
    return kernel;
  }
}

/** Only what the kernel may write: any other array may be the simulation's. */
function copyBack(
  job: object,
  { written }: CompiledJob,
  staged: ReadonlyMap<ArrayBufferView, Uint8Array>,
): void {
  for (const member of written) {
    const array = (job as Record<string, ArrayBufferView>)[member];
    const copy = staged.get(array);
    if (copy) bytesOf(array).set(copy);
  }
}
