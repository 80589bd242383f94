// Reads the faces of an unstructured grid's solids.
import type { ListJob } from "../cells/sound-cells.kernel.ts";
import type { i32 } from "../chunks/numbers.ts";

// Each cell type has a row in `shapes`.
export const SHAPE_ROW = 112;
/** Here is its number of points, if it is a solid of a fixed shape, and otherwise 0. */
export const SIZE = 0;
export const FACE_COUNT = 1;
/** One of the kinds below. */
export const KIND = 2;
/** From here on, each face has `FACE_ROW` entries: its number of points, and then their places in the cell. */
export const FACES = 3;
export const FACE_ROW = 10;
/** From here on, each point has a bit for each face that it lies on. */
export const FACES_AT = 83;

export const NO_SOLID = 0;
export const IS_TETRAHEDRON = 1;
export const IS_HEXAHEDRON = 2;
export const IS_VOXEL = 3;
export const OTHER_LINEAR = 4;
export const QUADRATIC = 5;
export const IS_POLYHEDRON = 6;

export interface FacesJob extends ListJob {
  readonly types: Readonly<Uint8Array>;
  readonly shapes: Readonly<Uint8Array>;
  /** Those of `PolyhedronFaces`, which have been checked. */
  readonly cellFaces: Readonly<Int32Array>;
  readonly faceOffsets: Readonly<Int32Array>;
  readonly faceIds: Readonly<Int32Array>;
  /** A cell with one of the bits `blanked` has no faces. If there are no such bits, `ghosts` is empty. */
  readonly ghosts: Readonly<Uint8Array>;
  readonly blanked: i32;
  /** Room for one face for each thread, `room` apart. */
  readonly scratch: Int32Array;
  readonly room: i32;

  /** Where the cells of a pass start. Each of its chunks stamps onto a lane of `sums`, which has one for each point. */
  readonly passStart: i32;
  readonly lanes: i32;
  readonly sums: Int32Array;
  /** Its one entry is set if there is a cell that is no solid. */
  readonly hasOthers: Uint8Array;
  /** One for each point of an unshared face. */
  readonly marks: Uint8Array;
  /** For each cell, a bit for each face that is a candidate. Faces from the ninth on share the bits. */
  readonly chosen: Uint8Array;
  /** For each chunk, how many candidates and ids it has, and later where they start. */
  readonly counts: Int32Array;
  readonly candidateOffsets: Int32Array;
  readonly candidateIds: Int32Array;
  readonly sources: Int32Array;
}

export function faceCountOf(job: FacesJob, cell: i32): i32 {
  const { shapes, cellFaces } = job;
  const row = job.types[cell] * SHAPE_ROW;
  return shapes[row + KIND] === IS_POLYHEDRON
    ? cellFaces[cell + 1] - cellFaces[cell]
    : shapes[row + FACE_COUNT];
}

/**
 * Writes the points of a face to `face`, and returns how many they are. Meshers make wedges and pyramids by collapsing a
 * hexahedron's edges, so a linear face's repeats are skipped.
 */
export function readFace(job: FacesJob, cell: i32, which: i32, face: Int32Array): i32 {
  const { shapes } = job;
  const row = job.types[cell] * SHAPE_ROW;
  const kind = shapes[row + KIND];
  let size = 0;
  let last = -1;
  if (kind === IS_POLYHEDRON) {
    const { faceOffsets, faceIds } = job;
    const number = job.cellFaces[cell] + which;
    for (let at = faceOffsets[number]; at < faceOffsets[number + 1]; at++) {
      const point = faceIds[at];
      if (point !== last) face[size++] = point;
      last = point;
    }
  } else {
    const { connectivity } = job;
    const start = job.offsets[cell];
    const entry = row + FACES + which * FACE_ROW;
    for (let at = entry + 1, end = at + shapes[entry]; at < end; at++) {
      const point = connectivity[start + shapes[at]];
      if (point !== last || kind === QUADRATIC) face[size++] = point;
      last = point;
    }
  }
  return size > 1 && last === face[0] && kind !== QUADRATIC ? size - 1 : size;
}
