// Lays out a dataset or a table as the elements of a file.

import { type DataArray, dataArray } from "../../data/array.ts";
import { cellCount, lengthOf, pointCount } from "../../data/counts.ts";
import {
  type CellArray,
  type Image,
  isStructured,
  type Leaf,
  POLY_PARTS,
  type PolyhedronFaces,
} from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { HIGHER_ORDER_HEXAHEDRA, roleAttribute, UNNAMED, XML_TYPES, xmlName } from "../xml-names.ts";
import type { XmlAttributes } from "./markup.ts";

type Section = readonly [name: string, attributes: XmlAttributes, arrays: readonly DataArray[]];
type Piece = readonly [name: "Piece", attributes: XmlAttributes, sections: readonly Section[]];
type Grid = readonly [type: string, attributes: XmlAttributes, content: readonly [fieldData: Section, Piece]];

function attributeSection(name: string, arrays: readonly DataArray[]): Section {
  const active = arrays.flatMap((array) =>
    array.roles.map((role) => [roleAttribute(role, array), array.name || UNNAMED]),
  );
  return [name, Object.fromEntries(active), arrays];
}

function cellSection(name: string, { connectivity, offsets }: CellArray, ...more: DataArray[]): Section {
  const ends = offsets.subarray(1);
  return [name, {}, [dataArray("connectivity", connectivity), dataArray("offsets", ends), ...more]];
}

/** The layout that every VTK reads: each polyhedron's count of faces, then each face's size and points. */
function faceStream({ cellOffsets, offsets, connectivity }: PolyhedronFaces, memory: Memory): DataArray[] {
  const ends = memory.empty(Int32Array, cellOffsets.length - 1);
  const stream = memory.empty(Int32Array, ends.length + offsets.length + connectivity.length);
  let length = 0;
  for (let cell = 0; cell < ends.length; cell++) {
    const faces = cellOffsets[cell + 1] - cellOffsets[cell];
    if (faces > 0) stream[length++] = faces;
    for (let face = cellOffsets[cell]; face < cellOffsets[cell + 1]; face++) {
      stream[length++] = offsets[face + 1] - offsets[face];
      for (let at = offsets[face]; at < offsets[face + 1]; at++) stream[length++] = connectivity[at];
    }
    ends[cell] = faces > 0 ? length : -1;
  }
  return length > 0 ? [dataArray("faces", stream.subarray(0, length)), dataArray("faceoffsets", ends)] : [];
}

function pieceOf(leaf: Leaf, memory: Memory): Piece {
  if (leaf.kind === "table") {
    onlyFor("table");
    const size = { NumberOfCols: leaf.rowData.length, NumberOfRows: leaf.rowData[0]?.tuples ?? 0 };
    return ["Piece", size, [attributeSection("RowData", leaf.rowData)]];
  }
  const sections = [
    attributeSection("PointData", leaf.pointData),
    attributeSection("CellData", leaf.cellData),
  ];
  if ("points" in leaf) sections.push(["Points", {}, [leaf.points]]);
  if (isStructured(leaf)) {
    onlyFor("structured");
    if (leaf.kind === "rectilinear") sections.push(["Coordinates", {}, leaf.coordinates]);
    return ["Piece", { Extent: leaf.extent }, sections];
  }

  const counts: Record<string, number> = { NumberOfPoints: pointCount(leaf) };
  if (leaf.kind === "unstructured") {
    onlyFor("unstructured");
    const faces = leaf.faces ? faceStream(leaf.faces, memory) : [];
    counts.NumberOfCells = cellCount(leaf);
    sections.push(cellSection("Cells", leaf.cells, dataArray("types", leaf.types), ...faces));
  } else {
    for (const part of POLY_PARTS) {
      counts[`NumberOf${xmlName(part)}`] = lengthOf(leaf[part]);
      sections.push(cellSection(xmlName(part), leaf[part]));
    }
  }
  return ["Piece", counts, sections];
}

/** Other readers than VTK's refuse the later version, so only the cells that need it get it. */
function versionFor(types: Uint8Array): string | undefined {
  onlyFor("unstructured");
  return HIGHER_ORDER_HEXAHEDRA.some((cell) => types.includes(cell)) ? "2.2" : undefined;
}

export function leafFile(leaf: Leaf, memory: Memory): readonly [extension: string, [Grid], version?: string] {
  const [type, extension] = XML_TYPES[leaf.kind];
  const { extent, origin, spacing, direction } = leaf as Partial<Image>;
  const attributes = { WholeExtent: extent, Origin: origin, Spacing: spacing, Direction: direction };
  const grid: Grid = [type, attributes, [["FieldData", {}, leaf.fieldData], pieceOf(leaf, memory)]];
  return [extension, [grid], "types" in leaf ? versionFor(leaf.types) : undefined];
}
