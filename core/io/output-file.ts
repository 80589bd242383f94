// The one way that writers make files: whole, or not at all.
import { dirname, join } from "node:path";
import { fileProblem } from "../diagnostics/system.ts";
import { builtIn } from "../platform/built-in.ts";

const { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, writeSync } = builtIn("fs");

/** Text is written as UTF-8. */
export type Chunk = string | Uint8Array;

export interface Output {
  /** Appends a chunk. Bytes may be reused once it returns. Short texts are gathered, so a row at a time is fine. */
  write(chunk: Chunk): void;
  /** Leaves room for bytes that are not known yet, and returns the function that fills it. */
  reserve(length: number): (chunk: Chunk) => void;
}

const GATHERED_CHARACTERS = 65_536;

/** Makes a folder with its parents. Node's own way never returns where a file system calls them missing, as /proc does. */
export function makeFolder(path: string, mode?: number): void {
  if (existsSync(path)) return;
  makeFolder(dirname(path), mode);
  try {
    mkdirSync(path, mode);
  } catch (error) {
    // Another rank may have been quicker.
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}

/** Writes all of a chunk, which one system call need not do, and returns the position after it. */
export function writeAt(descriptor: number, chunk: Chunk, position: number): number {
  const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), position + done);
  }
  return position + bytes.length;
}

/** Writes into an open file from `start` on, and returns the position after that. */
export function streamInto(descriptor: number, produce: (output: Output) => void, start = 0): number {
  let position = start;
  let text = "";
  function flush(): void {
    position = writeAt(descriptor, text, position);
    text = "";
  }
  produce({
    write(chunk) {
      if (typeof chunk === "string") {
        text += chunk;
        if (text.length > GATHERED_CHARACTERS) flush();
      } else {
        flush();
        position = writeAt(descriptor, chunk, position);
      }
    },
    reserve(length) {
      flush();
      const reserved = position;
      position += length;
      return (chunk) => writeAt(descriptor, chunk, reserved);
    },
  });
  flush();
  return position;
}

/**
 * Streams what `produce` writes to a hidden file beside `path`, and renames that once it is whole. Missing folders
 * are created. After a failure, `path` is as it was.
 */
export function writeAtomically(path: string, produce: (output: Output) => void): void {
  // Process ids repeat among the nodes of a cluster, so they cannot tell drafts apart.
  const draft = join(dirname(path), `.catalyze-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    makeFolder(dirname(path));
    const descriptor = openSync(draft, "wx");
    try {
      try {
        streamInto(descriptor, produce);
      } finally {
        // A network file system may report a full disk only now.
        closeSync(descriptor);
      }
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}
