// The thread that writes. It is made of the texts of functions, each of which names nothing outside itself, so that
// it runs the code that a step would, in any bundle.
import type * as fs from "node:fs";
import type * as path from "node:path";
import type * as threads from "node:worker_threads";
import type * as zlib from "node:zlib";
import { copyBytes } from "../copy-bytes.ts";
import { type Batches, writeStreams } from "../deflate/write-streams.ts";
import { type Chunk, fileWriting, type Output } from "../output-file.ts";
import { appendixOf } from "../xml-writer/appendix.ts";
import { writeBinary } from "../xml-writer/values.ts";
import type { Mishap, NEWS, Receipt, SentOrder, ValuesOrder } from "./orders.ts";
import { openPipe, type PipeMemory } from "./pipe.ts";

/** Our own deflate for another thread. `open` is run there from its text, and throws if it cannot work. */
export interface PortableDeflate<Setup = never> {
  readonly setup: unknown;
  readonly open: (setup: Setup) => BatchesOf;
}

/** `read` fills its argument with the array's next bytes. */
export type BatchesOf = (width: number, base64: boolean, read: (target: Uint8Array) => void) => Batches;

export interface WorkerData {
  readonly pipe: PipeMemory;
  readonly news: Int32Array;
  readonly slots: typeof NEWS;
  readonly port: threads.MessagePort;
  readonly deflateSetup: unknown;
}

const SHARED_CODE = { appendixOf, copyBytes, fileWriting, openPipe, writeBinary, writeStreams };

interface Modules {
  readonly fs: typeof fs;
  readonly path: typeof path;
  readonly worker_threads: typeof threads;
  readonly zlib: typeof zlib;
}

function work(
  load: <Name extends keyof Modules>(name: Name) => Modules[Name],
  code: typeof SHARED_CODE,
  openDeflate: (setup: unknown) => BatchesOf,
): void {
  const { pipe: memory, news, slots, port, deflateSetup }: WorkerData = load("worker_threads").workerData;
  const pipe = code.openPipe(memory, code.copyBytes);
  const [, , , writeWhole, bytesWritten] = code.fileWriting(load("fs"), load("path"));
  const spare = Buffer.allocUnsafeSlow(2 ** 18);
  let order: SentOrder = { kind: "end", bytes: 0 };
  /** What is left of the bytes that follow the order. */
  let unread = 0;
  let batchesOf: BatchesOf | undefined;

  function tell(slot: number, value: number): void {
    Atomics.store(news, slot, value);
    Atomics.notify(news, slot);
  }

  function read(target: Uint8Array): void {
    pipe.read(target);
    unread -= target.length;
  }

  /** The bytes last until the next call. */
  function take(length: number): Buffer {
    const bytes = length > spare.length ? Buffer.allocUnsafe(length) : spare.subarray(0, length);
    read(bytes);
    return bytes;
  }

  function next(): SentOrder {
    while (unread > 0) take(Math.min(unread, spare.length));
    order = JSON.parse(take(take(4).readUInt32LE()).toString());
    unread = order.bytes;
    return order;
  }

  function writeValues(output: Output, { width, base64, compressor }: ValuesOrder): void {
    if (compressor === "own") {
      code.writeStreams(output, unread, base64, (batchesOf as BatchesOf)(width, base64, read));
      return;
    }
    const deflate = (block: Uint8Array): Uint8Array => load("zlib").deflateSync(block, { level: compressor });
    code.writeBinary(output, unread, (_, length) => take(length), base64, compressor ? deflate : undefined);
  }

  function writeContent(file: Output): void {
    const fills: ((chunk: Chunk) => void)[] = [];
    let appendix: ReturnType<typeof appendixOf> | undefined;
    for (let now = next(); now.kind !== "close"; now = next()) {
      if (now.kind === "offset") appendix ??= code.appendixOf(file);
      const output = appendix ?? file;
      if (now.kind === "write") while (unread > 0) output.write(take(Math.min(unread, spare.length)));
      else if (now.kind === "reserve") fills.push(output.reserve(now.length));
      else if (now.kind === "fill") fills[now.slot](take(unread));
      else if (now.kind === "offset") fills[now.slot](appendix?.offset() ?? "");
      else if (now.kind === "values") writeValues(output, now);
      else throw new Error("The file is unfinished.");
    }
  }

  function writeOutput(ticket: number): void {
    for (let now = next(); now.kind === "open"; now = next()) {
      try {
        writeWhole(now.path, writeContent);
      } catch (error) {
        // The step that left a file unfinished has told why.
        if (order.kind === "end") return;
        const { code, message } = error as NodeJS.ErrnoException;
        port.postMessage({ ticket, path: now.path, code, message } satisfies Mishap);
        while (next().kind !== "end") {}
        return;
      }
    }
  }

  try {
    try {
      batchesOf = openDeflate(deflateSetup);
    } catch {
      // Steps then compress by themselves, and send the result.
    }
    port.postMessage(!!batchesOf);
    tell(slots.life, 1);
    for (let ticket = 1; ; ticket++) {
      const before = bytesWritten();
      writeOutput(ticket);
      port.postMessage({ ticket, written: bytesWritten() - before } satisfies Receipt);
      tell(slots.finished, ticket);
    }
  } finally {
    tell(slots.life, 2);
  }
}

export function workerSource({ open }: PortableDeflate): string {
  const code = Object.entries(SHARED_CODE).map(([name, text]) => `${name}: ${text}`);
  return `(${work})(require, { ${code.join(", ")} }, ${open})`;
}
