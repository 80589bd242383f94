// The region where a material's fraction, averaged onto the points, reaches a level.
import { type DataArray, dataArray, type Floats } from "../../../data/array.ts";
import { pointDimensions } from "../../../data/counts.ts";
import type { Dataset, PolyData, UnstructuredGrid } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { selectArray } from "../../../data/select.ts";
import { floats } from "../../../data/values.ts";
import { outerSurface } from "../../../kernels/boundary/outer-faces.ts";
import { CellCursor } from "../../../kernels/cells/cell-cursor.ts";
import { cellsWhere, clip } from "../../../kernels/cut/clip.ts";
import { levelSet } from "../../../kernels/cut/level-set.ts";
import { levelOf } from "../../../kernels/cut/signs.ts";
import { surfaceOf } from "../../../kernels/cut/surface.ts";
import { type ImplicitShape, implicitFunction, implicitValues } from "../../../kernels/geometry/implicit.ts";
import { idsWhere } from "../../../kernels/ids/id-lists.ts";
import { appendPolyData } from "../../../kernels/meshes/append.ts";
import { extractPolyCells } from "../../../kernels/meshes/extract-cells.ts";
import { weld } from "../../../kernels/meshes/weld.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import type { CellFinder } from "./cell-finder.ts";
import { withHalo } from "./halo.ts";
import { MaterialMesh } from "./material-mesh.ts";
import { BORDER, EMPTY, FULL, PointFractions, UNEVEN } from "./point-fractions.ts";
import type { OwnPatch, Tiling } from "./tiling.ts";

export interface PartSettings {
  readonly level: number;
  /** What lies inside it is cut away. */
  readonly shape?: ImplicitShape;
  readonly form: "solid" | "capped" | "open";
}

/** Which side of the shape a point is on. They follow the flags of `PointFractions`. */
const [KEPT, CUT_AWAY] = [16, 32];

/** Arrays that guide the cuts. No input can have these names. */
const [FRACTION, PLANES, SHAPE, FLAGS] = ["\0fraction", "\0planes", "\0shape", "\0flags"];

const ROUNDING = 1e-12;
/** Means of full and empty cells often equal the level. Just below it, the contour and the caps agree on each point. */
const BELOW = 1e-10;

/** A shape's function of the planes' positions. */
function placed(shape: ImplicitShape, { placement: m }: Tiling): (x: number, y: number, z: number) => number {
  const valueAt = implicitFunction(shape);
  return (x, y, z) =>
    valueAt(m[0] * x + m[1] * y + m[2] * z, m[4] * x + m[5] * y + m[6] * z, m[8] * x + m[9] * y + m[10] * z);
}

/** How far from zero the shape's function may be, and the coordinates from each other, by rounding alone. */
function roundingOf(tiling: Tiling, shape?: ImplicitShape): { value: number; distance: number } {
  const [xs, ys, zs] = tiling.positions.map((along) => [along[0] ?? 0, along.at(-1) ?? 0]);
  const valueAt = shape ? placed(shape, tiling) : () => 0;
  const values = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => valueAt(x, y, z))));
  const greatest = (numbers: number[]): number => ROUNDING * Math.max(...numbers.map(Math.abs));
  return { value: 1000 * greatest(values), distance: greatest([...xs, ...ys, ...zs]) };
}

function markSides(flags: Uint8Array, patch: OwnPatch, tiling: Tiling, shape: ImplicitShape): void {
  const valueAt = placed(shape, tiling);
  const tolerance = roundingOf(tiling, shape).value;
  const [xs, ys, zs] = pointDimensions(patch.grid.extent).map((length, axis) =>
    Float64Array.from({ length }, (_, at) => tiling.positions[axis][patch.planes[axis][at]]),
  );
  let point = 0;
  for (const z of zs) {
    for (const y of ys) for (const x of xs) flags[point++] |= valueAt(x, y, z) > tolerance ? KEPT : CUT_AWAY;
  }
}

function cellsThatMatter({ shape, form }: PartSettings, isFlat: boolean): (union: number) => boolean {
  const fills = form === "solid" || (form === "capped" && isFlat);
  const ends = form === "capped" ? EMPTY | BORDER | CUT_AWAY : EMPTY;
  // An uneven cell has points on its sides, which its corners say nothing about.
  return (union) =>
    Boolean(union & UNEVEN || (union & FULL && (!shape || union & KEPT) && (fills || union & ends)));
}

const guide = (data: Dataset, name: string, memory: Memory): Floats =>
  floats(selectArray(data, { name }), memory);

function withoutGuides<D extends Dataset>(data: D): D {
  const isOwn = ({ name }: DataArray): boolean => !name.startsWith("\0");
  return { ...data, pointData: data.pointData.filter(isOwn), cellData: data.cellData.filter(isOwn) };
}

/** The faces that the shape made, and those where the data ends. The others are walls towards cells left out. */
function capsOf(mesh: UnstructuredGrid, finder: CellFinder, tolerance: number, memory: Memory): PolyData {
  const mayEnd = (flags: number): boolean => (flags & (BORDER | UNEVEN | CUT_AWAY)) > 0;
  const faces = outerSurface(cellsWhere(mesh, guide(mesh, FLAGS, memory), mayEnd, memory), memory);
  const planes = guide(faces, PLANES, memory);
  const shape = faces.pointData.some(({ name }) => name === SHAPE) ? guide(faces, SHAPE, memory) : undefined;
  const cursor = new CellCursor(faces);
  const isCap = memory.empty(Uint8Array, cursor.count);
  const [after, before] = [new Int32Array(3), new Int32Array(3)];
  for (let face = 0; face < cursor.count; face++) {
    const { size } = cursor.moveTo(face);
    let isOnShape = shape !== undefined;
    for (let at = 0; shape && at < size; at++) isOnShape &&= shape[cursor.point(at)] <= tolerance;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = 0; at < size; at++) {
        low = Math.min(low, planes[3 * cursor.point(at) + axis]);
        high = Math.max(high, planes[3 * cursor.point(at) + axis]);
      }
      after[axis] = (low + high) / 2;
      before[axis] = after[axis] - Number(low === high);
    }
    const isWall = finder.find(after[0], after[1], after[2]) && finder.find(before[0], before[1], before[2]);
    isCap[face] = Number(isOnShape || !isWall);
  }
  return extractPolyCells(faces, idsWhere(isCap, memory), memory);
}

/** One material's part on this rank, from its fractions in each patch. Collective. */
export function partOf(
  tiling: Tiling,
  values: readonly Floats[],
  settings: PartSettings,
  ranks: Ranks,
): PolyData | UnstructuredGrid {
  const { level, shape, form } = settings;
  const own = tiling.patches.map(({ planes, ghosts }, at) => ({ planes, ghosts, values: values[at] }));
  const means = new PointFractions(withHalo(own, ranks), tiling.flat);
  const isFlat = tiling.flat.includes(true);
  const builder = new MaterialMesh(tiling, means, ranks);
  for (const [at, patch] of tiling.patches.entries()) {
    const flags = means.classify(patch, values[at], level, ranks);
    if (shape) markSides(flags, patch, tiling, shape);
    builder.add(patch, flags, cellsThatMatter(settings, isFlat));
    ranks.release(flags);
  }

  const { mesh: bare, fractions, planes, unions } = builder.finish();
  const rounding = roundingOf(tiling, shape);
  const guides = [
    dataArray(FRACTION, fractions),
    ...(form === "capped" ? [dataArray(PLANES, planes, 3)] : []),
  ];
  let mesh: UnstructuredGrid = {
    ...bare,
    pointData: [...bare.pointData, ...guides],
    cellData: [...bare.cellData, dataArray(FLAGS, unions)],
  };
  if (shape) {
    const values = implicitValues(shape, mesh, ranks);
    const half = { values, level: 0, keepsAbove: true, tolerance: rounding.value };
    mesh = clip({ ...mesh, pointData: [...mesh.pointData, dataArray(SHAPE, values)] }, half, ranks);
  }

  const filled = (data: Dataset, level: number): UnstructuredGrid =>
    clip(withoutGuides(data), { values: guide(data, FRACTION, ranks), level, keepsAbove: true }, ranks);
  if (form === "solid") return filled(mesh, level);
  if (form === "capped" && isFlat) return outerSurface(filled(mesh, level), ranks);
  const cut = levelSet(mesh, levelOf(guide(mesh, FRACTION, ranks), level - BELOW, ranks), undefined, ranks);
  const surface = surfaceOf(withoutGuides(mesh), cut, { triangles: false }, ranks);
  if (form === "open") return surface;
  const caps = outerSurface(filled(capsOf(mesh, means.finder, rounding.value, ranks), level - BELOW), ranks);
  return weld(appendPolyData([surface, caps], ranks), rounding.distance, ranks);
}
