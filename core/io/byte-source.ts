// Random access to a file of any size. No read leaves the file, so no count that a file states need be trusted.
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { CatalyzeError, type Place } from "../diagnostics/problem.ts";
import { fileProblem } from "../diagnostics/system.ts";
import { decodeText } from "../text/decode.ts";

const DAMAGED = "The file is damaged or was cut short. Copy or write it again.";

const WINDOW_BYTES = 1 << 18;
/** UTF-16 is turned into UTF-8 in memory. Only a text editor makes it, so such files are small. */
const LARGEST_UTF16_BYTES = 2 ** 28;
const NEWLINE = 10;

export class ByteSource {
  readonly file: string;
  readonly size: number;
  /** An open file, or all of the bytes. */
  readonly #content: number | Buffer;
  #storage?: Buffer;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(file: string, content: number | Buffer) {
    this.file = file;
    this.#content = content;
    this.size = typeof content === "number" ? fstatSync(content).size : content.length;
  }

  /** Throws unless the file has `length` bytes at `position`. Call it before allocating for a stated count. */
  require(position: number, length: number, what = "its data"): void {
    if (position >= 0 && length >= 0 && position + length <= this.size) return;
    throw this.problem(`The file ends at byte ${this.size}, too soon for ${what}.`);
  }

  /** Fills `target` with the bytes from `position` on. */
  readInto(target: ArrayBufferView, position: number): void {
    this.require(position, target.byteLength);
    for (let done = 0; done < target.byteLength; ) {
      const length = Math.min(target.byteLength - done, 2 ** 30);
      const part = new Uint8Array(target.buffer, target.byteOffset + done, length);
      const count =
        typeof this.#content === "number"
          ? readSync(this.#content, part, 0, length, position + done)
          : this.#content.copy(part, 0, position + done);
      if (count === 0) throw this.problem("The file shrank while it was being read.");
      done += count;
    }
  }

  /** A copy of some bytes. */
  read(position: number, length: number): Buffer {
    this.require(position, length);
    const bytes = Buffer.allocUnsafe(length);
    this.readInto(bytes, position);
    return bytes;
  }

  /**
   * The bytes from `position` on: at least `least` of them unless the file ends first, and at most 256 KiB.
   * They are valid until the next call of `window`, `indexOf` or `placeAt`.
   */
  window(position: number, least = 1): Buffer {
    const offset = position - this.#windowStart;
    if (offset >= 0 && offset + Math.min(least, this.size - position) <= this.#window.length) {
      return this.#window.subarray(offset);
    }
    this.#storage ??= Buffer.allocUnsafe(Math.min(WINDOW_BYTES, this.size));
    this.#window = this.#storage.subarray(0, Math.max(0, this.size - position));
    this.#windowStart = position;
    this.readInto(this.#window, Math.min(position, this.size));
    return this.#window;
  }

  /** The position of the next `text` at or after `from`, or -1. */
  indexOf(text: string, from: number): number {
    for (let position = from; position + text.length <= this.size; ) {
      const bytes = this.window(position, text.length);
      const found = bytes.indexOf(text.length > 1 ? text : text.charCodeAt(0));
      if (found >= 0) return position + found;
      position += bytes.length - text.length + 1;
    }
    return -1;
  }

  /** The line of a byte. This reads all that comes before it, so it is only for errors. */
  placeAt(position: number): Place {
    let line = 1;
    for (let start = 0; start < Math.min(position, this.size); ) {
      const bytes = this.window(start).subarray(0, position - start);
      for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) line++;
      start += bytes.length;
    }
    return { file: this.file, line };
  }

  /** An error about this file, at the line of `position` if that is given. */
  problem(reason: string, position?: number, remedy = DAMAGED): CatalyzeError {
    const place = position === undefined ? { file: this.file } : this.placeAt(position);
    return new CatalyzeError(reason, { place, remedy });
  }
}

function isUtf16([first, second]: Buffer): boolean {
  return first + second === 0xff + 0xfe || (first === 0) !== (second === 0);
}

/** Opens a file for the time of `work`. UTF-16 text arrives as UTF-8. */
export function withByteSource<T>(file: string, work: (source: ByteSource) => T): T {
  let descriptor: number | undefined;
  try {
    const stats = statSync(file);
    if (!stats.isFile() && !stats.isDirectory()) {
      throw new CatalyzeError("This is a pipe or a device.", { place: { file }, remedy: "Name a file." });
    }
    descriptor = openSync(file, "r");
    const source = new ByteSource(file, descriptor);
    if (source.size > LARGEST_UTF16_BYTES || !isUtf16(source.window(0))) return work(source);
    return work(new ByteSource(file, Buffer.from(decodeText(readFileSync(descriptor), file))));
  } catch (error) {
    throw fileProblem(error, "read", file);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reverses the bytes of each value in place, between big-endian and little-endian. */
export function swapBytes(values: ArrayBufferView & { readonly BYTES_PER_ELEMENT: number }): void {
  const width = values.BYTES_PER_ELEMENT;
  for (let done = 0; width > 1 && done < values.byteLength; done += 2 ** 30) {
    const length = Math.min(values.byteLength - done, 2 ** 30);
    const bytes = Buffer.from(values.buffer, values.byteOffset + done, length);
    if (width === 2) bytes.swap16();
    else if (width === 4) bytes.swap32();
    else bytes.swap64();
  }
}
