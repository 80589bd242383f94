// Moreland, "Diverging Color Maps for Scientific Visualization" (2009): straight lines in Msh, the polar form of CIELAB.
import { perAxis } from "../../data/counts.ts";
import type { Vector3 } from "../../data/dataset.ts";
import { type Color, mix } from "./color.ts";

/** The magnitude of the grey in the middle. */
const NEUTRAL = 88;
const D65 = [0.9505, 1, 1.089];
const RGB_TO_XYZ = [0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505];
const XYZ_TO_RGB = [3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.204, 1.057];

function times(matrix: readonly number[], [x, y, z]: readonly number[]): Vector3 {
  return perAxis((row) => matrix[3 * row] * x + matrix[3 * row + 1] * y + matrix[3 * row + 2] * z);
}

function toMsh(color: Color): Vector3 {
  const linear = color.map((value) => (value > 0.04045 ? ((value + 0.055) / 1.055) ** 2.4 : value / 12.92));
  const [x, y, z] = times(RGB_TO_XYZ, linear).map((value, axis) => Math.cbrt(value / D65[axis]));
  const [lightness, a, b] = [116 * y - 16, 500 * (x - y), 200 * (y - z)];
  const magnitude = Math.hypot(lightness, a, b);
  return [magnitude, Math.acos(lightness / magnitude), Math.atan2(b, a)];
}

function fromMsh([magnitude, saturation, hue]: Vector3): Color {
  const chroma = magnitude * Math.sin(saturation);
  const y = (magnitude * Math.cos(saturation) + 16) / 116;
  const roots = [y + (chroma * Math.cos(hue)) / 500, y, y - (chroma * Math.sin(hue)) / 200];
  const xyz = roots.map((root, axis) => root ** 3 * D65[axis]);
  const linear = times(XYZ_TO_RGB, xyz);
  return perAxis((at) =>
    linear[at] > 0.0031308 ? 1.055 * linear[at] ** (1 / 2.4) - 0.055 : 12.92 * linear[at],
  );
}

/** From one end, which must not be near black, to the grey. The hue spins so that the change looks even. */
function towardsNeutral(end: Color, share: number): Color {
  const msh = toMsh(end);
  const [magnitude, saturation, hue] = msh;
  const spin = (saturation * Math.sqrt(NEUTRAL ** 2 - magnitude ** 2)) / (magnitude * Math.sin(saturation));
  return fromMsh(mix(msh, [NEUTRAL, 0, hue > -Math.PI / 3 ? hue + spin : hue - spin], share));
}

export function coolToWarm(position: number): Color {
  return position < 0.5
    ? towardsNeutral([0.23, 0.299, 0.754], 2 * position)
    : towardsNeutral([0.706, 0.016, 0.15], 2 - 2 * position);
}
