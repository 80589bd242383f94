import { CatalyzeError } from "../diagnostics/problem.ts";
import { fileProblem } from "../diagnostics/system.ts";
import { builtIn } from "../platform/built-in.ts";
import { decodeText } from "./decode.ts";
import { type JsonDocument, parseJson } from "./json.ts";

const fs = builtIn("fs");

const CHUNK = 65_536;

/** Reads a text file of at most `maxBytes`. It counts what it reads, since a pipe has no size to ask for. */
export function readTextFile(file: string, maxBytes = 4_000_000, decode = decodeText): string {
  const chunks: Uint8Array[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, "r");
    for (let total = 0; total <= maxBytes; ) {
      const chunk = new Uint8Array(CHUNK);
      const count = fs.readSync(descriptor, chunk);
      if (count === 0) return decode(Buffer.concat(chunks), file);
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
  } catch (error) {
    throw fileProblem(error, "read", file);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
  throw new CatalyzeError(`This file is larger than the limit of ${maxBytes / 1e6} MB.`, {
    place: { file },
    remedy: "Check that it is the right file, or split it.",
  });
}

/** Reads a manifest, a pipeline or a report, however its editor saved it. */
export function readJsonFile(file: string, maxBytes?: number): JsonDocument {
  return parseJson(readTextFile(file, maxBytes), file);
}
