// Puts a copy of one shape at each of many places.
import { type DataArray, dataArray, type Floats } from "../../data/array.ts";
import { mergeArrays } from "../../data/attributes.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray, PolyData } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { classOf, type Memory } from "../../data/memory.ts";
import { floats } from "../../data/values.ts";
import { checkOutputSize } from "../../kernels/arrays/output-limit.ts";
import { pickArrays } from "../../kernels/arrays/transfer.ts";
import { setUnit } from "../../kernels/surface/normals.ts";

const MAX_GLYPH_POINTS = 100_000_000;

/** Three numbers for each copy, in each list. */
export interface Poses {
  readonly positions: Floats;
  /** Where the shape's x axis points. A zero vector leaves it as it is. */
  readonly directions: Floats;
  /** Along the shape's own axes. */
  readonly scales: Floats;
}

export function checkGlyphCount(count: number, shape: PolyData): void {
  const remedy = `Ask for fewer than ${count} glyphs, or for a simpler shape.`;
  checkOutputSize(count * shape.points.tuples, "points", remedy, MAX_GLYPH_POINTS);
}

/** The turn that takes the x axis to a direction: as in VTK, half a turn about the line midway between them. */
function aim(turn: Float64Array, x: number, y: number, z: number): void {
  const aside = y * y + z * z;
  if (aside === 0) {
    turn.fill(0);
    turn[0] = turn[8] = x < 0 ? -1 : 1;
    turn[4] = 1;
    return;
  }
  const length = Math.sqrt(x * x + aside);
  // Near the negative x axis, x + length would cancel.
  const along = x < 0 ? aside / (length - x) : x + length;
  const twice = 2 / (along * along + aside);
  turn[0] = twice * along * along - 1;
  turn[4] = twice * y * y - 1;
  turn[8] = twice * z * z - 1;
  turn[1] = turn[3] = twice * along * y;
  turn[2] = turn[6] = twice * along * z;
  turn[5] = turn[7] = twice * y * z;
}

function stampPoints(shape: Floats, { positions, directions, scales }: Poses, target: Floats): void {
  const turn = new Float64Array(9);
  for (let pose = 0, to = 0; pose < positions.length; pose += 3) {
    aim(turn, directions[pose], directions[pose + 1], directions[pose + 2]);
    for (let at = 0; at < shape.length; at += 3, to += 3) {
      const x = shape[at] * scales[pose];
      const y = shape[at + 1] * scales[pose + 1];
      const z = shape[at + 2] * scales[pose + 2];
      target[to] = positions[pose] + (turn[0] * x + turn[1] * y + turn[2] * z);
      target[to + 1] = positions[pose + 1] + (turn[3] * x + turn[4] * y + turn[5] * z);
      target[to + 2] = positions[pose + 2] + (turn[6] * x + turn[7] * y + turn[8] * z);
    }
  }
}

/** Normals shrink along an axis that points stretch along. A flattened axis takes them over entirely. */
function stampNormals(shape: Floats, poses: Poses, memory: Memory): Float32Array {
  const { length } = poses.scales;
  const scales = memory.empty(Float64Array, length);
  for (let at = 0; at < length; at += 3) {
    const [x, y, z] = [
      poses.scales[at] || 1e-150,
      poses.scales[at + 1] || 1e-150,
      poses.scales[at + 2] || 1e-150,
    ];
    const least = Math.min(Math.abs(x), Math.abs(y), Math.abs(z));
    scales[at] = least / x;
    scales[at + 1] = least / y;
    scales[at + 2] = least / z;
  }
  const normals = memory.empty(Float32Array, (shape.length * length) / 3);
  stampPoints(shape, { ...poses, positions: memory.zeros(Float64Array, length), scales }, normals);
  for (let at = 0; at < normals.length; at += 3)
    setUnit(normals, at, normals[at], normals[at + 1], normals[at + 2]);
  return normals;
}

function repeatShifted(source: Int32Array, copies: number, shift: number, target: Int32Array): Int32Array {
  for (let copy = 0, to = 0; copy < copies; copy++) {
    for (let at = 0; at < source.length; at++) target[to++] = source[at] + copy * shift;
  }
  return target;
}

function repeatCells(cells: CellArray, copies: number, points: number, memory: Memory): CellArray {
  if (lengthOf(cells) === 0) return NO_CELLS;
  const { length } = cells.connectivity;
  const offsets = memory.empty(Int32Array, copies * lengthOf(cells) + 1);
  offsets[0] = 0;
  repeatShifted(cells.offsets.subarray(1), copies, length, offsets.subarray(1));
  const connectivity = repeatShifted(
    cells.connectivity,
    copies,
    points,
    memory.empty(Int32Array, copies * length),
  );
  return { offsets, connectivity };
}

/** A scale that mirrors a copy would turn it inside out, so its `each` faces are reversed, in place. */
function turnMirrored(faces: CellArray, each: number, { scales }: Poses): CellArray {
  const { offsets, connectivity } = faces;
  for (let copy = 0; 3 * copy < scales.length; copy++) {
    if (!(scales[3 * copy] * scales[3 * copy + 1] * scales[3 * copy + 2] < 0)) continue;
    for (let face = copy * each; face < (copy + 1) * each; face++)
      connectivity.subarray(offsets[face], offsets[face + 1]).reverse();
  }
  return faces;
}

/** `arrays` have a tuple for each copy, which all of its points get. Points are as precise as the positions. */
export function stamp(shape: PolyData, poses: Poses, arrays: readonly DataArray[], memory: Memory): PolyData {
  const copies = poses.positions.length / 3;
  const size = shape.points.tuples;
  const xyz = memory.empty(classOf(poses.positions), 3 * size * copies);
  stampPoints(floats(shape.points, memory), poses, xyz);

  const owners = repeatShifted(new Int32Array(size), copies, 1, memory.empty(Int32Array, size * copies));
  const normals = shape.pointData
    .filter(({ roles }) => roles.includes("normals"))
    .map((array) => dataArray("Normals", stampNormals(floats(array, memory), poses, memory), 3, ["normals"]));
  // What were the data's normals and ids are not the glyphs'.
  const carried = arrays.map((array) => ({
    ...array,
    roles: array.roles.filter((role) => role !== "normals" && role !== "globalIds"),
  }));
  const repeat = (cells: CellArray): CellArray => repeatCells(cells, copies, size, memory);
  return {
    kind: "polydata",
    points: dataArray("Points", xyz, 3),
    verts: repeat(shape.verts),
    lines: repeat(shape.lines),
    polys: turnMirrored(repeat(shape.polys), lengthOf(shape.polys), poses),
    strips: repeat(shape.strips),
    pointData: mergeArrays(pickArrays(carried, owners, memory), normals),
    cellData: [],
    fieldData: [],
  };
}
