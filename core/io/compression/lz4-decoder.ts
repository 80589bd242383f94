// Yann Collet's LZ4 block format: runs of literal bytes, each followed by a copy of earlier output.
import { viewOf } from "../../data/memory.ts";
import { instantiate } from "../../kernels/simd/instantiate.ts";
import code from "./lz4.wasm" with { type: "bytes" };

const SHORTEST_MATCH = 4;
/** Longer copies are left to the engine. */
const LONGEST_LOOP = 160;
/** Short copies move this many bytes at once. What they write beyond their end is overwritten by the next. */
const STRIDE = 8;

function copyStride(source: DataView, from: number, sink: DataView, to: number): void {
  sink.setInt32(to, source.getInt32(from, true), true);
  sink.setInt32((to + 4) | 0, source.getInt32((from + 4) | 0, true), true);
}

/** Says whether `packed` fills `target` exactly. */
export function decodeLz4(packed: Uint8Array, target: Uint8Array): boolean {
  const source = viewOf(packed);
  const sink = viewOf(target);
  const packedEnd = packed.length | 0;
  const targetEnd = target.length | 0;
  const [sourceSlack, sinkSlack] = [packedEnd - 2 * STRIDE, targetEnd - 2 * STRIDE];
  let from = 0;
  let to = 0;
  while (from < packedEnd) {
    const token = source.getUint8(from++);
    let literals = token >> 4;
    // Numbers mostly give a few literals and a short copy, far from both ends, which takes no loop.
    if (
      literals <= STRIDE &&
      (token & 15) <= STRIDE - SHORTEST_MATCH &&
      from <= sourceSlack &&
      to <= sinkSlack
    ) {
      const start = (to + literals) | 0;
      const distance = source.getUint16((from + literals) | 0, true);
      if (distance >= 4 && distance <= start) {
        copyStride(source, from, sink, to);
        copyStride(sink, (start - distance) | 0, sink, start);
        from = (from + literals + 2) | 0;
        to = (start + (token & 15) + SHORTEST_MATCH) | 0;
        continue;
      }
    }
    for (let more = literals === 15; more; more = packed[from++] === 255) literals += packed[from];
    if (!(from + literals <= packedEnd && to + literals <= targetEnd)) return false;
    if (literals > LONGEST_LOOP) target.set(packed.subarray(from, from + literals), to);
    else if (from + literals + STRIDE <= packedEnd && to + literals + STRIDE <= targetEnd) {
      for (let at = 0; at < literals; at += STRIDE) copyStride(source, (from + at) | 0, sink, (to + at) | 0);
    } else for (let at = 0; at < literals; at++) target[to + at] = packed[from + at];
    from += literals;
    to += literals;
    if (from === packedEnd) break;

    const distance = packed[from++] | (packed[from++] << 8);
    let length = (token & 15) + SHORTEST_MATCH;
    for (let more = (token & 15) === 15; more; more = packed[from++] === 255) length += packed[from];
    if (!(distance > 0 && distance <= to && to + length <= targetEnd)) return false;
    if (length > LONGEST_LOOP && length <= distance) {
      target.copyWithin(to, to - distance, to - distance + length);
    } else if (distance >= 4 && to + length + STRIDE <= targetEnd) {
      for (let at = to; at < to + length; at += STRIDE) copyStride(sink, at - distance, sink, at);
    } else for (let at = to; at < to + length; at++) target[at] = target[at - distance];
    to += length;
  }
  return to === targetEnd;
}

interface Compiled {
  readonly memory: { readonly buffer: ArrayBuffer };
  decode(packedEnd: number, target: number, targetEnd: number): number;
}

/** What the compiled decoder may spoil after the packed bytes and after the target. */
const SLACK = 32;

let compiled: (Compiled & { readonly bytes: Uint8Array }) | null | undefined;

function openCompiled(): typeof compiled {
  const module = instantiate<Compiled>(code);
  return module ? { ...module, bytes: new Uint8Array(module.memory.buffer) } : null;
}

/** `decodeLz4`, by WebAssembly where the process can have it and the block fits its memory. That needs no warming up. */
export function decompressLz4(packed: Uint8Array, target: Uint8Array): boolean {
  if (compiled === undefined) compiled = openCompiled();
  const start = packed.length + SLACK;
  const end = start + target.length;
  if (!compiled || end + SLACK > compiled.bytes.length) return decodeLz4(packed, target);
  compiled.bytes.set(packed);
  if (!compiled.decode(packed.length, start, end)) return false;
  target.set(compiled.bytes.subarray(start, end));
  return true;
}
