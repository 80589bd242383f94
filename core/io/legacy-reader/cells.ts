// Reads lists of cells, in the layout of version 5 and in the one before it.
import { POLYHEDRON } from "../../data/cell-types.ts";
import { lengthOf } from "../../data/counts.ts";
import type { CellArray, UnstructuredGrid } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import type { LegacyStream } from "./stream.ts";
import { readIndices, readNumbers } from "./values.ts";

/** Before version 5, each cell's points follow their count. They are moved forward over the counts. */
function readCountedCells(stream: LegacyStream, keyword: string, cells: number, size: number): CellArray {
  const start = stream.position;
  const mismatch = () =>
    stream.source.problem(
      `${keyword} announces ${cells} cells in ${size} numbers, but its cells do not add up to that.`,
      start,
      "The second count is the number of all point indices, plus one for each cell.",
    );
  if (cells > size) throw mismatch();
  const numbers = readNumbers(stream, "Int32", size, keyword) as Int32Array;
  const offsets = new Int32Array(cells + 1);
  let from = 0;
  let to = 0;
  for (let cell = 0; cell < cells; cell++) {
    const points = numbers[from++];
    if (!(points >= 0 && from + points <= size)) throw mismatch();
    for (const end = from + points; from < end; ) numbers[to++] = numbers[from++];
    offsets[cell + 1] = to;
  }
  if (from < size) throw mismatch();
  return { offsets, connectivity: numbers.subarray(0, to) };
}

/** What follows CELLS, POLYGONS and their kin. The layout is told by its keywords, whatever the version says. */
export function readCells(stream: LegacyStream, keyword: string): CellArray {
  const count = stream.count(`the number of ${keyword}`);
  const size = stream.count(`the size of ${keyword}`);
  if (!stream.accept("OFFSETS")) return readCountedCells(stream, keyword, count, size);
  const offsets = readIndices(stream, count, "OFFSETS");
  stream.expect("CONNECTIVITY");
  const connectivity = readIndices(stream, size, "CONNECTIVITY");
  return { offsets: count > 0 ? offsets : NO_CELLS.offsets, connectivity };
}

export function readCellTypes(stream: LegacyStream): Uint8Array {
  const numbers = readNumbers(stream, "Int32", stream.count("the number of CELL_TYPES"), "CELL_TYPES");
  const types = new Uint8Array(numbers as Int32Array);
  for (let cell = 0; cell < types.length; cell++) {
    if (types[cell] !== numbers[cell]) throw stream.problem(`Cell ${cell} has the type ${numbers[cell]}.`);
  }
  return types;
}

/** In place of its points, a polyhedron lists its count of faces, and then each face's size and points. */
export function separateFaces(
  stream: LegacyStream,
  listed: CellArray,
  types: Uint8Array,
): Pick<UnstructuredGrid, "cells" | "faces"> {
  if (!types.includes(POLYHEDRON)) return { cells: listed };
  const numbers = listed.connectivity;
  const offsets = new Int32Array(lengthOf(listed) + 1);
  const cellOffsets = new Int32Array(offsets.length);
  const points = new Int32Array(numbers.length);
  const faceOffsets = [0];
  const facePoints = new Int32Array(numbers.length);

  for (let cell = 0; cell < types.length; cell++) {
    const [start, end] = [listed.offsets[cell], listed.offsets[cell + 1]];
    const damaged = () => stream.source.problem(`The numbers of cell ${cell} do not fit its size.`);
    if (!(start >= 0 && start <= end && end <= numbers.length)) throw damaged();
    let own: ArrayLike<number> = numbers.subarray(start, end);
    if (types[cell] === POLYHEDRON) {
      const first = faceOffsets[faceOffsets.length - 1];
      let [from, to] = [start + 1, first];
      for (let faces = numbers[start]; faces > 0; faces--) {
        const size = numbers[from++];
        if (!(size >= 0 && from + size <= end)) throw damaged();
        for (let point = 0; point < size; point++) facePoints[to++] = numbers[from++];
        faceOffsets.push(to);
      }
      if (from !== end) throw damaged();
      own = [...new Set(facePoints.subarray(first, to))];
    }
    points.set(own, offsets[cell]);
    offsets[cell + 1] = offsets[cell] + own.length;
    cellOffsets[cell + 1] = faceOffsets.length - 1;
  }
  return {
    cells: { offsets, connectivity: points.slice(0, offsets.at(-1)) },
    faces: {
      cellOffsets,
      offsets: Int32Array.from(faceOffsets),
      connectivity: facePoints.slice(0, faceOffsets.at(-1)),
    },
  };
}
