// One file of a checkpoint: a line that describes plain data, the bytes of its arrays, and the SHA-256 of both.
import { bytesOf, heap } from "../../data/memory.ts";
import { fileProblem } from "../../diagnostics/system.ts";
import { type ByteSource, withByteSource } from "../../io/byte-source.ts";
import { makeFolder, streamInto } from "../../io/output-file.ts";
import { putTogether, takeApart } from "../../parallel/pack.ts";
import { builtIn } from "../../platform/built-in.ts";
import { dirname } from "../../platform/path.ts";

const DIGEST_BYTES = 32;
/** The hash takes less than 2 GiB at a time. */
const CHUNK_BYTES = 2 ** 28;
const DAMAGED = "Restore it from a copy, or restart from another checkpoint.";

/** Returns once the bytes are on the disk, since a checkpoint must outlast the machine. */
export function writeDurably(path: string, chunks: Iterable<string | Uint8Array>): void {
  const fs = builtIn("fs");
  try {
    makeFolder(dirname(path));
    const descriptor = fs.openSync(path, "w");
    try {
      streamInto(descriptor, (output) => {
        for (const chunk of chunks) output.write(chunk);
      });
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}

function* chunksOf(value: unknown): Generator<Uint8Array> {
  const { description, arrays } = takeApart(value, heap);
  yield Buffer.from(`${description}\n`);
  let position = 0;
  for (const [array, start] of arrays) {
    yield new Uint8Array(start - position);
    const bytes = bytesOf(array);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    position = start + bytes.length;
  }
}

function* withDigest(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const hash = builtIn("crypto").createHash("sha256");
  for (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
  yield hash.digest();
}

export function writePart(path: string, value: unknown): void {
  writeDurably(path, withDigest(chunksOf(value)));
}

function isWhole(source: ByteSource): boolean {
  const end = source.size - DIGEST_BYTES;
  const hash = builtIn("crypto").createHash("sha256");
  for (let position = 0; position < end; ) {
    const bytes = source.window(position).subarray(0, end - position);
    hash.update(bytes);
    position += bytes.length;
  }
  return end > 0 && hash.digest().equals(source.read(end, DIGEST_BYTES));
}

export function readPart<T>(path: string): T {
  return withByteSource(path, (source) => {
    if (!isWhole(source)) throw source.problem("This file is damaged, or was cut short.", undefined, DAMAGED);
    const body = source.indexOf("\n", 0) + 1;
    return putTogether(source.read(0, body).toString(), (Type, start, length) => {
      const array = new Type(length);
      source.readInto(array, body + start);
      return array;
    });
  });
}
