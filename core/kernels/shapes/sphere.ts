import { perAxis } from "../../data/counts.ts";
import type { PolyData, Vector3 } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { integer, number, vector3 } from "../../pipeline/property-types.ts";
import { cosineAndSine } from "../affine.ts";
import { Sketch } from "./sketch.ts";

export const SPHERE = {
  /** The middle of the sphere. */
  center: vector3([0, 0, 0]),
  /** The distance of every point from the center. */
  radius: number(0.5, { min: 0 }),
  /** The number of steps around the z axis. */
  thetaResolution: integer(8, { min: 3 }),
  /** The longitude where it starts, in degrees from the x axis. */
  startTheta: number(0, { min: 0, max: 360 }),
  /** The longitude where it ends. */
  endTheta: number(360, { min: 0, max: 360 }),
  /** The number of points from pole to pole. */
  phiResolution: integer(8, { min: 3 }),
  /** Where it starts, in degrees from the pole on the positive z axis. */
  startPhi: number(0, { min: 0, max: 180 }),
  /** Where it ends, in degrees from that pole. */
  endPhi: number(180, { min: 0, max: 180 }),
};

/** Triangles between meridians and parallels. The poles come first, then one meridian after another. */
export function sphere(properties: ValuesOf<typeof SPHERE>, memory: Memory): PolyData {
  const { center, radius, thetaResolution, startTheta, endTheta, phiResolution } = properties;
  const [top, bottom] = [properties.startPhi, properties.endPhi].sort((a, b) => a - b);
  const sweep = endTheta - startTheta + (endTheta < startTheta ? 360 : 0);
  const meridians = thetaResolution + (sweep < 360 ? 1 : 0);
  const [north, south] = [Number(top === 0), Number(bottom === 180)];
  const poles = north + south;
  const parallels = phiResolution - poles;

  const sketch = new Sketch(poles + meridians * parallels, memory);
  const add = (normal: Vector3): number =>
    sketch.point(
      perAxis((axis) => center[axis] + radius * normal[axis]),
      normal,
    );
  if (north) add([0, 0, 1]);
  if (south) add([0, 0, -1]);
  const latitudes = Array.from({ length: parallels }, (_, parallel) =>
    cosineAndSine(top + ((bottom - top) * (parallel + north)) / (phiResolution - 1)),
  );
  for (let meridian = 0; meridian < meridians; meridian++) {
    const [x, y] = cosineAndSine(startTheta + (sweep * meridian) / thetaResolution);
    for (const [z, width] of latitudes) add([width * x, width * y, z]);
  }

  const id = (meridian: number, parallel: number): number =>
    poles + (meridian % meridians) * parallels + parallel;
  for (let at = 0; north && at < thetaResolution; at++) sketch.cell("polys", [id(at, 0), id(at + 1, 0), 0]);
  for (let at = 0; south && at < thetaResolution; at++) {
    sketch.cell("polys", [id(at, parallels - 1), north, id(at + 1, parallels - 1)]);
  }
  for (let at = 0; at < thetaResolution; at++) {
    for (let parallel = 0; parallel + 1 < parallels; parallel++) {
      const [here, beside] = [id(at, parallel), id(at + 1, parallel)];
      sketch.cell("polys", [here, here + 1, beside + 1]);
      sketch.cell("polys", [here, beside + 1, beside]);
    }
  }
  return sketch.finish();
}
