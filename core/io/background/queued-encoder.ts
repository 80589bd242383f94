// An encoder whose files go into the queue. It leaves to the thread what the thread can encode, and does the rest itself.
import type { TypedArray } from "../../data/array.ts";
import type { Memory } from "../../data/memory.ts";
import { suitsDeflate } from "../deflate/write-deflated.ts";
import { appendedEncoder } from "../xml-writer/appendix.ts";
import {
  binaryWriter,
  type Encoder,
  type Encoding,
  inlineEncoder,
  type WriteBinary,
} from "../xml-writer/encoder.ts";
import { withNumbers } from "../xml-writer/values.ts";
import { type Queue, QueuedFile } from "./queue.ts";

function deferringWriter(encoding: Encoding, memory: Memory, queue: Queue): WriteBinary {
  const writeNow = binaryWriter(encoding, memory);
  const level = encoding.compressorType === "ZLib" ? encoding.compressionLevel : undefined;
  const isOwn = (numbers: TypedArray): boolean => !!memory.engine && suitsDeflate(numbers, encoding);
  return (output, numbers, base64) => {
    // A piece that goes to another rank is not written into the queue, and raw bytes need no encoding.
    const canDefer = output instanceof QueuedFile && (isOwn(numbers) ? queue.canDeflate : level || base64);
    if (canDefer) output.writeValues(numbers, base64, isOwn(numbers) ? "own" : level);
    else writeNow(output, numbers, base64);
  };
}

function deferringEncoder(encoding: Encoding, memory: Memory, queue: Queue): Encoder | undefined {
  const { dataMode, compressorType, encodeAppendedData } = encoding;
  if (dataMode === "Ascii" || compressorType === "LZ4" || compressorType === "LZMA") return undefined;
  const write = deferringWriter(encoding, memory, queue);
  if (dataMode === "Binary") return inlineEncoder(encoding, memory, write);
  return appendedEncoder(encoding, (output, waiting) => {
    for (const [array, fill] of waiting) {
      (output as QueuedFile).fillOffset(fill);
      withNumbers(array, memory, (numbers) => write(output, numbers, encodeAppendedData));
    }
  });
}

/** It gives the bytes that `encoder` would. */
export function queuedEncoder(encoder: Encoder, encoding: Encoding, memory: Memory, queue: Queue): Encoder {
  return {
    ...(deferringEncoder(encoding, memory, queue) ?? encoder),
    writeFile: (path, produce) => queue.writeFile(path, produce),
  };
}
