import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import type { Canvas } from "./canvas.kernel.ts";
import { logarithm } from "./powers.kernel.ts";

/** The alpha of a packed colour. */
export const OPAQUE = -1 << 24;

/** A canvas with the `ColorTable` of what is drawn on it. */
export interface PaletteCanvas extends Canvas {
  /** Packed colours from the low end to the high end, and then the one for `NaN`. */
  readonly palette: Readonly<Int32Array>;
  readonly colorCount: i32;
  readonly isLog: boolean;
  /** The low end and one over the width of the range, or of its logarithms. */
  readonly scaleStart: f64;
  readonly scaleFactor: f64;
}

/**
 * Values beyond the range get the colour of its end.
 * @inline
 */
export function colorIndex(canvas: PaletteCanvas, value: f64): i32 {
  const { colorCount } = canvas;
  const index =
    ((canvas.isLog ? logarithm(value) : value) - canvas.scaleStart) * canvas.scaleFactor * colorCount;
  if (index >= 0) return index < colorCount ? index | 0 : colorCount - 1;
  return index < 0 ? 0 : colorCount;
}

/** Rounds three channels from 0 on, and packs them with no alpha. */
export function packed(red: f64, green: f64, blue: f64): i32 {
  return toByte(red) | (toByte(green) << 8) | (toByte(blue) << 16);
}

/** @inline */
function toByte(channel: f64): i32 {
  return channel >= 255 ? 255 : (channel + 0.5) | 0;
}
