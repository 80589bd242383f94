import { crc32 } from "./crc32.ts";
import { LzmaDecoder } from "./lzma-decoder.ts";
import {
  COMPRESSED,
  CRC32_CHECK,
  END,
  MAGIC,
  NEW_DICTIONARY,
  NEW_PROPERTIES,
  NEW_STATE,
  STORED,
  STORED_FIRST,
} from "./xz-format.ts";

const STREAM_HEADER = 12;
const LARGEST_PROPERTIES = 224;

/** Says whether `packed` is sound and fills `target` exactly. */
export function decompressXz(packed: Uint8Array, target: Uint8Array): boolean {
  if (MAGIC.compare(packed.subarray(0, MAGIC.length)) !== 0) return false;
  let from = STREAM_HEADER + 4 * (packed[STREAM_HEADER] + 1);
  let to = 0;
  let dictionary = 0;
  let properties = Number.NaN;
  let decoder: LzmaDecoder | undefined;
  const nextSize = (): number => 1 + ((packed[from++] << 8) | packed[from++]);

  for (let control = packed[from++]; control !== END; control = packed[from++]) {
    if (control === STORED_FIRST || control >= NEW_DICTIONARY) dictionary = to;
    const end = to + nextSize() + (control >= COMPRESSED ? (control & 31) << 16 : 0);
    const length = control >= COMPRESSED ? nextSize() : end - to;
    if (control >= NEW_PROPERTIES) properties = packed[from++];
    if (control >= NEW_STATE)
      decoder = properties <= LARGEST_PROPERTIES ? new LzmaDecoder(properties) : undefined;
    if (!(from + length <= packed.length && end <= target.length)) return false;
    const chunk = packed.subarray(from, from + length);
    if (control <= STORED) target.set(chunk, to);
    else if (
      control < COMPRESSED ||
      !decoder?.decode(chunk, target.subarray(dictionary, end), to - dictionary)
    )
      return false;
    from += length;
    to = end;
  }

  const check = (from + 3) & ~3;
  const stated =
    packed[check] | (packed[check + 1] << 8) | (packed[check + 2] << 16) | (packed[check + 3] << 24);
  return to === target.length && (packed[MAGIC.length + 1] !== CRC32_CHECK || stated === crc32(target));
}
