// Blends colours in CIELAB, and in Msh, its polar form: Moreland, "Diverging Color Maps for Scientific Visualization" (2009).
import { perAxis } from "../../data/counts.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { type Color, mix } from "./color.ts";

/** The least magnitude of the grey in the middle of a diverging map. */
const NEUTRAL = 88;
/** Below this saturation, a colour is a grey and its hue means nothing. */
const GREY = 0.05;
/** CIELAB is linear below this cube root. */
const KNEE = 6 / 29;
const D65 = [0.9505, 1, 1.089];
const RGB_TO_XYZ = [0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505];
const XYZ_TO_RGB = [3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.204, 1.057];

function times(matrix: readonly number[], [x, y, z]: readonly number[]): Vector3 {
  return perAxis((row) => matrix[3 * row] * x + matrix[3 * row + 1] * y + matrix[3 * row + 2] * z);
}

function toLab(color: Color): Vector3 {
  const linear = color.map((value) => (value > 0.04045 ? ((value + 0.055) / 1.055) ** 2.4 : value / 12.92));
  const [x, y, z] = times(RGB_TO_XYZ, linear)
    .map((value, axis) => value / D65[axis])
    .map((share) => (share > KNEE ** 3 ? Math.cbrt(share) : share / (3 * KNEE ** 2) + 4 / 29));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

function fromLab([lightness, a, b]: Vector3): Color {
  const y = (lightness + 16) / 116;
  const xyz = [y + a / 500, y, y - b / 200].map(
    (root, axis) => D65[axis] * (root > KNEE ? root ** 3 : 3 * KNEE ** 2 * (root - 4 / 29)),
  );
  const linear = times(XYZ_TO_RGB, xyz);
  const color = linear.map((value) =>
    value > 0.0031308 ? 1.055 * value ** (1 / 2.4) - 0.055 : 12.92 * value,
  );
  // A colour that no screen can show is dimmed as a whole, which keeps its hue.
  return perAxis((at) => color[at] / Math.max(1, ...color));
}

function toMsh(color: Color): Vector3 {
  const [lightness, a, b] = toLab(color);
  const chroma = Math.hypot(a, b);
  return [Math.hypot(lightness, chroma), chroma > 1e-3 ? Math.atan2(chroma, lightness) : 0, Math.atan2(b, a)];
}

function fromMsh([magnitude, saturation, hue]: Vector3): Color {
  const chroma = magnitude * Math.sin(saturation);
  return fromLab([magnitude * Math.cos(saturation), chroma * Math.cos(hue), chroma * Math.sin(hue)]);
}

/** Gives a grey a hue near that of the colour it blends with, spun so that the change looks even. */
function hued(own: Vector3, [magnitude, saturation, hue]: Vector3): Vector3 {
  if (own[1] >= GREY || saturation <= GREY) return own;
  const rise = Math.sqrt(Math.max(0, own[0] ** 2 - magnitude ** 2));
  const spin = (saturation * rise) / (magnitude * Math.sin(saturation));
  return [own[0], own[1], hue > -Math.PI / 3 ? hue + spin : hue - spin];
}

function mixMsh(from: Vector3, to: Vector3, share: number): Color {
  return fromMsh(mix(hued(from, to), hued(to, from), share));
}

function diverging(first: Color, last: Color, share: number): Color {
  const [from, to] = [toMsh(first), toMsh(last)];
  const areDistinct = from[1] > GREY && to[1] > GREY && Math.cos(from[2] - to[2]) < Math.cos(Math.PI / 3);
  if (!areDistinct) return mixMsh(from, to, share);
  const middle: Vector3 = [Math.max(from[0], to[0], NEUTRAL), 0, 0];
  return share < 0.5 ? mixMsh(from, middle, 2 * share) : mixMsh(middle, to, 2 * share - 1);
}

/** The colour at a share of the way from one to another, in each space. */
export const BLENDS = {
  RGB: mix,
  Lab: (from, to, share) => fromLab(mix(toLab(from), toLab(to), share)),
  Diverging: diverging,
} satisfies Record<string, typeof mix>;

export function coolToWarm(position: number): Color {
  return diverging([0.23, 0.299, 0.754], [0.706, 0.016, 0.15], position);
}
