// Reads the cells of polydata and of unstructured grids.

import { POLYHEDRON } from "../../data/cell-types.ts";
import type { CellArray, PolyhedronFaces, UnstructuredGrid } from "../../data/dataset.ts";
import { NO_CELLS } from "../../data/empty.ts";
import { quote } from "../../diagnostics/problem.ts";
import type { ArrayReader } from "./arrays.ts";
import type { XmlElement } from "./elements.ts";

function findArray(section: XmlElement, name: string): XmlElement | undefined {
  return section.children.find((child) => child.keyword("Name") === name);
}

function needArray(section: XmlElement, name: string): XmlElement {
  const element = findArray(section, name);
  if (element) return element;
  throw section.problem(`<${section.name}> has no array ${quote(name)}.`, "Add it.");
}

export function needSection(piece: XmlElement, name: string): XmlElement {
  const section = piece.child(name);
  if (section) return section;
  throw piece.problem(`This piece has no <${name}>.`, "Add it, or correct the piece's counts.");
}

/** A file gives where each list of indices ends. */
function readLists(arrays: ArrayReader, ends: XmlElement, indices: XmlElement, count?: number): CellArray {
  const offsets = arrays.indices(ends, count, 1);
  const total = offsets[offsets.length - 1];
  if (total < 0) throw ends.problem(`The last offset is ${total}.`);
  return { offsets, connectivity: arrays.indices(indices, total) };
}

export function readCellArray(arrays: ArrayReader, piece: XmlElement, name: string): CellArray {
  const count = piece.count(`NumberOf${name}`, 0);
  if (count === 0) return NO_CELLS;
  const section = needSection(piece, name);
  return readLists(arrays, needArray(section, "offsets"), needArray(section, "connectivity"), count);
}

/** Before VTK 9.4: each polyhedron's count of faces, then each face's size and points. Other cells end at -1. */
function readFaceStream(arrays: ArrayReader, section: XmlElement, cells: number): PolyhedronFaces {
  const element = needArray(section, "faces");
  const ends = arrays.indices(needArray(section, "faceoffsets"), cells);
  const stream = arrays.indices(element);
  const cellOffsets = new Int32Array(cells + 1);
  const offsets = [0];
  // Points move towards the front of the stream, over the counts that have been read.
  let from = 0;
  let to = 0;
  for (let cell = 0; cell < cells; cell++) {
    const end = Math.min(ends[cell], stream.length);
    for (let faces = ends[cell] > from ? stream[from++] : 0; faces > 0; faces--) {
      const size = stream[from++];
      if (!(size >= 0 && from + size <= end))
        throw element.problem(`The faces of cell ${cell} overrun their offset.`);
      for (let point = 0; point < size; point++) stream[to++] = stream[from++];
      offsets.push(to);
    }
    from = Math.max(from, end);
    cellOffsets[cell + 1] = offsets.length - 1;
  }
  return { cellOffsets, offsets: Int32Array.from(offsets), connectivity: stream.subarray(0, to) };
}

/** Since VTK 9.4: a list of faces, which polyhedra refer to and may share. */
function readSharedFaces(arrays: ArrayReader, section: XmlElement, cells: number): PolyhedronFaces {
  const element = needArray(section, "polyhedron_to_faces");
  const faces = readLists(
    arrays,
    needArray(section, "face_offsets"),
    needArray(section, "face_connectivity"),
  );
  const uses = readLists(arrays, needArray(section, "polyhedron_offsets"), element, cells);
  const offsets = new Int32Array(uses.connectivity.length + 1);
  for (let use = 0; use < uses.connectivity.length; use++) {
    const face = uses.connectivity[use];
    const [start, end] = [faces.offsets[face], faces.offsets[face + 1]];
    offsets[use + 1] = offsets[use] + end - start;
    // A face lies between two cells at most, but it takes more than that to be refused.
    const fits = start >= 0 && start <= end && end <= faces.connectivity.length;
    if (!fits || offsets[use + 1] > 16 * faces.connectivity.length) {
      throw element.problem(`A polyhedron refers to face ${face}, which is missing or damaged.`);
    }
  }
  const connectivity = new Int32Array(offsets[offsets.length - 1]);
  for (let use = 0, to = 0; use < uses.connectivity.length; use++) {
    let from = faces.offsets[uses.connectivity[use]];
    while (to < offsets[use + 1]) connectivity[to++] = faces.connectivity[from++];
  }
  return { cellOffsets: uses.offsets, offsets, connectivity };
}

function readTypes(arrays: ArrayReader, element: XmlElement, count: number): Uint8Array {
  if (element.keyword("type") === "UInt8") return arrays.array(element, count).buffers[0] as Uint8Array;
  const numbers = arrays.indices(element, count);
  const types = new Uint8Array(numbers);
  const cell = numbers.findIndex((type, at) => type !== types[at]);
  if (cell < 0) return types;
  throw element.problem(`Cell ${cell} has the type ${numbers[cell]}.`);
}

export function readTypedCells(
  arrays: ArrayReader,
  piece: XmlElement,
): Pick<UnstructuredGrid, "cells" | "types" | "faces"> {
  const cells = readCellArray(arrays, piece, "Cells");
  const count = cells.offsets.length - 1;
  if (count === 0) return { cells, types: new Uint8Array(0) };
  const section = needSection(piece, "Cells");
  const types = readTypes(arrays, needArray(section, "types"), count);
  if (!types.includes(POLYHEDRON)) return { cells, types };
  const read = findArray(section, "polyhedron_to_faces") ? readSharedFaces : readFaceStream;
  return { cells, types, faces: read(arrays, section, count) };
}
