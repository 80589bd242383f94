// A surface's points and point arrays as glTF's vertex attributes, which are finite 32-bit floats.
import type { DataArray } from "../../data/array.ts";
import { boundsOf } from "../../data/bounds.ts";
import { perAxis } from "../../data/counts.ts";
import type { PolyData, Vector3 } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats } from "../../data/values.ts";
import { CatalyzeError, quote } from "../../diagnostics/problem.ts";
import { withoutGhostMarks } from "../../kernels/arrays/transfer.ts";
import { setUnit } from "../../kernels/surface/normals.ts";
import type { Context } from "../../pipeline/context.ts";
import { arrayInRole, plainName } from "../whole-surface.ts";
import type { Glb } from "./glb.ts";

/** A surface this many times farther from the origin than it is wide would lose three digits as 32-bit floats. */
const FAR = 1000;

function singles(array: DataArray, memory: Memory): Float32Array {
  const values = memory.empty(Float32Array, array.tuples * array.components);
  values.set(floats(array, memory));
  return values;
}

function areFinite(values: Float32Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}

/** The positions are counted from `translation`, which is zero unless the surface lies far away. */
export function addPositions(
  glb: Glb,
  mesh: PolyData,
  memory: Memory,
): { accessor: number; translation: Vector3 } {
  const bounds = boundsOf(mesh, memory);
  const centre = perAxis((axis) => (bounds[2 * axis] + bounds[2 * axis + 1]) / 2);
  const size = Math.hypot(...perAxis((axis) => bounds[2 * axis + 1] - bounds[2 * axis]));
  const translation: Vector3 = Math.hypot(...centre) > FAR * size ? centre : [0, 0, 0];
  const xyz = pointsOf(mesh, memory);
  const positions = memory.empty(Float32Array, xyz.length);
  for (let at = 0; at < xyz.length; at++) positions[at] = xyz[at] - translation[at % 3];
  if (!areFinite(positions)) {
    const point = Math.floor(positions.findIndex((value) => !Number.isFinite(value)) / 3);
    const position = xyz.subarray(3 * point, 3 * point + 3).join(", ");
    throw new CatalyzeError(
      `Point ${point} lies at (${position}), and glTF holds only finite single-precision points.`,
      {
        remedy: "Use XMLWriter.",
      },
    );
  }
  const [min, max] = [0, 1].map((end) =>
    perAxis((axis) => Math.fround(bounds[2 * axis + end] - translation[axis])),
  );
  return { accessor: glb.add(positions, 3, { min, max }), translation };
}

/** Every normal must have unit length, so one without a direction points along z. */
function unitNormals(array: DataArray, memory: Memory): Float32Array {
  const normals = singles(array, memory);
  for (let at = 0; at < normals.length; at += 3) {
    setUnit(normals, at, normals[at], normals[at + 1], normals[at + 2]);
    if (normals[at] === 0 && normals[at + 1] === 0 && normals[at + 2] === 0) normals[at + 2] = 1;
  }
  return normals;
}

/** Bytes of colour are in sRGB, and glTF's colours are linear. Alpha is linear in both. */
function linearColours(array: DataArray, memory: Memory): Float32Array {
  const colours = singles(array, memory);
  for (let at = 0; at < colours.length; at++) {
    const value = colours[at] / 255;
    const linear = value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
    colours[at] = at % array.components === 3 ? value : linear;
  }
  return colours;
}

/** The accessor of each point array, under its attribute's name. */
export function addPointArrays(
  glb: Glb,
  { pointData }: PolyData,
  colours: DataArray | undefined,
  context: Context,
): Record<string, number> {
  const attributes: Record<string, number> = {};
  const taken = new Set<string>();
  for (const array of withoutGhostMarks(pointData)) {
    const { name, components } = array;
    const add = (values: Float32Array): number => glb.add(values, components, { name });
    if (array === arrayInRole(pointData, "normals")) attributes.NORMAL = add(unitNormals(array, context));
    else if (name === colours?.name) attributes.COLOR_0 = add(linearColours(array, context));
    else {
      const values = array.type !== "String" && components <= 4 && singles(array, context);
      if (values && areFinite(values)) attributes[`_${plainName(name.toUpperCase(), taken)}`] = add(values);
      else
        context.warn(`${quote(name)} is left out.`, "glTF holds up to four finite numbers for each point.");
    }
  }
  return attributes;
}
