// The faces of an unstructured grid that only one solid has. Prints rule out the inside; the rest is matched exactly.
import { CELL_SIZES, HEXAHEDRON, POLYHEDRON, TETRA, VOXEL } from "../../data/cell-types.ts";
import { checkIndices } from "../../data/check-indices.ts";
import type { CellArray, UnstructuredGrid } from "../../data/dataset.ts";
import { BLANKED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { besideCells, cellJob, refuseFault } from "../cells/cell-job.ts";
import type { BuiltCells } from "../cells/cell-list.ts";
import { inChunks, prefixSum, threadsOf } from "../chunks/in-chunks.ts";
import {
  CHUNK_CELLS,
  CHUNK_POINTS,
  clearStamps,
  countCandidates,
  LANE_CELLS,
  listCandidates,
  markStamped,
  stampCells,
} from "./candidates.kernel.ts";
import { CHUNK_FACES, matchFaces, printFaces } from "./matches.kernel.ts";
import { CORNER_TYPES, facesOfType } from "./quadratic-faces.ts";
import * as shape from "./solid-faces.kernel.ts";

/** Each takes a word for each point. The sums do not depend on their number, since XOR has no order. */
const MOST_LANES = 4;
/** Two threads never write in one line of the cache. */
const SCRATCH_APART = 32;
const NO_IDS = new Int32Array(0);
const NO_BYTES = new Uint8Array(0);

const COMMON_KINDS: Readonly<Record<number, number | undefined>> = {
  [TETRA]: shape.IS_TETRAHEDRON,
  [HEXAHEDRON]: shape.IS_HEXAHEDRON,
  [VOXEL]: shape.IS_VOXEL,
};

const SHAPES = new Uint8Array(CELL_SIZES.length * shape.SHAPE_ROW);
for (const [type, size] of CELL_SIZES.entries()) {
  const faces = facesOfType(type);
  if (!faces) continue;
  const row = SHAPES.subarray(type * shape.SHAPE_ROW);
  row[shape.SIZE] = size;
  row[shape.FACE_COUNT] = faces.length;
  row[shape.KIND] =
    COMMON_KINDS[type] ?? (CORNER_TYPES[type] === type ? shape.OTHER_LINEAR : shape.QUADRATIC);
  for (const [at, face] of faces.entries()) {
    row.set([face.length, ...face], shape.FACES + at * shape.FACE_ROW);
    for (const corner of face) row[shape.FACES_AT + corner] |= 1 << at;
  }
}

function largestOf({ offsets }: CellArray): number {
  let largest = 0;
  for (let at = 1; at < offsets.length; at++) largest = Math.max(largest, offsets[at] - offsets[at - 1]);
  return largest;
}

function facesJob(grid: UnstructuredGrid, ghosts: Uint8Array | undefined, memory: Memory): shape.FacesJob {
  const { faces } = grid;
  if (faces) checkIndices(grid);
  const shapes = SHAPES.slice();
  if (faces) shapes[POLYHEDRON * shape.SHAPE_ROW + shape.KIND] = shape.IS_POLYHEDRON;
  const room = Math.max(shape.FACE_ROW, faces ? largestOf(faces) : 0) + SCRATCH_APART;
  return {
    ...cellJob(grid, memory),
    shapes,
    cellFaces: faces ? besideCells(faces.cellOffsets, grid.cells, memory) : NO_IDS,
    faceOffsets: faces ? besideCells(faces.offsets, grid.cells, memory) : NO_IDS,
    faceIds: faces?.connectivity ?? NO_IDS,
    ghosts: ghosts ? besideCells(ghosts, grid.cells, memory) : NO_BYTES,
    blanked: ghosts ? BLANKED_CELL : 0,
    scratch: new Int32Array(room * threadsOf(memory)),
    room,
    passStart: 0,
    lanes: 0,
    sums: NO_IDS,
    hasOthers: new Uint8Array(1),
    marks: memory.empty(Uint8Array, grid.points.tuples, true),
    chosen: NO_BYTES,
    counts: NO_IDS,
    candidateOffsets: NO_IDS,
    candidateIds: NO_IDS,
    sources: NO_IDS,
  };
}

function markBoundary(faces: shape.FacesJob, memory: Memory): void {
  const { cells, points } = faces;
  const threads = memory.engine?.holds(faces.connectivity) ? threadsOf(memory) : 1;
  const lanes = Math.min(MOST_LANES, threads, Math.ceil(cells / LANE_CELLS) || 1);
  const job = { ...faces, lanes, sums: memory.empty(Int32Array, lanes * points, true) };
  inChunks({ clearStamps }, job, lanes, memory);
  for (; job.passStart < cells; job.passStart += lanes * LANE_CELLS)
    inChunks({ stampCells }, job, lanes, memory);
  inChunks({ markStamped }, job, Math.ceil(points / CHUNK_POINTS), memory);
  memory.release(job.sums);
}

export interface Candidates extends BuiltCells {
  /** Whether any cell that is not blanked is no solid. */
  readonly hasOthers: boolean;
}

/** Every unshared face, and a few shared ones, of which then all copies are there. */
export function candidateFaces(
  grid: UnstructuredGrid,
  ghosts: Uint8Array | undefined,
  memory: Memory,
): Candidates {
  const faces = facesJob(grid, ghosts, memory);
  markBoundary(faces, memory);
  refuseFault(faces, grid);
  const chunks = Math.ceil(faces.cells / CHUNK_CELLS);
  const counts = new Int32Array(2 * chunks);
  const job = { ...faces, counts, chosen: memory.empty(Uint8Array, faces.cells, true) };
  inChunks({ countCandidates }, job, chunks, memory);
  const sources = memory.empty(Int32Array, prefixSum(counts, 2, 0), true);
  const offsets = memory.empty(Int32Array, sources.length + 1, true).fill(0, 0, 1);
  const connectivity = memory.empty(Int32Array, prefixSum(counts, 2, 1), true);
  const lists = { sources, candidateOffsets: offsets, candidateIds: connectivity };
  inChunks({ listCandidates }, { ...job, ...lists }, chunks, memory);
  memory.release(job.marks);
  memory.release(job.chosen);
  return { offsets, connectivity, sources, hasOthers: job.hasOthers[0] === 1 };
}

/** One for each face whose points no other has, and zero for the rest. */
export function unsharedFaces({ offsets, connectivity }: CellArray, memory: Memory): Uint8Array {
  const faces = offsets.length - 1;
  const slotCount = 2 ** Math.ceil(Math.log2(2 * offsets.length));
  const job = {
    offsets,
    connectivity,
    faces,
    prints: memory.empty(Int32Array, faces, true),
    slots: memory.empty(Int32Array, slotCount, true).fill(-1),
    slotCount,
    unshared: memory.empty(Uint8Array, faces, true).fill(1),
  };
  inChunks({ printFaces }, job, Math.ceil(faces / CHUNK_FACES), memory);
  inChunks({ matchFaces }, job, 1, memory);
  memory.release(job.prints);
  memory.release(job.slots);
  return job.unshared;
}
