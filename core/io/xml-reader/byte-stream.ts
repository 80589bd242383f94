// An array's bytes in order, whether the file holds them raw or as base64.
import type { ByteSource } from "../byte-source.ts";
import type { Span } from "./elements.ts";

export interface ByteStream {
  /** No more bytes than this are left. */
  limit(): number;
  /** Fills `target` with the next bytes, and says whether there were enough. */
  fill(target: Uint8Array): boolean;
}

export function rawStream(source: ByteSource, { start, end }: Span): ByteStream {
  let position = start;
  return {
    limit: () => end - position,
    fill(target) {
      if (target.length > end - position) return false;
      source.readInto(target, position);
      position += target.length;
      return true;
    },
  };
}

/** Strings of this length are still cheap for the garbage collector. */
const LONGEST_RUN = 1 << 16;
const PADDING = 61;

/**
 * Writers differ in whether they encode header and data together, so padding may come anywhere, and so may white
 * space. Node's decoder passes over any foreign character, which shows here as bytes that are missing.
 */
export function base64Stream(source: ByteSource, { start, end }: Span): ByteStream {
  const storage = Buffer.allocUnsafe(Math.max(0, Math.min(LONGEST_RUN, end - start)) + 4);
  let position = start;
  let decoded = storage.subarray(0, 0);
  /** The characters of a group of four that the last run ended in. */
  let carried = "";
  let spaced = false;

  /** Decodes up to the next padding, and not much more than `wanted` bytes. */
  function decodeRun(wanted: number): void {
    const most = Math.min(LONGEST_RUN, end - position, 4 * Math.ceil(wanted / 3) + 1024);
    const window = source.window(position, most).subarray(0, most);
    const padding = window.indexOf(PADDING);
    const run = window.toString("latin1", 0, padding < 0 ? most : padding);
    position += padding < 0 ? most : padding + 1;
    const text = carried + (spaced ? run.replace(/[^\w+/]+/g, "") : run);
    const whole = padding >= 0 || position === end ? text.length : text.length & ~3;
    const length = storage.write(text.slice(0, whole), "base64");
    const rest = text.slice(whole);
    if (!spaced && (length !== (3 * whole) >> 2 || /[^\w+/]/.test(rest))) {
      spaced = true;
      position -= padding < 0 ? most : padding + 1;
      return;
    }
    carried = rest;
    decoded = storage.subarray(0, length);
  }

  return {
    limit: () => decoded.length + 0.75 * (carried.length + end - position),
    fill(target) {
      for (let done = 0; done < target.length; ) {
        if (decoded.length === 0 && position >= end) return false;
        if (decoded.length === 0) decodeRun(target.length - done);
        const count = decoded.copy(target, done);
        decoded = decoded.subarray(count);
        done += count;
      }
      return true;
    },
  };
}
