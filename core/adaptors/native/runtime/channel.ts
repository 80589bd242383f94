// The socket to the simulation's library. library/child.h is the other end, and says what each frame holds.
import { readSync, writeSync } from "node:fs";

const CHANNEL_DESCRIPTOR = 3;

const KINDS = [
  "command",
  "part",
  "done",
  "timetables",
  "needs",
  "allReduce",
  "broadcast",
  "allGather",
  "exchange",
  "question",
  "reading",
  "note",
  "memo",
] as const;
const HEADER_BYTES = 16;
const SMALL_FRAME = 4096;
/** Node moves less than 2 GiB in one call. */
const LONGEST_RUN = 2 ** 30;

export type FrameKind = (typeof KINDS)[number];

export interface Frame {
  readonly kind: FrameKind;
  /** A rank, an input, a status or a reduction. */
  readonly number: number;
  readonly bytes: Uint8Array;
}

/** When the library is gone there is nobody left to serve, or to tell. */
function transfer(bytes: Uint8Array, move: (start: number, length: number) => number): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += move(done, Math.min(bytes.length - done, LONGEST_RUN)) || process.exit(1);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EINTR") process.exit(1);
    }
  }
}

/** After a frame that is left unread, the rest would be taken for frames. So this process ends, and all ranks are told. */
function roomFor(size: number): Uint8Array {
  try {
    return new Uint8Array(new ArrayBuffer(size));
  } catch {
    console.error(
      `catalyze: A message of ${size} bytes is too large for the memory, or for one array of Node.`,
    );
    process.exit(1);
  }
}

function read(size: number): Uint8Array {
  const bytes = roomFor(size);
  transfer(bytes, (start, length) => readSync(CHANNEL_DESCRIPTOR, bytes.subarray(start), 0, length, null));
  return bytes;
}

function write(bytes: Uint8Array): void {
  transfer(bytes, (start, length) => writeSync(CHANNEL_DESCRIPTOR, bytes.subarray(start), 0, length));
}

/** Sleeps until a frame comes. */
export function receiveFrame(): Frame {
  const { buffer } = read(HEADER_BYTES);
  const [kind, number] = new Int32Array(buffer);
  return { kind: KINDS[kind], number, bytes: read(Number(new BigUint64Array(buffer)[1])) };
}

export function sendFrame(kind: FrameKind, number: number, bytes: Uint8Array = new Uint8Array(0)): void {
  const header = Int32Array.of(KINDS.indexOf(kind), number, 0, 0);
  new BigUint64Array(header.buffer)[1] = BigInt(bytes.length);
  // Each write wakes the library.
  const parts = [new Uint8Array(header.buffer), bytes];
  for (const part of bytes.length < SMALL_FRAME ? [Buffer.concat(parts)] : parts) write(part);
}
