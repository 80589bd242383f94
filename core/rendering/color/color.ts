import { perAxis } from "../../data/counts.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { type Property, wrongValue } from "../../pipeline/property.ts";

/** Red, green and blue in sRGB, each from 0 to 1. */
export type Color = Vector3;
export type GivenColor = readonly number[] | string;

/** From Okabe and Ito, "Color Universal Design" (2008): colours that colour-blind readers tell apart. */
const DISTINCT = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
export const DISTINCT_COLORS = DISTINCT.length;

export function fromHex(hex: string): Color {
  return perAxis((channel) => Number.parseInt(hex.slice(1 + 2 * channel, 3 + 2 * channel), 16) / 255);
}

export function toHex(color: Color): string {
  const digits = (channel: number): string => toByte(channel).toString(16).padStart(2, "0");
  return `#${color.map(digits).join("")}`;
}

export function distinctColor(index: number): Color {
  return fromHex(DISTINCT[index % DISTINCT.length]);
}

export function mix(from: Color, to: Color, share: number): Color {
  return perAxis((channel) => from[channel] + share * (to[channel] - from[channel]));
}

function toByte(channel: number): number {
  return Math.round(255 * Math.min(1, Math.max(0, channel)));
}

/** Every packed colour that is not seen through has these bits. */
export const OPAQUE = 0xff << 24;

/** A colour in 32 bits: red lowest, then green, blue and alpha. Pixels hold each channel times alpha. */
export function packColor([red, green, blue]: Color): number {
  return toByte(red) | (toByte(green) << 8) | (toByte(blue) << 16) | OPAQUE;
}

export function color(fallback?: Color): Property<GivenColor | undefined, Color> {
  function parse(given: unknown): Color {
    if (typeof given === "string" && /^#[\da-f]{6}$/i.test(given)) return fromHex(given);
    const isChannel = (value: unknown): boolean => typeof value === "number" && value >= 0 && value <= 1;
    if (Array.isArray(given) && given.length === 3 && given.every(isChannel))
      return perAxis((at) => given[at]);
    throw wrongValue(given, '[red, green, blue], each from 0 to 1, or "#rrggbb"');
  }
  return { type: "color", default: fallback, parse };
}
