import { constants, deflateSync } from "node:zlib";
import type { Memory } from "../../data/memory.ts";
import { crc32 } from "../../io/compression/crc32.ts";
import type { Bitmap } from "../drawing/paint.ts";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const [TRUE_COLOR, TRUE_COLOR_WITH_ALPHA] = [2, 6];
/** Each byte is stored as its difference from the pixel to its left. */
const SUB_FILTER = 1;

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, "latin1");
  bytes.set(data, 8);
  bytes.writeInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

/** PNG's channels are not multiplied by alpha. */
function straightened(color: number): number {
  const alpha = color >>> 24;
  if (alpha === 0 || alpha === 255) return color;
  let straight = alpha << 24;
  for (let shift = 0; shift < 24; shift += 8)
    straight |= Math.min(255, Math.round((255 * ((color >> shift) & 255)) / alpha)) << shift;
  return straight;
}

function filterRow(pixels: Int32Array, hasAlpha: boolean, target: Uint8Array): void {
  target[0] = SUB_FILTER;
  for (let x = 0, at = 1, left = 0; x < pixels.length; x++) {
    const color = hasAlpha ? straightened(pixels[x]) : pixels[x];
    target[at++] = color - left;
    target[at++] = (color >> 8) - (left >> 8);
    target[at++] = (color >> 16) - (left >> 16);
    if (hasAlpha) target[at++] = (color >> 24) - (left >> 24);
    left = color;
  }
}

/** At level 1 it packs only runs, which takes a fraction of the time and suits rendered pictures. */
export function encodePng(
  { width, height, pixels }: Bitmap,
  hasAlpha: boolean,
  level: number,
  memory: Memory,
): Buffer {
  const stride = 1 + width * (hasAlpha ? 4 : 3);
  const rows = memory.empty(Uint8Array, stride * height);
  for (let y = 0; y < height; y++)
    filterRow(pixels.subarray(y * width, (y + 1) * width), hasAlpha, rows.subarray(y * stride));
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
