// The one way that writers make files: whole, or not at all.
import type * as fsModule from "node:fs";
import type * as pathModule from "node:path";
import { fileProblem } from "../diagnostics/system.ts";
import { builtIn } from "../platform/built-in.ts";

/** Text is written as UTF-8. */
export type Chunk = string | Uint8Array;

export interface Output {
  /** Appends a chunk. Bytes may be reused once it returns. Short texts are gathered, so a row at a time is fine. */
  write(chunk: Chunk): void;
  /** Leaves room for bytes that are not known yet, and returns the function that fills it. */
  reserve(length: number): (chunk: Chunk) => void;
}

export type Produce = (output: Output) => void;

type FileWriting = readonly [
  makeFolder: (path: string, mode?: number) => void,
  writeAt: (descriptor: number, chunk: Chunk, position: number) => number,
  streamInto: (descriptor: number, produce: Produce, start?: number) => number,
  writeWhole: (path: string, produce: Produce) => void,
  bytesWritten: () => number,
];

/** The thread that writes in the background runs it from its text, so it names nothing outside itself. */
export function fileWriting(fs: typeof fsModule, paths: typeof pathModule): FileWriting {
  const GATHERED_CHARACTERS = 65_536;
  /** By this thread, so far. */
  let written = 0;

  /** Makes a folder with its parents. Node's own way never returns where a file system calls them missing, as /proc does. */
  function makeFolder(path: string, mode?: number): void {
    if (fs.existsSync(path)) return;
    makeFolder(paths.dirname(path), mode);
    try {
      fs.mkdirSync(path, mode);
    } catch (error) {
      // Another rank may have been quicker.
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }

  /** Writes all of a chunk, which one system call need not do, and returns the position after it. */
  function writeAt(descriptor: number, chunk: Chunk, position: number): number {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    for (let done = 0; done < bytes.length; ) {
      done += fs.writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), position + done);
    }
    written += bytes.length;
    return position + bytes.length;
  }

  /** Writes into an open file from `start` on, and returns the position after that. */
  function streamInto(descriptor: number, produce: Produce, start = 0): number {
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

  /** As `writeAtomically`, with the system's own errors. */
  function writeWhole(path: string, produce: Produce): void {
    const folder = paths.dirname(path);
    // A file always has the same draft, so the one that a kill leaves goes when the restarted run writes that file.
    const name = paths.basename(path);
    const draft = paths.join(folder, `.${Buffer.byteLength(name) > 250 ? name.slice(-60) : name}.tmp`);
    makeFolder(folder);
    fs.rmSync(draft, { force: true });
    const descriptor = fs.openSync(draft, "wx");
    try {
      try {
        streamInto(descriptor, produce);
      } finally {
        // A network file system may report a full disk only now.
        fs.closeSync(descriptor);
      }
      fs.renameSync(draft, path);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }

  return [makeFolder, writeAt, streamInto, writeWhole, () => written];
}

export const [makeFolder, writeAt, streamInto, writeWhole, bytesWritten] = fileWriting(
  builtIn("fs"),
  builtIn("path"),
);

/**
 * Streams what `produce` writes to a hidden file beside `path`, and renames that once it is whole. Missing folders
 * are created. After a failure, `path` is as it was.
 */
export function writeAtomically(path: string, produce: Produce): void {
  try {
    writeWhole(path, produce);
  } catch (error) {
    throw fileProblem(error, "write", path);
  }
}
