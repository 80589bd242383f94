// ParaView's light kit: five distant lights that move with the camera (Halle and Meng, "LightKit", 2003).
import { perAxis } from "../../data/counts.ts";
import { cosineAndSine } from "../../kernels/math/affine.ts";
import { OPAQUE } from "../color/color.ts";
import type { Material } from "../scene/actors.ts";
import type { Camera } from "../scene/camera.ts";

const KEY = 0.75;
const WHITE = [1, 1, 1];
export const LIGHT_KIT = [
  { intensity: KEY, elevation: 50, azimuth: 10, tint: [1, 0.972, 0.882] },
  { intensity: KEY / 3, elevation: -75, azimuth: -10, tint: [0.908, 0.933, 1] },
  { intensity: KEY / 3.5, elevation: 0, azimuth: 110, tint: WHITE },
  { intensity: KEY / 3.5, elevation: 0, azimuth: -110, tint: WHITE },
  { intensity: KEY / 3, elevation: 0, azimuth: 0, tint: WHITE },
];

/** Phong's model, in the coordinates of the data, so that no normal needs turning. */
export class Lighting {
  /** Set this to the surface's normal on the camera's side, at any length, before calling `lit`. */
  readonly normal = new Float64Array(3);
  /** For each light: the way to it, its red, green and blue, and the cosine of its angle to the camera. */
  readonly #lights: Float64Array;
  readonly #toCamera: Float64Array;
  readonly #material: Float64Array;

  constructor({ right, up, forward }: Camera, { ambient, diffuse, specular, specularPower }: Material) {
    const lights = LIGHT_KIT.flatMap(({ intensity, elevation, azimuth, tint }) => {
      const [level, rise] = cosineAndSine(elevation);
      const [back, aside] = cosineAndSine(azimuth);
      const way = perAxis((axis) => level * (aside * right[axis] - back * forward[axis]) + rise * up[axis]);
      return [...way, ...tint.map((channel) => channel * intensity), level * back];
    });
    this.#lights = Float64Array.from(lights);
    this.#toCamera = Float64Array.from(forward, (part) => -part);
    this.#material = Float64Array.of(ambient, diffuse, 255 * specular, specularPower);
  }

  /** A packed colour as it looks under the lights. */
  lit(color: number): number {
    const { normal } = this;
    const lights = this.#lights;
    const material = this.#material;
    const shrink = 1 / Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    const x = normal[0] * shrink;
    const y = normal[1] * shrink;
    const z = normal[2] * shrink;
    const facing = x * this.#toCamera[0] + y * this.#toCamera[1] + z * this.#toCamera[2];
    let red = 0;
    let green = 0;
    let blue = 0;
    let gleam = 0;
    for (let at = 0; at < lights.length; at += 7) {
      const cosine = x * lights[at] + y * lights[at + 1] + z * lights[at + 2];
      if (!(cosine > 0)) continue;
      red += cosine * lights[at + 3];
      green += cosine * lights[at + 4];
      blue += cosine * lights[at + 5];
      const mirrored = 2 * cosine * facing - lights[at + 6];
      if (material[2] > 0 && mirrored > 0) gleam += material[2] * lights[at + 4] * mirrored ** material[3];
    }
    red = (color & 255) * (material[0] + material[1] * red) + gleam + 0.5;
    green = ((color >> 8) & 255) * (material[0] + material[1] * green) + gleam + 0.5;
    blue = ((color >> 16) & 255) * (material[0] + material[1] * blue) + gleam + 0.5;
    return (
      Math.min(red | 0, 255) | (Math.min(green | 0, 255) << 8) | (Math.min(blue | 0, 255) << 16) | OPAQUE
    );
  }
}
