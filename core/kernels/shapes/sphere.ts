import { dataArray } from "../../data/array.ts";
import type { CellArray, PolyData } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import type { Memory } from "../../data/memory.ts";
import { uniformCells } from "../../data/meshes.ts";
import type { ValuesOf } from "../../pipeline/property.ts";
import { integer, number, vector3 } from "../../pipeline/property-types.ts";
import { cosineAndSine, inTurn, mapPoints, scaling, translation } from "../math/affine.ts";
import { checkShapeSize } from "./sketch.ts";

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

/** How the points are numbered: the poles come first, then one meridian after another. */
interface Globe {
  /** 1 if it has that pole, and otherwise 0. */
  readonly north: number;
  readonly south: number;
  readonly meridians: number;
  readonly parallels: number;
}

function putTriangle(ids: Int32Array, triangle: number, a: number, b: number, c: number): void {
  ids[3 * triangle] = a;
  ids[3 * triangle + 1] = b;
  ids[3 * triangle + 2] = c;
}

/** Writes a meridian of the unit sphere over `(x, y)`. `profile` has the height and the width of each parallel. */
function putMeridian(
  directions: Float64Array,
  start: number,
  profile: Float64Array,
  x: number,
  y: number,
): void {
  for (let at = 0, to = start; at < profile.length; at += 2) {
    directions[to++] = profile[at + 1] * x;
    directions[to++] = profile[at + 1] * y;
    directions[to++] = profile[at];
  }
}

/** The triangles of the first `steps` gaps between meridians: at one pole, at the other, and then between parallels. */
function triangles({ north, south, meridians, parallels }: Globe, steps: number, memory: Memory): CellArray {
  const ids = memory.empty(Int32Array, 3 * steps * (north + south + 2 * (parallels - 1)));
  for (let step = 0, next = (north + south) * steps; step < steps; step++) {
    const here = north + south + step * parallels;
    const beside = north + south + ((step + 1) % meridians) * parallels;
    if (north) putTriangle(ids, step, here, beside, 0);
    if (south) putTriangle(ids, north * steps + step, here + parallels - 1, north, beside + parallels - 1);
    for (let down = 0; down + 1 < parallels; down++) {
      putTriangle(ids, next++, here + down, here + down + 1, beside + down + 1);
      putTriangle(ids, next++, here + down, beside + down + 1, beside + down);
    }
  }
  return uniformCells(ids, 3, memory);
}

/** Triangles between meridians and parallels. */
export function sphere(properties: ValuesOf<typeof SPHERE>, memory: Memory): PolyData {
  const { center, radius, thetaResolution, startTheta, endTheta, phiResolution } = properties;
  const [top, bottom] = [properties.startPhi, properties.endPhi].sort((a, b) => a - b);
  const sweep = endTheta - startTheta + (endTheta < startTheta ? 360 : 0);
  const meridians = thetaResolution + (sweep < 360 ? 1 : 0);
  const [north, south] = [Number(top === 0), Number(bottom === 180)];
  const poles = north + south;
  const parallels = phiResolution - poles;

  const count = poles + meridians * parallels;
  checkShapeSize(count);
  const xyz = memory.empty(Float64Array, 3 * count);
  const normals = memory.empty(Float32Array, 3 * count);
  if (north) xyz.set([0, 0, 1]);
  if (south) xyz.set([0, 0, -1], 3 * north);
  const latitudes = Array.from({ length: parallels }, (_, parallel) =>
    cosineAndSine(top + ((bottom - top) * (parallel + north)) / (phiResolution - 1)),
  );
  const profile = Float64Array.from(latitudes.flat());
  for (let meridian = 0; meridian < meridians; meridian++) {
    const [x, y] = cosineAndSine(startTheta + (sweep * meridian) / thetaResolution);
    putMeridian(xyz, 3 * (poles + meridian * parallels), profile, x, y);
  }
  normals.set(xyz);
  mapPoints(inTurn(scaling([radius, radius, radius]), translation(center)), xyz, xyz);
  return {
    ...EMPTY_POLYDATA,
    points: dataArray("Points", xyz, 3),
    polys: triangles({ north, south, meridians, parallels }, thetaResolution, memory),
    pointData: [dataArray("Normals", normals, 3, ["normals"])],
  };
}
