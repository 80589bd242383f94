// Chooses cells by what their points are like. Each point has a few bits, and each cell gets the union of its points'.
import { cellCount, cellDimensions, lengthOf, pointDimensions } from "../../data/counts.ts";
import {
  type CellArray,
  type Dataset,
  isStructured,
  POLY_PARTS,
  type StructuredGrid,
} from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";

function uniteListed({ offsets, connectivity }: CellArray, bits: Uint8Array, unions: Uint8Array): void {
  for (let cell = 0, at = 0; cell + 1 < offsets.length; cell++) {
    let union = 0;
    const end = offsets[cell + 1];
    for (; at + 4 <= end; at += 4) {
      union |= bits[connectivity[at]] | bits[connectivity[at + 1]];
      union |= bits[connectivity[at + 2]] | bits[connectivity[at + 3]];
    }
    for (; at < end; at++) union |= bits[connectivity[at]];
    unions[cell] = union;
  }
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Gives each byte the bits of the one `stride` after it too, four at a time. */
function smear(bits: Uint8Array, stride: number): void {
  const view = viewOf(bits);
  const end = bits.length - stride;
  let at = 0;
  for (; at + 4 <= end; at += 4) {
    view.setInt32(at, view.getInt32(at, true) | view.getInt32(at + stride, true), true);
  }
  for (; at < end; at++) bits[at] |= bits[at + stride];
}

/** After a smear along each axis, a cell's first point has the bits of all its points. */
function uniteStructured({ extent }: StructuredGrid, bits: Uint8Array, unions: Uint8Array): void {
  const [nx, ny, nz] = pointDimensions(extent);
  const [cellsX, cellsY, cellsZ] = cellDimensions(extent);
  if (nx > 1) smear(bits, 1);
  if (ny > 1) smear(bits, nx);
  if (nz > 1) smear(bits, nx * ny);
  for (let k = 0; k < cellsZ; k++) {
    for (let j = 0; j < cellsY; j++) {
      const first = nx * (j + ny * k);
      unions.set(bits.subarray(first, first + cellsX), cellsX * (j + cellsY * k));
    }
  }
}

/** For each cell, the union of its points' bits. `bits` may be overwritten. */
export function unitePointBits(data: Dataset, bits: Uint8Array, memory: Memory): Uint8Array {
  const unions = memory.empty(Uint8Array, cellCount(data));
  if (isStructured(data)) {
    uniteStructured(data, bits, unions);
  } else {
    let first = 0;
    for (const cells of data.kind === "polydata" ? POLY_PARTS.map((part) => data[part]) : [data.cells]) {
      uniteListed(cells, bits, unions.subarray(first));
      first += lengthOf(cells);
    }
  }
  return unions;
}

/**
 * One for each cell whose union of bits `accepts` takes, and zero for the others. A cell without points is never
 * taken. Each point must have at least one of the lowest four bits. `bits` is overwritten.
 */
export function cellsByPointBits(
  data: Dataset,
  bits: Uint8Array,
  accepts: (union: number) => boolean,
  memory: Memory,
): Uint8Array {
  return acceptBits(unitePointBits(data, bits, memory), accepts);
}

function lookUp(bits: Uint8Array, table: number): void {
  for (let at = 0; at < bits.length; at++) bits[at] = (table >> bits[at]) & 1;
}

/** Turns bits into a mask, in place: one where there are any and `accepts` takes them. */
export function acceptBits(bits: Uint8Array, accepts: (bits: number) => boolean): Uint8Array {
  let table = 0;
  for (let value = 1; value < 16; value++) if (accepts(value)) table |= 1 << value;
  lookUp(bits, table);
  return bits;
}
