// Phong's model, in the coordinates of the data, so that no normal needs turning.
import type { f64, i32 } from "../../kernels/chunks/numbers.ts";
import { OPAQUE, packed } from "./palette.kernel.ts";
import { power } from "./powers.kernel.ts";

// The numbers of a lighting.
const AMBIENT = 0;
const DIFFUSE = 1;
const SPECULAR = 2;
const SPECULAR_POWER = 3;
const TO_CAMERA = 4;
/** For each light: the way to it, its red, green and blue, and the cosine of its angle to the camera. */
const LIGHTS = 7;
const LIGHT_LENGTH = 7;
const LIGHT_COUNT = 5;

/** A packed colour as it looks under the lights. The normal is on the camera's side, at any length. */
export function lit(
  lighting: Readonly<Float64Array>,
  color: i32,
  normalX: f64,
  normalY: f64,
  normalZ: f64,
): i32 {
  const shrink = 1 / Math.sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
  const x = normalX * shrink;
  const y = normalY * shrink;
  const z = normalZ * shrink;
  const facing = x * lighting[TO_CAMERA] + y * lighting[TO_CAMERA + 1] + z * lighting[TO_CAMERA + 2];
  const specular = lighting[SPECULAR];
  let red: f64 = 0;
  let green: f64 = 0;
  let blue: f64 = 0;
  let gleam: f64 = 0;
  // A surface with no normal takes only the ambient light.
  const end = Number.isFinite(facing) ? LIGHTS + LIGHT_COUNT * LIGHT_LENGTH : LIGHTS;
  for (let at = LIGHTS; at < end; at += LIGHT_LENGTH) {
    const cosine = x * lighting[at] + y * lighting[at + 1] + z * lighting[at + 2];
    // This is the greater of it and 0, with no branch to mispredict.
    const share = (cosine + Math.abs(cosine)) * 0.5;
    red += share * lighting[at + 3];
    green += share * lighting[at + 4];
    blue += share * lighting[at + 5];
    if (specular === 0 || cosine <= 0) continue;
    const mirrored = 2 * cosine * facing - lighting[at + 6];
    if (mirrored > 0) gleam += specular * lighting[at + 4] * power(mirrored, lighting[SPECULAR_POWER]);
  }
  const ambient = lighting[AMBIENT];
  const diffuse = lighting[DIFFUSE];
  red = (color & 255) * (ambient + diffuse * red) + gleam;
  green = ((color >> 8) & 255) * (ambient + diffuse * green) + gleam;
  blue = ((color >> 16) & 255) * (ambient + diffuse * blue) + gleam;
  return packed(red, green, blue) | OPAQUE;
}
