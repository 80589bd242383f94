// Makes one structured grid of pieces, each of which has its extent in the whole.
import { type DataArray, type TypedArray, valuesFrom, withValues } from "../../data/array.ts";
import { findArray } from "../../data/attributes.ts";
import { cellDimensions, extentAround, perAxis, pointDimensions } from "../../data/counts.ts";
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

const product = ([x, y, z]: Vector3): number => x * y * z;

/** Calls `copy` for each row of a region, with where it starts in its source and in the whole. */
export function eachRow(
  region: Extent,
  source: Extent,
  whole: Extent,
  dimensionsOf: Dimensions,
  copy: (from: number, to: number, length: number) => void,
): void {
  const [from, to] = [source, whole].map((extent) => {
    const [nx, ny] = dimensionsOf(extent);
    const [i0, j0, k0] = perAxis((axis) => region[2 * axis] - extent[2 * axis]);
    return (j: number, k: number): number => i0 + nx * (j0 + j + ny * (k0 + k));
  });
  const [length, rows, layers] = dimensionsOf(region);
  for (let k = 0; k < layers; k++) for (let j = 0; j < rows; j++) copy(from(j, k), to(j, k), length);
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

/** `select` gives a piece's array. A piece that lacks it gives zeros. */
function stitchArray(
  patches: readonly Patch[],
  whole: Extent,
  dimensionsOf: Dimensions,
  select: (piece: StructuredGrid) => DataArray | undefined,
  memory: Memory,
): DataArray {
  const arrays = patches.map(({ piece }) => select(piece));
  const [model] = arrays.filter((array) => array !== undefined);
  const { components, buffers } = model;
  const length = product(dimensionsOf(whole)) * components;
  const target = ArrayBuffer.isView(buffers[0])
    ? memory.zeros(classOf(buffers[0]), length)
    : new Array<string>(length);
  for (const [at, array] of arrays.entries()) {
    const values = array && interleaved(array, memory);
    eachRow(patches[at].region, patches[at].piece.extent, whole, dimensionsOf, (from, to, tuples) => {
      const row = values && valuesFrom(values, from * components, (from + tuples) * components);
      if (!row) (target as Uint8Array).fill(0, to, to + tuples);
      else if (ArrayBuffer.isView(row)) (target as TypedArray).set(row as never, to * components);
      else for (const [index, text] of row.entries()) target[to * components + index] = text;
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
  const names = new Set(patches.flatMap(({ piece }) => piece[key].map(({ name }) => name)));
  return Array.from(names, (name) =>
    stitchArray(patches, whole, dimensionsOf, (piece) => findArray(piece[key], name), memory),
  );
}

/** A patch that is thinner than the whole has points to give, but no cells. */
function withCells(patches: readonly Patch[], whole: Extent): Patch[] {
  return patches.filter(({ region }) =>
    pointDimensions(region).every((points, axis) => points > 1 || pointDimensions(whole)[axis] === 1),
  );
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
  const grid = { ...patches[0].piece, extent, pointData, cellData };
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
