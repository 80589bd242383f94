// Packs the meshes of one layer into the few sets of arrays that a GPU draws, however many blocks there are.
import type { Floats } from "../../../../core/data/array.ts";
import type { Bounds, Vector3 } from "../../../../core/data/dataset.ts";
import { areaVector } from "../../../../core/kernels/geometry/polygon.ts";
import type { Scale } from "../../../../core/rendering/color/scale.ts";
import type { Field, Mesh, Primitives } from "../../../../core/rendering/scene/representation.ts";
import { diagonalOf, middleOf, withSize } from "../../../../core/rendering/scene/space.ts";

const CORNERS = { triangles: 3, lines: 2, edges: 2, points: 1 };
/** Far enough off the colour texture that all of a primitive is, and near enough to be interpolated well. */
const FAR_OFF = 1e3;
/** A value on the border of two colours takes the upper, as in a Screenshot, however a GPU rounds. */
const OFF_THE_BORDER = 2 ** -14;

export type Part = keyof typeof CORNERS;

/** A GPU has only single precision, so coordinates are counted from `origin`, in lengths of `unit`. */
export interface Frame {
  readonly origin: Vector3;
  readonly unit: number;
}

export interface Batch {
  readonly part: Part;
  readonly xyz: Float32Array;
  readonly normals?: Float32Array;
  /** For each point: its place along the colour map, and 0.5, or `FAR_OFF` if its value is not a number. */
  readonly mapPlaces?: Float32Array;
  /** For each primitive: the number of its corners, and then the corners. */
  readonly cells: Uint32Array;
}

interface Piece {
  readonly xyz: Floats;
  readonly normals?: Floats;
  readonly field?: Field;
  readonly primitives: Primitives;
}

export function frameAround(bounds: Bounds): Frame {
  const box = withSize(bounds);
  return { origin: middleOf(box), unit: diagonalOf(box) };
}

/** Primitives that take their cell's colour cannot share points. */
const vertexCount = ({ xyz, field, primitives }: Piece): number =>
  field?.onCells ? primitives.connectivity.length : xyz.length / 3;

function packVertices(piece: Piece, batch: Batch, first: number, { origin, unit }: Frame): void {
  const { xyz, normals, field, primitives } = piece;
  const count = vertexCount(piece);
  for (let vertex = 0, to = 3 * first; vertex < count; vertex++) {
    const from = 3 * (field?.onCells ? primitives.connectivity[vertex] : vertex);
    for (let axis = 0; axis < 3; axis++, to++) {
      const coordinate = (xyz[from + axis] - origin[axis]) / unit;
      batch.xyz[to] = Number.isFinite(coordinate) ? coordinate : Number.NaN;
      if (normals && batch.normals) batch.normals[to] = normals[from + axis];
    }
  }
}

function packColors(piece: Piece, { mapPlaces, part }: Batch, first: number, scale?: Scale): void {
  const { field, primitives } = piece;
  if (!field || !mapPlaces || !scale) return;
  const [count, corners] = [vertexCount(piece), CORNERS[part]];
  // Zero lies infinitely far down a logarithmic scale, which would leave no other colour in its cells.
  const lowest = scale.isLog ? -1 : -FAR_OFF;
  for (let vertex = 0, to = 2 * first; vertex < count; vertex++) {
    const place = scale.position(
      field.values[field.onCells ? primitives.sources[(vertex / corners) | 0] : vertex],
    );
    mapPlaces[to++] = Math.min(FAR_OFF, Math.max(lowest, (place || 0) + OFF_THE_BORDER));
    mapPlaces[to++] = Number.isNaN(place) ? FAR_OFF : 0.5;
  }
}

function packCells(
  { field, primitives }: Piece,
  { cells, part }: Batch,
  first: number,
  start: number,
): number {
  const { connectivity } = primitives;
  const corners = CORNERS[part];
  let to = start;
  for (let at = 0; at < connectivity.length; at++) {
    if (at % corners === 0) cells[to++] = corners;
    cells[to++] = first + (field?.onCells ? at : connectivity[at]);
  }
  return to;
}

/** vtk.js tells the two sides of a triangle by its winding, and would leave one dark that is wound against its normals. */
function windWithNormals(xyz: Float32Array, normals: Float32Array, cells: Uint32Array): void {
  const corners = new Int32Array(cells.buffer);
  const face = new Float64Array(3);
  for (let at = 1; at < corners.length; at += 4) {
    areaVector(xyz, corners, at, 3, face);
    let agreement = 0;
    for (let corner = at; corner < at + 3; corner++)
      for (let axis = 0; axis < 3; axis++) agreement += face[axis] * normals[3 * corners[corner] + axis];
    if (!(agreement < 0)) continue;
    const first = corners[at];
    corners[at] = corners[at + 1];
    corners[at + 1] = first;
  }
}

function pack(part: Part, pieces: readonly Piece[], frame: Frame, scale?: Scale): Batch {
  const vertices = pieces.reduce((sum, piece) => sum + vertexCount(piece), 0);
  const count = pieces.reduce((sum, { primitives }) => sum + primitives.sources.length, 0);
  const batch = {
    part,
    xyz: new Float32Array(3 * vertices),
    normals: pieces[0].normals && new Float32Array(3 * vertices),
    mapPlaces: pieces[0].field && new Float32Array(2 * vertices),
    cells: new Uint32Array((1 + CORNERS[part]) * count),
  };
  let [first, start] = [0, 0];
  for (const piece of pieces) {
    packVertices(piece, batch, first, frame);
    packColors(piece, batch, first, scale);
    start = packCells(piece, batch, first, start);
    first += vertexCount(piece);
  }
  if (batch.normals) windWithNormals(batch.xyz, batch.normals, batch.cells);
  return batch;
}

/** Blocks share a batch unless only some of them have normals, or the array that gives the colours. */
export function batchesOf(meshes: readonly Mesh[], frame: Frame, scale?: Scale): Batch[] {
  return (Object.keys(CORNERS) as Part[]).flatMap((part) => {
    const groups: Piece[][] = [[], [], [], []];
    for (const mesh of meshes) {
      const normals = part === "triangles" ? mesh.normals : undefined;
      const field = part === "edges" || !scale ? undefined : mesh.field;
      if (mesh[part].sources.length > 0)
        groups[(normals ? 1 : 0) + (field ? 2 : 0)].push({
          xyz: mesh.xyz,
          normals,
          field,
          primitives: mesh[part],
        });
    }
    return groups.filter(({ length }) => length > 0).map((pieces) => pack(part, pieces, frame, scale));
  });
}
