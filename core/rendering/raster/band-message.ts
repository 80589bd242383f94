// A band as it travels between ranks: only the pixels that hold something, and only the fragments that may be seen.
import type { Memory } from "../../data/memory.ts";
import type { Band } from "./band.ts";
import { ALPHA, COLOR, FRONT, MASK, NEXT, WORDS } from "./fragments.ts";

export interface BandMessage {
  readonly index: number;
  /** For each pixel: its number, then the bits of each sample's nearness, then each sample's colour. */
  readonly opaque: Int32Array;
  /** Fragments, each with its pixel in place of `NEXT`. */
  readonly fragments: Int32Array;
}

const bitsOf = ({ buffer, byteOffset, length }: Float32Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length);

function holdsOpaque({ colors, samples }: Band, pixel: number): boolean {
  for (let at = pixel * samples; at < (pixel + 1) * samples; at++) if (colors[at] !== 0) return true;
  return false;
}

function opaqueWords(band: Band, memory: Memory): Int32Array {
  const { samples, colors } = band;
  const pixels = band.right > 0 ? band.width * band.rows : 0;
  const nearness = bitsOf(band.nearness);
  let count = 0;
  for (let pixel = 0; pixel < pixels; pixel++) if (holdsOpaque(band, pixel)) count++;
  const words = memory.empty(Int32Array, count * (1 + 2 * samples));
  for (let pixel = 0, at = 0; pixel < pixels; pixel++) {
    if (!holdsOpaque(band, pixel)) continue;
    words[at++] = pixel;
    for (let sample = pixel * samples; sample < (pixel + 1) * samples; sample++, at++) {
      words[at] = nearness[sample];
      words[at + samples] = colors[sample];
    }
    at += samples;
  }
  return words;
}

function fragmentWords(band: Band, memory: Memory): Int32Array {
  const { heads, ints, floats, count } = band.fragments;
  const words = memory.empty(Int32Array, count * WORDS);
  let at = 0;
  for (let pixel = 0; count > 0 && pixel < heads.length; pixel++) {
    const hiddenBehind = band.hiddenBehind(pixel);
    for (let fragment = heads[pixel]; fragment > 0; fragment = ints[fragment + NEXT]) {
      if (floats[fragment + FRONT] < hiddenBehind) continue;
      for (let word = 0; word < WORDS; word++) words[at++] = word === NEXT ? pixel : ints[fragment + word];
    }
  }
  return words.subarray(0, at);
}

export function messageOf(band: Band, memory: Memory): BandMessage {
  return { index: band.index, opaque: opaqueWords(band, memory), fragments: fragmentWords(band, memory) };
}

/** Adds what another rank drew. The order of messages does not matter, which is why any division of the data will do. */
export function absorb(band: Band, { opaque, fragments: words }: BandMessage): void {
  const { samples, colors, fragments } = band;
  // Floats above zero are in the order of their bits.
  const nearness = bitsOf(band.nearness);
  if (opaque.length > 0) band.touch(0, band.width);
  for (let at = 0; at < opaque.length; at += samples) {
    const first = opaque[at++] * samples;
    for (let sample = first; sample < first + samples; sample++, at++) {
      if (opaque[at] <= nearness[sample]) continue;
      nearness[sample] = opaque[at];
      colors[sample] = opaque[at + samples];
    }
  }
  for (let at = 0; at < words.length; at += WORDS) {
    const fragment = fragments.add(words[at + NEXT], words[at + MASK], words[at + COLOR]);
    for (let word = ALPHA; word < WORDS; word++) fragments.ints[fragment + word] = words[at + word];
  }
}
