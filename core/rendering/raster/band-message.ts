// A band as it travels between ranks: only the pixels that hold something, and only the fragments that may be seen.
import type { Memory } from "../../data/memory.ts";
import type { Bands } from "./bands.ts";
import {
  BAND_HEIGHT,
  type Canvas,
  endRowOf,
  FRAGMENT_COUNT,
  hiddenBehind,
  NOTES,
  OPAQUE_SPAN,
  widen,
} from "./canvas.kernel.ts";
import { addFragment, COLOR, FRONT, MASK, NEXT, WORDS } from "./fragments.kernel.ts";

export interface BandMessage {
  readonly index: number;
  /** For each pixel: its number, then the bits of each sample's nearness, then each sample's colour. */
  readonly opaque: Int32Array;
  /** For each fragment: its ints, with its pixel in place of `NEXT`, then the bits of its floats. */
  readonly fragments: Int32Array;
}

const bitsOf = ({ buffer, byteOffset, length }: Float32Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length);

function holdsOpaque({ colors, samples }: Canvas, pixel: number): boolean {
  for (let at = pixel * samples; at < (pixel + 1) * samples; at++) if (colors[at] !== 0) return true;
  return false;
}

/** The first pixel of a band of the canvas, and the one after its last. */
function pixelsOf(canvas: Canvas, band: number): [number, number] {
  return [band * BAND_HEIGHT * canvas.width, endRowOf(canvas, band) * canvas.width];
}

function opaqueWords(canvas: Canvas, band: number, memory: Memory): Int32Array {
  const { samples, colors, notes } = canvas;
  if (notes[band * NOTES + OPAQUE_SPAN + 1] === 0) return new Int32Array(0);
  const [first, end] = pixelsOf(canvas, band);
  const nearness = bitsOf(canvas.nearness);
  let count = 0;
  for (let pixel = first; pixel < end; pixel++) if (holdsOpaque(canvas, pixel)) count++;
  const words = memory.empty(Int32Array, count * (1 + 2 * samples));
  for (let pixel = first, at = 0; pixel < end; pixel++) {
    if (!holdsOpaque(canvas, pixel)) continue;
    words[at++] = pixel - first;
    for (let sample = pixel * samples; sample < (pixel + 1) * samples; sample++, at++) {
      words[at] = nearness[sample];
      words[at + samples] = colors[sample];
    }
    at += samples;
  }
  return words;
}

function fragmentWords(canvas: Canvas, band: number, memory: Memory): Int32Array {
  const { heads, ints, floats, notes } = canvas;
  const [first, end] = pixelsOf(canvas, band);
  const bits = bitsOf(floats);
  const words = memory.empty(Int32Array, notes[band * NOTES + FRAGMENT_COUNT] * 2 * WORDS);
  let at = 0;
  for (let pixel = first; words.length > 0 && pixel < end; pixel++) {
    const wall = hiddenBehind(canvas, pixel);
    for (let fragment = heads[pixel]; fragment > 0; fragment = ints[fragment + NEXT]) {
      if (floats[fragment + FRONT] < wall) continue;
      for (let word = 0; word < WORDS; word++)
        words[at++] = word === NEXT ? pixel - first : ints[fragment + word];
      for (let word = 0; word < WORDS; word++) words[at++] = bits[fragment + word];
    }
  }
  return words.subarray(0, at);
}

/** One for each of the bands that holds something. */
export function messagesOf({ canvas, first, count }: Bands, memory: Memory): BandMessage[] {
  return Array.from({ length: count }, (_, band) => ({
    index: first + band,
    opaque: opaqueWords(canvas, band, memory),
    fragments: fragmentWords(canvas, band, memory),
  })).filter(({ opaque, fragments }) => opaque.length + fragments.length > 0);
}

/**
 * Adds what another rank drew to the first of the bands. The order of messages does not matter, which is why any
 * division of the data will do.
 */
export function absorb(bands: Bands, { opaque, fragments: words }: BandMessage): void {
  bands.makeRoom(0, words.length / (2 * WORDS));
  const { canvas } = bands;
  const { samples, colors } = canvas;
  // Floats above zero are in the order of their bits.
  const nearness = bitsOf(canvas.nearness);
  if (opaque.length > 0) widen(canvas, OPAQUE_SPAN, 0, canvas.width);
  for (let at = 0; at < opaque.length; at += samples) {
    const first = opaque[at++] * samples;
    for (let sample = first; sample < first + samples; sample++, at++) {
      if (opaque[at] <= nearness[sample]) continue;
      nearness[sample] = opaque[at];
      colors[sample] = opaque[at + samples];
    }
  }
  const bits = bitsOf(canvas.floats);
  for (let at = 0; at < words.length; at += 2 * WORDS) {
    const fragment = addFragment(canvas, 0, words[at + NEXT], words[at + MASK], words[at + COLOR]);
    for (let word = 0; word < WORDS; word++) bits[fragment + word] = words[at + WORDS + word];
  }
}
