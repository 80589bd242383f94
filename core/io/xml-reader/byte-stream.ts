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
const [PADDING, TAG] = Buffer.from("=<");

/**
 * Writers differ in whether they encode header and data together, so padding may come anywhere, and so may white
 * space. Node's decoder passes over what is not base64, so a run is looked at closely only if bytes are missing.
 */
export function base64Stream(source: ByteSource, { start, end }: Span): ByteStream {
  const storage = Buffer.allocUnsafe(Math.max(0, Math.min(LONGEST_RUN, end - start)) + 4);
  let position = start;
  let decoded = storage.subarray(0, 0);
  /** The characters of a group of four that the last run ended in. */
  let carried = "";

  /** Says whether all characters were base64. Unless the run is `closed`, its last few wait for the next. */
  function decode(run: string, closed: boolean): boolean {
    const text = carried + run;
    const whole = closed ? text.length : text.length & ~3;
    const length = storage.write(text.slice(0, whole), "base64");
    if (length !== (3 * whole) >> 2 || /[^\w+/]/.test(text.slice(whole & ~3))) return false;
    carried = text.slice(whole);
    decoded = storage.subarray(0, length);
    return true;
  }

  /** Decodes up to the next padding or tag, and not much more than `wanted` bytes. */
  function decodeRun(wanted: number): void {
    const most = Math.min(LONGEST_RUN, end - position, 4 * Math.ceil(wanted / 3) + 1024);
    const window = source.window(position, most).subarray(0, most);
    const [stop] = [window.indexOf(PADDING), window.indexOf(TAG), most]
      .filter((at) => at >= 0)
      .sort((a, b) => a - b);
    const run = window.toString("latin1", 0, stop);
    const next = window[stop] === TAG ? end : position + Math.min(stop + 1, most);
    const closed = stop < most || next === end;
    if (!decode(run, closed) && !decode(run.replace(/\s+/g, ""), closed)) {
      throw source.problem("This is not base64.", position + Math.max(0, run.search(/[^\w\s+/]/)));
    }
    position = next;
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
