// The compiled deflate for the thread that writes in the background. That thread works while steps run jobs in the
// arena, so it has a small memory of its own.
import type { BatchesOf, PortableDeflate } from "../io/background/worker.ts";
import { type DeflateJob, STREAM_ROOM } from "../io/deflate/deflate.kernel.ts";
import { BLOCK_BYTES, WORK_LENGTH } from "../io/deflate/layout.kernel.ts";
import { COMPILED } from "./compiled/index.ts";
import { type CompiledFile, JOB_BYTES, JOB_WORDS_AT, type Wasm, type WasmKernel } from "./wasm.ts";

const WASM_PAGE = 65_536;

interface Setup {
  readonly code: Uint8Array;
  readonly members: readonly string[];
  /** Where the kernel reads the job's members, none of which is a float. */
  readonly jobAt: number;
  readonly blockBytes: number;
  readonly streamRoom: number;
  readonly pages: number;
  readonly addresses: Readonly<Record<Exclude<keyof DeflateJob, "length" | "width" | "base64">, number>>;
}

/** It is run from its text, so it names nothing outside itself. */
function open({ code, members, jobAt, blockBytes, streamRoom, pages, addresses }: Setup): BatchesOf {
  const { Instance, Memory, Module } = (globalThis as unknown as { WebAssembly: Wasm }).WebAssembly;
  const memory = new Memory({ initial: pages, maximum: pages, shared: true });
  const { exports } = new Instance(new Module(code), { env: { memory } });
  const kernel = Object.entries(exports).find(([name]) =>
    name.startsWith("deflateBlock_"),
  )?.[1] as WasmKernel;
  const { buffer } = memory;
  return (width, base64, read) => ({
    blockBytes,
    sizes: new Int32Array(buffer, addresses.sizes, 1),
    streams: new Uint8Array(buffer, addresses.streams, streamRoom),
    compress(_, length) {
      const job: Record<keyof DeflateJob, number> = { ...addresses, length, width, base64: Number(base64) };
      new Int32Array(buffer, jobAt).set(members.map((member) => job[member as keyof DeflateJob]));
      read(new Uint8Array(buffer, addresses.input, length));
      kernel(0, 0);
    },
  });
}

export function portableDeflate(): PortableDeflate<Setup> {
  const files: readonly CompiledFile[] = COMPILED;
  const { code, kernels } = files.find((file) => "deflateBlock" in file.kernels) as CompiledFile;
  let end = JOB_BYTES;
  function place(bytes: number): number {
    end += bytes;
    return end - bytes;
  }
  const addresses = {
    input: place(BLOCK_BYTES),
    waiting: place(STREAM_ROOM),
    streams: place(STREAM_ROOM),
    work: place(4 * WORK_LENGTH),
    sizes: place(4),
  };
  const { members } = kernels.deflateBlock;
  const pages = Math.ceil(end / WASM_PAGE);
  const setup: Setup = {
    code,
    members,
    jobAt: JOB_WORDS_AT,
    blockBytes: BLOCK_BYTES,
    streamRoom: STREAM_ROOM,
    pages,
    addresses,
  };
  return { setup, open };
}
