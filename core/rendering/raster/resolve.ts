// Turns the samples and fragments of a finished band into pixels.
import type { Band } from "./band.ts";
import { ALPHA, BACK, COLOR, FRONT, type Fragments, IS_VOLUME, MASK, NEXT } from "./fragments.ts";

/** Less light than this changes no byte of a pixel. */
export const UNSEEN = 1 / 1024;
const EVERY_OTHER_BYTE = 0x00ff00ff;

/** The opacity of a share of an even medium. */
const partOf = (alpha: number, share: number): number => 1 - (1 - alpha) ** share;

/** The fragments of one pixel from front to back. */
class Stack {
  readonly order: number[] = [];
  readonly #keys: number[] = [];
  length = 0;

  collect(fragments: Fragments, pixel: number, hiddenBehind: number): void {
    const { ints, floats } = fragments;
    let kinds = 0;
    this.length = 0;
    for (let fragment = fragments.heads[pixel]; fragment > 0; fragment = ints[fragment + NEXT]) {
      const front = floats[fragment + FRONT];
      if (front < hiddenBehind) continue;
      const isVolume = ints[fragment + MASK] & IS_VOLUME;
      kinds |= isVolume ? 1 : 2;
      this.#insert(fragment, isVolume ? front : (front + floats[fragment + BACK]) / 2);
    }
    if (kinds === 3) this.#splitVolumes(fragments, pixel);
  }

  #insert(fragment: number, key: number): void {
    const { order } = this;
    const keys = this.#keys;
    let at = this.length++;
    for (; at > 0 && keys[at - 1] <= key; at--) {
      keys[at] = keys[at - 1];
      order[at] = order[at - 1];
    }
    keys[at] = key;
    order[at] = fragment;
  }

  /** A surface within a stretch of volume cuts it in two, as in OpenEXR's deep images. */
  #splitVolumes(fragments: Fragments, pixel: number): void {
    for (let at = 0; at + 1 < this.length; at++) {
      const fragment = this.order[at];
      const cut = this.#keys[at + 1];
      const mask = fragments.ints[fragment + MASK];
      const back = fragments.floats[fragment + BACK];
      if (!(mask & IS_VOLUME) || fragments.ints[this.order[at + 1] + MASK] & IS_VOLUME || cut <= back)
        continue;
      const rest = fragments.add(pixel, mask, fragments.ints[fragment + COLOR]);
      const { floats } = fragments;
      const share = (floats[fragment + FRONT] - cut) / (floats[fragment + FRONT] - back);
      floats[rest + ALPHA] = partOf(floats[fragment + ALPHA], 1 - share);
      floats[rest + FRONT] = cut;
      floats[rest + BACK] = back;
      floats[fragment + ALPHA] = partOf(floats[fragment + ALPHA], share);
      floats[fragment + BACK] = cut;
      this.#insert(rest, cut * (1 - Number.EPSILON));
    }
  }
}

/** Porter and Duff's "over", from front to back at each sample, and then the mean of the samples. */
function blendPixel(band: Band, pixel: number, stack: Stack, backdrop: number): number {
  const { samples, nearness, colors } = band;
  const { ints, floats } = band.fragments;
  let red = 0;
  let green = 0;
  let blue = 0;
  let clear = 0;
  for (let sample = 0; sample < samples; sample++) {
    const wall = nearness[pixel * samples + sample];
    let light = 1;
    for (let at = 0; at < stack.length && light > UNSEEN; at++) {
      const fragment = stack.order[at];
      const front = floats[fragment + FRONT];
      const back = floats[fragment + BACK];
      if (!(ints[fragment + MASK] & (1 << sample)) || front < wall) continue;
      const alpha = floats[fragment + ALPHA];
      const weight = light * (back < wall ? partOf(alpha, (front - wall) / (front - back)) : alpha);
      const color = ints[fragment + COLOR];
      red += weight * (color & 255);
      green += weight * ((color >> 8) & 255);
      blue += weight * ((color >> 16) & 255);
      light -= weight;
    }
    const behind = colors[pixel * samples + sample] || backdrop;
    red += light * (behind & 255);
    green += light * ((behind >> 8) & 255);
    blue += light * ((behind >> 16) & 255);
    clear += light * (255 - (behind >>> 24));
  }
  const share = 1 / samples;
  return (
    (red * share + 0.5) |
    ((green * share + 0.5) << 8) |
    ((blue * share + 0.5) << 16) |
    ((255.5 - clear * share) << 24)
  );
}

/** The mean of each pixel's samples, two channels at a time. */
function averageRow(
  { width, samples, shift, colors, left, right }: Band,
  row: number,
  backdrop: number,
  pixels: Int32Array,
): void {
  const half = (samples >> 1) * 0x00010001;
  for (let pixel = row * width + left, at = pixel << shift; pixel < row * width + right; pixel++) {
    let redBlue = half;
    let greenAlpha = half;
    for (const end = at + samples; at < end; at++) {
      const color = colors[at] === 0 ? backdrop : colors[at];
      redBlue = (redBlue + (color & EVERY_OTHER_BYTE)) | 0;
      greenAlpha = (greenAlpha + ((color >> 8) & EVERY_OTHER_BYTE)) | 0;
    }
    pixels[pixel] =
      ((redBlue >> shift) & EVERY_OTHER_BYTE) | (((greenAlpha >> shift) & EVERY_OTHER_BYTE) << 8);
  }
}

/** Writes the band's rows to `pixels`, which holds just those. `backdrop` has a colour for each row of the image. */
export function resolve(band: Band, backdrop: Int32Array, pixels: Int32Array): void {
  const { width, fragments } = band;
  const stack = new Stack();
  for (let row = 0; row < band.rows; row++) {
    const behind = backdrop[band.top + row];
    pixels.fill(behind, row * width, (row + 1) * width);
    averageRow(band, row, behind, pixels);
    if (fragments.count === 0) continue;
    for (let pixel = row * width; pixel < (row + 1) * width; pixel++) {
      if (fragments.heads[pixel] === 0) continue;
      stack.collect(fragments, pixel, band.hiddenBehind(pixel));
      pixels[pixel] = blendPixel(band, pixel, stack, behind);
    }
  }
}
