// Shapes given by a function that is negative inside them. The functions are VTK's, so offsets mean the same.

import type { Floats } from "../../data/array.ts";
import { perAxis, pointCount } from "../../data/counts.ts";
import type { Dataset, Vector3 } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { type Lattice, latticeOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { number, type Variant, vector3 } from "../../pipeline/property-types.ts";
import { inRanges } from "../chunks/in-ranges.ts";
import { eulerRotation } from "../math/affine.ts";
import { direction } from "../math/direction.ts";
import { planeValues } from "./plane.kernel.ts";

/** The types of a property such as `sliceType`. */
export const IMPLICIT_SHAPES = {
  Plane: {
    /** A point of the plane. */
    origin: vector3([0, 0, 0]),
    /** Points to the outside. */
    normal: direction([1, 0, 0]),
    /** Moves the plane by this many times its normal. */
    offset: number(0),
  },
  Sphere: {
    /** The sphere's centre. */
    center: vector3([0, 0, 0]),
    /** The sphere's radius. */
    radius: number(0.5, { min: 0 }),
  },
  Box: {
    /** The box's first corner. */
    position: vector3([0, 0, 0]),
    /** The lengths of its sides. */
    length: vector3([1, 1, 1], number(undefined, { min: 0 })),
    /** Degrees about the x, y and z axes through that corner, applied about y, then x, then z. */
    rotation: vector3([0, 0, 0]),
  },
  Cylinder: {
    /** A point of the cylinder's axis. */
    center: vector3([0, 0, 0]),
    /** The direction of the axis, along which the cylinder has no end. */
    axis: direction([0, 1, 0]),
    /** The cylinder's radius. */
    radius: number(0.5, { min: 0 }),
  },
};

export type ImplicitShape = Variant<typeof IMPLICIT_SHAPES>;
export type Plane = Extract<ImplicitShape, { type: "Plane" }>;
type Box = Extract<ImplicitShape, { type: "Box" }>;
export type ImplicitFunction = (x: number, y: number, z: number) => number;

/** The directions of a box's sides. */
function boxAxes({ rotation }: Box): Vector3[] {
  const turn = eulerRotation(rotation);
  return [0, 1, 2].map((side) => perAxis((row) => turn[4 * row + side]));
}

/** The six planes around a box, each facing out. */
export function boxFaces(box: Box): Plane[] {
  return boxAxes(box).flatMap((normal, side): Plane[] => [
    { type: "Plane", origin: box.position, normal, offset: box.length[side] },
    { type: "Plane", origin: box.position, normal: perAxis((axis) => -normal[axis]), offset: 0 },
  ]);
}

/** The signed distance to a box. */
function boxFunction(box: Box): ImplicitFunction {
  onlyFor({ type: "Box" });
  const [px, py, pz] = box.position;
  const [outU, outV, outW] = boxAxes(box).map(([dx, dy, dz], side): ImplicitFunction => {
    const length = box.length[side];
    return (x, y, z) => {
      const along = dx * (x - px) + dy * (y - py) + dz * (z - pz);
      return Math.max(-along, along - length);
    };
  });
  return (x, y, z) => {
    const u = outU(x, y, z);
    const v = outV(x, y, z);
    const w = outW(x, y, z);
    const outside = Math.max(u, 0) ** 2 + Math.max(v, 0) ** 2 + Math.max(w, 0) ** 2;
    return outside > 0 ? Math.sqrt(outside) : Math.max(u, v, w);
  };
}

function pointOn({ origin, normal, offset }: Plane): Vector3 {
  return perAxis((axis) => origin[axis] + offset * normal[axis]);
}

export function implicitFunction(shape: ImplicitShape): ImplicitFunction {
  if (shape.type === "Box") return boxFunction(shape);
  if (shape.type === "Plane") {
    const [a, b, c] = shape.normal;
    const [ox, oy, oz] = pointOn(shape);
    return (x, y, z) => a * (x - ox) + b * (y - oy) + c * (z - oz);
  }
  onlyFor({ type: ["Sphere", "Cylinder"] });
  const [cx, cy, cz] = shape.center;
  const [a, b, c] =
    shape.type === "Sphere" ? [0, 0, 0] : shape.axis.map((part) => part / Math.hypot(...shape.axis));
  const squaredRadius = shape.radius ** 2;
  return (x, y, z) => {
    const u = x - cx;
    const v = y - cy;
    const w = z - cz;
    const axial = a * u + b * v + c * w;
    return u * u + v * v + w * w - axial * axial - squaredRadius;
  };
}

/** A function's value at every point. */
export function implicitValues(shape: ImplicitShape, data: Dataset, memory: Memory): Floats {
  const valueAt = implicitFunction(shape);
  if ("points" in data) {
    onlyFor("curvilinear", "mesh");
    const points = floats(data.points, memory);
    const values = memory.empty(Float64Array, points.length / 3, true);
    if (shape.type === "Plane")
      inRanges({ planeValues }, values.length, memory, ...shape.normal, ...pointOn(shape), points, values);
    else
      for (let point = 0; point < values.length; point++)
        values[point] = valueAt(points[3 * point], points[3 * point + 1], points[3 * point + 2]);
    return values;
  }
  onlyFor("lattice");
  const { axes, origin, direction: d } = latticeOf(data, memory);
  const values = memory.empty(Float64Array, pointCount(data));
  const [us, vs, ws] = axes;
  for (let row = 0; row < vs.length * ws.length; row++) {
    const [v, w] = [vs[row % vs.length], ws[Math.floor(row / vs.length)]];
    const start = perAxis((axis) => origin[axis] + d[3 * axis + 1] * v + d[3 * axis + 2] * w);
    rowValues(valueAt, start, d, us, values.subarray(row * us.length));
  }
  return values;
}

function rowValues(
  valueAt: ImplicitFunction,
  [x, y, z]: Vector3,
  d: Lattice["direction"],
  us: Floats,
  values: Floats,
): void {
  const [dx, dy, dz] = [d[0], d[3], d[6]];
  for (let i = 0; i < us.length; i++) values[i] = valueAt(x + dx * us[i], y + dy * us[i], z + dz * us[i]);
}
