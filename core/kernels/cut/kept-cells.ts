// The cells that a clip keeps whole are copies. Their points are marked first, so that they can be written with final ids.
import { cellDimensions, pointDimensions } from "../../data/counts.ts";
import {
  type CellArray,
  type Dataset,
  isStructured,
  type StructuredGrid,
  type UnstructuredGrid,
} from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { copyShifted } from "../cells/cell-arrays.ts";
import { CHUNK_CELLS, markRuns, writeRuns } from "../cells/cell-runs.kernel.ts";
import { swapAligned } from "../cells/prisms.ts";
import { explicitCell } from "../cells/structured-cells.ts";
import { inChunks } from "../chunks/in-chunks.ts";
import { type ClippedCells, unalignedType } from "./clipped-mesh.ts";
import { markPoints } from "./point-sides.kernel.ts";

type Target = CellArray & { readonly types: Uint8Array };

export interface KeptCells {
  readonly cellIds: Int32Array;
  /** The points of all of them. */
  readonly corners: number;
  /** Writes them from the start of the target on, all but the first offset. `places` has the kept points' numbers. */
  write(places: Int32Array, target: Target): void;
}

function keptRuns(grid: StructuredGrid, cellIds: Int32Array, used: Uint8Array, memory: Memory): KeptCells {
  const { extent } = grid;
  const { type, corners } = explicitCell(grid, memory, true);
  const [cellsX, cellsY] = cellDimensions(extent);
  const [pointsX, pointsY] = pointDimensions(extent);
  const [count, size] = [cellIds.length, corners.length];
  const chunks = Math.ceil(count / CHUNK_CELLS);
  const [words, bytes] = [new Int32Array(0), new Uint8Array(0)];
  const layout = { cellIds, count, cellsX, cellsY, pointsX, pointsY, corners, size, type };
  const job = { ...layout, used: bytes, places: words, offsets: words, connectivity: words, types: bytes };
  inChunks({ markRuns }, { ...job, used }, chunks, memory);
  return {
    cellIds,
    corners: size * count,
    write: (places, target) => inChunks({ writeRuns }, { ...job, ...target, places }, chunks, memory),
  };
}

/** Gives the number of their corners. */
function markListed({ offsets, connectivity }: CellArray, cellIds: Int32Array, used: Uint8Array): number {
  let corners = 0;
  for (let listed = 0; listed < cellIds.length; ) {
    // Cells that follow each other have one stretch of ids.
    let cell = cellIds[listed];
    const start = offsets[cell];
    for (; listed < cellIds.length && cellIds[listed] === cell; listed++) cell++;
    markPoints(used, connectivity, start, offsets[cell]);
    corners += offsets[cell] - start;
  }
  return corners;
}

function writeListed(
  { cells, types: oldTypes }: UnstructuredGrid,
  cellIds: Int32Array,
  places: Int32Array,
  { offsets, connectivity, types }: Target,
): void {
  const { offsets: starts, connectivity: ids } = cells;
  for (let listed = 0, to = 0; listed < cellIds.length; listed++) {
    const cell = cellIds[listed];
    const start = starts[cell];
    const end = starts[cell + 1];
    types[listed] = unalignedType(oldTypes[cell]);
    if (types[listed] === oldTypes[cell])
      for (let at = start; at < end; at++) connectivity[to++] = places[ids[at]];
    else
      for (let at = start; at < end; at++) connectivity[to++] = places[ids[start + swapAligned(at - start)]];
    offsets[listed + 1] = to;
  }
}

/** Marks the points of some cells in `used`. Nothing for polydata, which goes cell by cell. No cell may be a polyhedron. */
export function keptCells(
  grid: Dataset,
  cellIds: Int32Array,
  used: Uint8Array,
  memory: Memory,
): KeptCells | undefined {
  if (isStructured(grid)) return keptRuns(grid, cellIds, used, memory);
  if (grid.kind === "polydata") return undefined;
  return {
    cellIds,
    corners: markListed(grid.cells, cellIds, used),
    write: (places, target) => writeListed(grid, cellIds, places, target),
  };
}

/** Puts them before the pieces of the crossed cells, whose memory it takes. */
export function withKeptCells(
  { cellIds, corners, write }: KeptCells,
  places: Int32Array,
  pieces: ClippedCells,
  memory: Memory,
): ClippedCells {
  const count = cellIds.length;
  const all = count + pieces.types.length;
  const offsets = memory.empty(Int32Array, all + 1, true).fill(0, 0, 1);
  const connectivity = memory.empty(Int32Array, corners + pieces.cells.connectivity.length, true);
  const sources = memory.empty(Int32Array, all, true);
  const types = memory.empty(Uint8Array, all, true);
  write(places, { offsets, connectivity, types });
  copyShifted(pieces.cells.offsets, corners, offsets, count);
  connectivity.set(pieces.cells.connectivity, corners);
  sources.set(cellIds);
  sources.set(pieces.cells.sources, count);
  types.set(pieces.types, count);
  for (const list of [pieces.types, ...Object.values(pieces.cells)]) memory.release(list);
  let { faces } = pieces;
  if (faces) {
    const cellOffsets = memory.zeros(Int32Array, all + 1);
    cellOffsets.set(faces.cellOffsets, count);
    faces = { ...faces, cellOffsets };
  }
  return { ...pieces, cells: { offsets, connectivity, sources }, types, faces };
}
