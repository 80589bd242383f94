// ParaView's light kit: five distant lights that move with the camera (Halle and Meng, "LightKit", 2003).
import { perAxis } from "../../data/counts.ts";
import { cosineAndSine } from "../../kernels/math/affine.ts";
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

/** What `lit` reads. */
export function lightingOf(
  { right, up, forward }: Camera,
  { ambient, diffuse, specular, specularPower }: Material,
): Float64Array {
  const lights = LIGHT_KIT.flatMap(({ intensity, elevation, azimuth, tint }) => {
    const [level, rise] = cosineAndSine(elevation);
    const [back, aside] = cosineAndSine(azimuth);
    const way = perAxis((axis) => level * (aside * right[axis] - back * forward[axis]) + rise * up[axis]);
    return [...way, ...tint.map((channel) => channel * intensity), level * back];
  });
  const toCamera = forward.map((part) => -part);
  return Float64Array.of(ambient, diffuse, 255 * specular, specularPower, ...toCamera, ...lights);
}
