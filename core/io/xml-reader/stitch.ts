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
import { classOf, heap } from "../../data/memory.ts";

/** Counts the points or the cells along each axis of an extent. */
type Dimensions = (extent: Extent) => Vector3;

/** A part of a piece, to be copied to its place in the whole. */
interface Patch {
  readonly piece: StructuredGrid;
  readonly region: Extent;
}

const product = ([x, y, z]: Vector3): number => x * y * z;

/** Calls `copy` for each row of a patch, with where it starts in its piece and in the whole. */
function eachRow(
  { piece, region }: Patch,
  whole: Extent,
  dimensionsOf: Dimensions,
  copy: (from: number, to: number, length: number) => void,
): void {
  const [from, to] = [piece.extent, whole].map((extent) => {
    const [nx, ny] = dimensionsOf(extent);
    const [i0, j0, k0] = perAxis((axis) => region[2 * axis] - extent[2 * axis]);
    return (j: number, k: number): number => i0 + nx * (j0 + j + ny * (k0 + k));
  });
  const [length, rows, layers] = dimensionsOf(region);
  for (let k = 0; k < layers; k++) for (let j = 0; j < rows; j++) copy(from(j, k), to(j, k), length);
}

function covers(patches: readonly Patch[], whole: Extent, dimensionsOf: Dimensions): boolean {
  const count = product(dimensionsOf(whole));
  if (patches.reduce((sum, { region }) => sum + product(dimensionsOf(region)), 0) < count) return false;
  const covered = new Uint8Array(count);
  for (const patch of patches)
    eachRow(patch, whole, dimensionsOf, (_, to, length) => covered.fill(1, to, to + length));
  return !covered.includes(0);
}

/** `select` gives a piece's array, as the reader left it: interleaved. A piece that lacks it gives zeros. */
function stitchArray(
  patches: readonly Patch[],
  whole: Extent,
  dimensionsOf: Dimensions,
  select: (piece: StructuredGrid) => DataArray | undefined,
): DataArray {
  const arrays = patches.map(({ piece }) => select(piece));
  const [model] = arrays.filter((array) => array !== undefined);
  const { components, buffers } = model;
  const length = product(dimensionsOf(whole)) * components;
  const target = ArrayBuffer.isView(buffers[0])
    ? heap.zeros(classOf(buffers[0]), length)
    : new Array<string>(length);
  for (const [at, array] of arrays.entries()) {
    eachRow(patches[at], whole, dimensionsOf, (from, to, tuples) => {
      const row = array && valuesFrom(array.buffers[0], from * components, (from + tuples) * components);
      if (!row) (target as Uint8Array).fill(0, to, to + tuples);
      else if (ArrayBuffer.isView(row)) (target as TypedArray).set(row as never, to * components);
      else for (const [index, text] of row.entries()) target[to * components + index] = text;
    });
  }
  return withValues(model, target);
}

/** `undefined` if the patches leave a gap where there should be values. */
function stitchAttributes(
  patches: readonly Patch[],
  whole: Extent,
  key: "pointData" | "cellData",
): DataArray[] | undefined {
  const dimensionsOf = key === "pointData" ? pointDimensions : cellDimensions;
  const names = new Set(patches.flatMap(({ piece }) => piece[key].map(({ name }) => name)));
  if (names.size > 0 && !covers(patches, whole, dimensionsOf)) return undefined;
  return Array.from(names, (name) =>
    stitchArray(patches, whole, dimensionsOf, (piece) => findArray(piece[key], name)),
  );
}

function stitchAxis(patches: readonly Patch[], whole: Extent, axis: number): DataArray {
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
  );
}

/** The pieces must be alike and not empty. Gives `undefined` if they do not fill the box around them. */
export function stitch(pieces: readonly StructuredGrid[]): StructuredGrid | undefined {
  const [first] = pieces;
  const extent = extentAround(pieces.map((piece) => piece.extent));
  // Where pieces overlap, the owner's values come last, and so stay.
  const whole = pieces.map((piece) => ({ piece, region: piece.extent }));
  const owned = pieces.map((piece) => ({ piece, region: ownedExtent(piece, heap) }));
  const patches = owned.some(({ piece, region }) => region !== piece.extent) ? [...whole, ...owned] : whole;
  const hasCells = ({ region }: Patch): boolean =>
    pointDimensions(region).every((points, axis) => points > 1 || pointDimensions(extent)[axis] === 1);

  const pointData = stitchAttributes(patches, extent, "pointData");
  const cellData = stitchAttributes(patches.filter(hasCells), extent, "cellData");
  if (!pointData || !cellData) return undefined;
  const pointGhosts = (findArray(pointData, GHOST_ARRAY)?.buffers[0] ?? []) as Uint8Array;
  for (let point = 0; point < pointGhosts.length; point++) pointGhosts[point] &= ~DUPLICATE;

  const grid = { ...first, extent, pointData, cellData };
  if (grid.kind === "image") return grid;
  if (!covers(patches, extent, pointDimensions)) return undefined;
  if (grid.kind === "rectilinear") {
    const [x, y, z] = [0, 1, 2].map((axis) => stitchAxis(patches, extent, axis));
    return { ...grid, coordinates: [x, y, z] };
  }
  return {
    ...grid,
    points: stitchArray(patches, extent, pointDimensions, (piece) => (piece as CurvilinearGrid).points),
  };
}
