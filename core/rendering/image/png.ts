import { constants, deflateSync } from "node:zlib";
import type { Memory } from "../../data/memory.ts";
import { crc32 } from "../../io/compression/crc32.ts";
import { inChunks, sharedMemory } from "../../kernels/chunks/in-chunks.ts";
import type { Bitmap } from "../drawing/paint.ts";
import { COMPILED } from "./compiled/index.ts";
import { CHUNK_ROWS, filterRows } from "./png-rows.kernel.ts";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const [TRUE_COLOR, TRUE_COLOR_WITH_ALPHA] = [2, 6];

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, "latin1");
  bytes.set(data, 8);
  bytes.writeInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

/** At level 1 it packs only runs, which takes a fraction of the time and suits rendered pictures. */
export function encodePng(
  { width, height, pixels }: Bitmap,
  hasAlpha: boolean,
  level: number,
  memory: Memory,
): Buffer {
  const stride = 1 + width * (hasAlpha ? 4 : 3);
  const rows = sharedMemory(memory).empty(Uint8Array, stride * height);
  memory.engine?.learn(COMPILED);
  inChunks({ filterRows }, { pixels, width, height, hasAlpha, rows }, Math.ceil(height / CHUNK_ROWS), memory);
  const strategy = level === 1 ? constants.Z_RLE : constants.Z_DEFAULT_STRATEGY;
  const packed = deflateSync(rows, { level, strategy, chunkSize: 2 ** 18 });
  memory.release(rows);

  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([8, hasAlpha ? TRUE_COLOR_WITH_ALPHA : TRUE_COLOR], 8);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", header),
    chunk("IDAT", packed),
    chunk("IEND", new Uint8Array(0)),
  ]);
}
