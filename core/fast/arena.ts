// The one memory that WebAssembly kernels and all threads share, and the blocks that are cut from it.
import type { Place } from "../pipeline/free-blocks.ts";
import { JOB_BYTES, type WasmMemory, wasm } from "./wasm.ts";

const WASM_PAGE = 65_536;
const MOST_PAGES = 65_536;
/** Blocks start on pages of the system, so no two share a line of the cache. */
const ALIGNMENT = 4096;
/** A vector load may reach a little past the end of an array. */
const MARGIN = 64;
/** Growing stops every thread, so it goes in large steps. Pages cost nothing until they are touched. */
const GROWTH = 256 * 2 ** 20;

interface Span {
  start: number;
  end: number;
}

export class Arena {
  readonly memory: WasmMemory;
  /** What is free, in rising order. No two spans touch. */
  readonly #gaps: Span[] = [{ start: JOB_BYTES, end: MOST_PAGES * WASM_PAGE - ALIGNMENT }];
  readonly #spans = new WeakMap<ArrayBufferLike, Span>();
  /** For blocks that nobody hands back. */
  readonly #lost = new FinalizationRegistry<Span>((span) => this.#merge(span));

  constructor(memory: WasmMemory) {
    this.memory = memory;
  }

  get size(): number {
    return this.memory.buffer.byteLength;
  }

  /** The lowest gap that fits, so that pages which were touched before are used first. */
  allocate(bytes: number): Place | undefined {
    const length = Math.ceil((bytes + MARGIN) / ALIGNMENT) * ALIGNMENT;
    const at = this.#gaps.findIndex(({ start, end }) => end - start >= length);
    if (at < 0) return undefined;
    const gap = this.#gaps[at];
    const span = { start: gap.start, end: gap.start + length };
    if (!this.#reach(span.end)) return undefined;
    gap.start = span.end;
    if (gap.start === gap.end) this.#gaps.splice(at, 1);
    // Cloning shared memory copies nothing. It gives the block a buffer object of its own.
    const buffer = structuredClone(this.memory.buffer);
    this.#spans.set(buffer, span);
    this.#lost.register(buffer, span, span);
    return { buffer, offset: span.start };
  }

  free(buffer: ArrayBufferLike): void {
    const span = this.#spans.get(buffer);
    if (!span) return;
    this.#spans.delete(buffer);
    this.#lost.unregister(span);
    this.#merge(span);
  }

  holds({ buffer }: ArrayBufferView): boolean {
    return this.#spans.has(buffer);
  }

  #reach(end: number): boolean {
    const { size } = this;
    if (end <= size) return true;
    const wanted = Math.min(Math.ceil(end / GROWTH) * GROWTH, MOST_PAGES * WASM_PAGE);
    try {
      this.memory.grow((wanted - size) / WASM_PAGE);
      return true;
    } catch {
      return false;
    }
  }

  #merge({ start, end }: Span): void {
    const gaps = this.#gaps;
    let at = gaps.findIndex((gap) => gap.start >= end);
    if (at < 0) at = gaps.length;
    const merged = { start, end };
    if (gaps[at]?.start === end) merged.end = gaps.splice(at, 1)[0].end;
    if (gaps[at - 1]?.end === start) merged.start = gaps.splice(--at, 1)[0].start;
    gaps.splice(at, 0, merged);
  }
}

/** WebAssembly reserves gigabytes of addresses, which a job under `ulimit -v` is refused. */
export function createArena(): Arena | undefined {
  try {
    return wasm && new Arena(new wasm.Memory({ initial: 1, maximum: MOST_PAGES, shared: true }));
  } catch {
    return undefined;
  }
}
