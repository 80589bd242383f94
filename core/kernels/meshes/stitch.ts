// Makes one structured grid of pieces, each of which has its extent in the whole.
import { type DataArray, type TypedArray, type Values, withValues } from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import { cellDimensions, extentAround, pointDimensions } from "../../data/counts.ts";
import type {
  CurvilinearGrid,
  Extent,
  RectilinearGrid,
  StructuredGrid,
  Vector3,
} from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY, ownedExtent } from "../../data/ghosts.ts";
import { classOf, heap, type Memory } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";

/** Counts the points or the cells along each axis of an extent. */
type Dimensions = (extent: Extent) => Vector3;

/** A part of a piece, to be copied to its place in the whole. */
export interface Patch {
  readonly piece: StructuredGrid;
  readonly region: Extent;
}

/** A loop copies this many values sooner than a view of them is made. */
const SHORT_ROW = 8;

const product = ([x, y, z]: Vector3): number => x * y * z;

/** Calls `copy` for each row of a region, with where it starts in its source and in the whole. */
export function eachRow(
  region: Extent,
  source: Extent,
  whole: Extent,
  dimensionsOf: Dimensions,
  copy: (from: number, to: number, length: number) => void,
): void {
  const [length, rows, layers] = dimensionsOf(region);
  if (length === 0) return;
  const [sourceX, sourceY] = dimensionsOf(source);
  const [wholeX, wholeY] = dimensionsOf(whole);
  for (let k = region[4]; k < region[4] + layers; k++) {
    for (let j = region[2]; j < region[2] + rows; j++) {
      const from = region[0] - source[0] + sourceX * (j - source[2] + sourceY * (k - source[4]));
      copy(from, region[0] - whole[0] + wholeX * (j - whole[2] + wholeY * (k - whole[4])), length);
    }
  }
}

/** Calls `visit` with the first and the after-last id of each row of `region`, among the points or cells of `whole`. */
export function eachRowOf(
  region: Extent,
  whole: Extent,
  dimensionsOf: Dimensions,
  visit: (start: number, end: number) => void,
): void {
  eachRow(region, region, whole, dimensionsOf, (_, to, length) => visit(to, to + length));
}

function covers(patches: readonly Patch[], whole: Extent, dimensionsOf: Dimensions): boolean {
  const count = product(dimensionsOf(whole));
  if (patches.reduce((sum, { region }) => sum + product(dimensionsOf(region)), 0) < count) return false;
  const covered = new Uint8Array(count);
  for (const { region } of patches)
    eachRowOf(region, whole, dimensionsOf, (start, end) => covered.fill(1, start, end));
  return !covered.includes(0);
}

function copyRow(source: Values, from: number, target: Values, start: number, end: number): void {
  if (end - start > SHORT_ROW && ArrayBuffer.isView(source)) {
    (target as TypedArray).set(source.subarray(from, from + end - start) as never, start);
    return;
  }
  const places: { [index: number]: unknown } = target;
  for (let at = start; at < end; at++) places[at] = source[from + at - start];
}

/** `select` gives a piece's array, of which the last decides the type. A piece that lacks it gives `NaN` or zeros. */
function stitchArray(
  patches: readonly Patch[],
  whole: Extent,
  dimensionsOf: Dimensions,
  select: (piece: StructuredGrid) => DataArray | undefined,
  memory: Memory,
): DataArray {
  const arrays = patches.map(({ piece }) => select(piece));
  const model = arrays.findLast(Boolean) as DataArray;
  const { components, buffers } = model;
  const length = product(dimensionsOf(whole)) * components;
  const target = ArrayBuffer.isView(buffers[0])
    ? memory.zeros(classOf(buffers[0]), length)
    : new Array<string>(length).fill("");
  const isWide = (array: DataArray): boolean => array.type.endsWith("Int64") || array.type === "String";
  for (const [at, array] of arrays.entries()) {
    const fits =
      array?.components === components && (array.type === model.type || !(isWide(array) || isWide(model)));
    const values = fits ? interleaved(array, memory) : undefined;
    if (!values && isWide(model)) continue;
    eachRow(patches[at].region, patches[at].piece.extent, whole, dimensionsOf, (from, to, tuples) => {
      const [start, end] = [to * components, (to + tuples) * components];
      if (values) copyRow(values, from * components, target, start, end);
      // An array of integers takes `NaN` as 0.
      else (target as Float64Array).fill(Number.NaN, start, end);
    });
  }
  return withValues(model, target);
}

function stitchAttributes(
  patches: readonly Patch[],
  whole: Extent,
  key: "pointData" | "cellData",
  memory: Memory,
): DataArray[] {
  const dimensionsOf = key === "pointData" ? pointDimensions : cellDimensions;
  const names = new Set<string>();
  for (const { piece } of patches) for (const { name } of piece[key]) names.add(name);
  return Array.from(names, (name) =>
    stitchArray(patches, whole, dimensionsOf, (piece) => findArray(piece[key], name), memory),
  );
}

/** A patch that is thinner than the whole has points to give, but no cells. */
function withCells(patches: readonly Patch[], whole: Extent): Patch[] {
  const solid = [0, 2, 4].filter((low) => whole[low + 1] > whole[low]);
  return patches.filter(({ region }) => solid.every((low) => region[low + 1] > region[low]));
}

function stitchAxis(patches: readonly Patch[], whole: Extent, axis: number, memory: Memory): DataArray {
  const alongAxis = (extent: Extent): Extent => [extent[2 * axis], extent[2 * axis + 1], 0, 0, 0, 0];
  const lines = patches.map(({ piece, region }) => ({
    piece: { ...piece, extent: alongAxis(piece.extent) },
    region: alongAxis(region),
  }));
  return stitchArray(
    lines,
    alongAxis(whole),
    pointDimensions,
    (piece) => (piece as RectilinearGrid).coordinates[axis],
    memory,
  );
}

/** One grid over `extent`, of patches that are alike. Later ones lie over earlier ones, and gaps hold zeros. */
export function overlay(patches: readonly Patch[], extent: Extent, memory: Memory): StructuredGrid {
  const pointData = stitchAttributes(patches, extent, "pointData", memory);
  const cellData = stitchAttributes(withCells(patches, extent), extent, "cellData", memory);
  const grid = { ...patches[patches.length - 1].piece, extent, pointData, cellData };
  if (grid.kind === "image") return grid;
  if (grid.kind === "rectilinear") {
    const [x, y, z] = [0, 1, 2].map((axis) => stitchAxis(patches, extent, axis, memory));
    return { ...grid, coordinates: [x, y, z] };
  }
  const pointsOf = (piece: StructuredGrid): DataArray => (piece as CurvilinearGrid).points;
  return { ...grid, points: stitchArray(patches, extent, pointDimensions, pointsOf, memory) };
}

/** The pieces must be alike and not empty. Gives `undefined` if they leave a gap where there should be values. */
export function stitch(pieces: readonly StructuredGrid[]): StructuredGrid | undefined {
  const extent = extentAround(pieces.map((piece) => piece.extent));
  // Where pieces overlap, the owner's values come last, and so stay.
  const whole = pieces.map((piece) => ({ piece, region: piece.extent }));
  const owned = pieces.map((piece) => ({ piece, region: ownedExtent(piece, heap) }));
  const patches = owned.some(({ piece, region }) => region !== piece.extent) ? [...whole, ...owned] : whole;
  const solid = withCells(patches, extent);
  const onPoints = pieces.some(({ kind, pointData }) => kind !== "image" || pointData.length > 0);
  if (onPoints && !covers(patches, extent, pointDimensions)) return undefined;
  const onCells = solid.some(({ piece }) => piece.cellData.length > 0);
  if (onCells && !covers(solid, extent, cellDimensions)) return undefined;

  const grid = overlay(patches, extent, heap);
  const pointGhosts = (findArray(grid.pointData, GHOST_ARRAY)?.buffers[0] ?? []) as Uint8Array;
  for (let point = 0; point < pointGhosts.length; point++) pointGhosts[point] &= ~DUPLICATE;
  return grid;
}
