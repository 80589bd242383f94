// Wraps poly-lines in rings of points, and joins the rings by triangle strips.
import { dataArray, type Floats } from "../../../data/array.ts";
import { withPointData } from "../../../data/attributes.ts";
import { lengthOf } from "../../../data/counts.ts";
import type { PolyData } from "../../../data/dataset.ts";
import { UNOWNED_CELL } from "../../../data/ghosts.ts";
import { classOf, type Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { checkOutputSize } from "../../../kernels/arrays/output-limit.ts";
import { pickArrays } from "../../../kernels/arrays/transfer.ts";
import { type BuiltCells, CellList } from "../../../kernels/cells/cell-list.ts";
import { squaredDistance } from "../../../kernels/geometry/polygon.ts";
import { asOwned, partsOf, withoutNormals, withParts } from "../../../kernels/surface/parts.ts";
import { LineFrame } from "./line-frames.ts";

export interface TubeShape {
  readonly sides: number;
  readonly capping: boolean;
  radiusAt(point: number): number;
  /** Says where a ring's quarter turn points: one vector for each point, or one for all. */
  readonly normals?: Floats;
}

/** The lines without repeated points and those that are not finite. A line with no length left is dropped. */
function properLines(
  xyz: Floats,
  { offsets, connectivity, sources }: BuiltCells,
  memory: Memory,
): BuiltCells {
  const lines = new CellList(memory, sources.length, connectivity.length);
  for (let line = 0; line < sources.length; line++) {
    const start = lines.connectivity.length;
    for (let at = offsets[line], last = -1; at < offsets[line + 1]; at++) {
      const point = connectivity[at];
      const finite = squaredDistance(xyz, point, point) === 0;
      if (!finite || (last >= 0 && squaredDistance(xyz, last, point) === 0)) continue;
      lines.add(point);
      last = point;
    }
    if (lines.connectivity.length - start > 1) lines.end(sources[line]);
    else lines.connectivity.length = start;
  }
  return lines.finish();
}

/** Each line has one ring for each point. With caps it has one more at either end, whose normals point along it. */
class Rings {
  readonly points: Floats;
  readonly normals: Float32Array;
  /** The input point that each point circles. */
  readonly sources: Int32Array;
  readonly #cosines: Float64Array;
  readonly #sines: Float64Array;
  #count = 0;

  constructor(
    readonly frame: LineFrame,
    readonly shape: TubeShape,
    total: number,
    memory: Memory,
  ) {
    this.points = memory.empty(classOf(frame.xyz), 3 * total);
    this.normals = memory.empty(Float32Array, 3 * total);
    this.sources = memory.empty(Int32Array, total);
    const angles = new Float64Array(shape.sides).map((_, side) => (2 * Math.PI * side) / shape.sides);
    this.#cosines = angles.map(Math.cos);
    this.#sines = angles.map(Math.sin);
  }

  addLine(start: number, end: number): void {
    const { frame, shape } = this;
    frame.start(start, end);
    for (let at = start; at < end; at++) {
      frame.moveTo(at);
      if (shape.capping && at === start) this.#addRing(frame.ids[at], -1);
      this.#addRing(frame.ids[at], 0);
    }
    if (shape.capping) this.#addRing(frame.ids[end - 1], 1);
  }

  /** `cap` is 0 for a ring of the wall, or the way along the line that a cap faces. */
  #addRing(point: number, cap: number): void {
    const { points, normals, sources } = this;
    const { xyz, tangent, normal, binormal } = this.frame;
    const radius = this.shape.radiusAt(point);
    for (let side = 0; side < this.#sines.length; side++) {
      const to = 3 * this.#count;
      for (let axis = 0; axis < 3; axis++) {
        const outward = this.#cosines[side] * binormal[axis] + this.#sines[side] * normal[axis];
        points[to + axis] = xyz[3 * point + axis] + radius * outward;
        normals[to + axis] = cap ? cap * tangent[axis] : outward;
      }
      sources[this.#count++] = point;
    }
  }
}

/** Zigzags across a ring, from its first point on. */
function addCap(strips: CellList, first: number, sides: number, reversed: boolean): void {
  for (let step = 0; step < sides; step++) {
    const away = (step + 1) >> 1;
    strips.add(first + ((step % 2 === 1) === reversed ? (sides - away) % sides : away));
  }
}

function stripsOf(
  { offsets, sources }: BuiltCells,
  { sides, capping }: TubeShape,
  memory: Memory,
): BuiltCells {
  const strips = new CellList(memory);
  strips.connectivity.reserve(2 * sides * (offsets[sources.length] + (capping ? sources.length : 0)));
  const capSize = capping ? sides : 0;
  for (let line = 0, first = capSize; line < sources.length; line++) {
    const end = first + sides * (offsets[line + 1] - offsets[line]);
    for (let side = 0; side < sides; side++) {
      const following = (side + 1) % sides;
      for (let ring = first; ring < end; ring += sides) {
        strips.add(ring + following);
        strips.add(ring + side);
      }
      strips.end(sources[line]);
    }
    for (let cap = 0; capping && cap < 2; cap++) {
      addCap(strips, cap ? end : first - sides, sides, cap === 1);
      strips.end(sources[line]);
    }
    first = end + 2 * capSize;
  }
  return strips.finish();
}

/** Tubes around the lines of polydata, with their outward normals in "TubeNormals". */
export function tubesAround(data: PolyData, shape: TubeShape, memory: Memory): PolyData {
  const xyz = pointsOf(data, memory);
  const lines = properLines(xyz, partsOf(data, memory, UNOWNED_CELL).lines, memory);
  const total = shape.sides * (lines.connectivity.length + (shape.capping ? 2 * lengthOf(lines) : 0));
  checkOutputSize(total, "points", "Lower numberOfSides.");
  const rings = new Rings(new LineFrame(xyz, lines.connectivity, shape.normals), shape, total, memory);
  for (let line = 0; line < lengthOf(lines); line++)
    rings.addLine(lines.offsets[line], lines.offsets[line + 1]);

  const carried = asOwned(withoutNormals(data));
  const points = dataArray("Points", rings.points, 3);
  const pointData = pickArrays(carried.pointData, rings.sources, memory);
  const tubes = withParts(
    { ...carried, points, pointData },
    { strips: stripsOf(lines, shape, memory) },
    memory,
  );
  return withPointData(tubes, dataArray("TubeNormals", rings.normals, 3, ["normals"]));
}
