// Chooses cells by what their points are like. Each point has a few bits, and each cell gets the union of its points'.
import { cellCount, cellDimensions, pointDimensions } from "../../data/counts.ts";
import { type Dataset, isStructured, POLY_PARTS, type StructuredGrid } from "../../data/dataset.ts";
import { heap, type Memory, viewOf } from "../../data/memory.ts";
import { inChunks } from "../chunks/in-chunks.ts";
import { listJob, refuseFault } from "./cell-job.ts";
import { CHUNK_BYTES, CHUNK_LISTED, lookUp, uniteListed, uniteStructured } from "./point-bits.kernel.ts";

function uniteInGrid({ extent }: StructuredGrid, bits: Uint8Array, unions: Uint8Array, memory: Memory): void {
  const [nx, ny, nz] = pointDimensions(extent);
  const [cellsX] = cellDimensions(extent);
  const chunkRows = Math.ceil(CHUNK_BYTES / cellsX);
  const job = { bits: viewOf(bits), nx, ny, nz, chunkRows, unions: viewOf(unions) };
  inChunks({ uniteStructured }, job, Math.ceil(unions.length / cellsX / chunkRows), memory);
}

/** For each cell, the union of its points' bits. */
export function unitePointBits(data: Dataset, bits: Uint8Array, memory: Memory): Uint8Array {
  const unions = memory.empty(Uint8Array, cellCount(data), true);
  if (isStructured(data)) {
    if (unions.length > 0) uniteInGrid(data, bits, unions, memory);
    return unions;
  }
  let first = 0;
  for (const list of data.kind === "polydata" ? POLY_PARTS.map((part) => data[part]) : [data.cells]) {
    const job = { ...listJob(list, bits.length, memory), bits, unions: unions.subarray(first) };
    inChunks({ uniteListed }, job, Math.ceil(job.cells / CHUNK_LISTED), memory);
    refuseFault(job, data);
    first += job.cells;
  }
  return unions;
}

/**
 * One for each cell whose union of bits `accepts` takes, and zero for the others. A cell without points is never
 * taken. Each point must have at least one of the lowest four bits.
 */
export function cellsByPointBits(
  data: Dataset,
  bits: Uint8Array,
  accepts: (union: number) => boolean,
  memory: Memory,
): Uint8Array {
  return acceptBits(unitePointBits(data, bits, memory), accepts, memory);
}

/** Turns bits into a mask, in place: one where there are any and `accepts` takes them. */
export function acceptBits(
  bits: Uint8Array,
  accepts: (bits: number) => boolean,
  memory: Memory = heap,
): Uint8Array {
  let table = 0;
  for (let value = 1; value < 16; value++) if (accepts(value)) table |= 1 << value;
  inChunks({ lookUp }, { bits, length: bits.length, table }, Math.ceil(bits.length / CHUNK_BYTES), memory);
  return bits;
}
