// Reads one `Piece` element as a dataset or a table.
import { type DataArray, dataArray, ROLES, type Role } from "../../data/array.ts";
import { cellCount, pointCount, pointDimensions } from "../../data/counts.ts";
import type { Dataset, Extent, Image, Leaf, RectilinearGrid, Vector3 } from "../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../data/empty.ts";
import { IDENTITY } from "../../data/points.ts";
import { roleAttribute, xmlName } from "../xml-names.ts";
import type { ArrayReader } from "./arrays.ts";
import { needSection, readCellArray, readTypedCells } from "./cells.ts";
import type { XmlElement } from "./elements.ts";

const NO_ARRAYS = { pointData: [], cellData: [], fieldData: [] };

const arraysIn = (section?: XmlElement): XmlElement[] => section?.all("DataArray", "Array") ?? [];

export const fieldArraysOf = (parent: XmlElement): XmlElement[] => parent.all("FieldData").flatMap(arraysIn);

export function readFieldData(
  arrays: ArrayReader,
  parent: XmlElement,
  elements = fieldArraysOf(parent),
): DataArray[] {
  return elements.map((element) =>
    arrays.array(element, element.keyword("NumberOfTuples") ? element.count("NumberOfTuples") : undefined),
  );
}

function readAttributes(arrays: ArrayReader, section: XmlElement | undefined, tuples: number): DataArray[] {
  return arraysIn(section).map((element) => {
    const array = arrays.array(element, tuples);
    const name = element.attributes.get("Name") ?? "";
    const hasRole = (role: Role): boolean =>
      [xmlName(role), roleAttribute(role, array)].some((key) => section?.attributes.get(key) === name);
    return { ...array, roles: ROLES.filter(hasRole) };
  });
}

function needArrays(piece: XmlElement, name: string, count: number): XmlElement[] {
  const section = needSection(piece, name);
  const elements = arraysIn(section);
  if (elements.length >= count) return elements;
  throw section.problem(`<${name}> has ${elements.length} arrays.`, `Give it ${count}.`);
}

function readPoints(arrays: ArrayReader, piece: XmlElement, count: number): DataArray {
  if (count === 0 && arraysIn(piece.child("Points")).length === 0) return EMPTY_POLYDATA.points;
  return { ...arrays.array(needArrays(piece, "Points", 1)[0], count, 3), name: "Points" };
}

function readCoordinates(
  arrays: ArrayReader,
  piece: XmlElement,
  extent: Extent,
): RectilinearGrid["coordinates"] {
  const lengths = pointDimensions(extent);
  function axis(at: number): DataArray {
    const element = arraysIn(piece.child("Coordinates"))[at];
    // Writers of flat grids may give the missing axis no value.
    const isOmitted =
      lengths[at] === 1 && (!element || (element.keyword("format") === "ascii" && element.text.length === 0));
    if (isOmitted || lengths.includes(0)) return dataArray("xyz"[at], new Float64Array(Number(isOmitted)));
    return arrays.array(needArrays(piece, "Coordinates", at + 1)[at], lengths[at]);
  }
  return [axis(0), axis(1), axis(2)];
}

function readExtent(grid: XmlElement, piece: XmlElement): Extent {
  const extent = piece.keyword("Extent")
    ? piece.numbers<Extent>("Extent", 6)
    : grid.numbers<Extent>("WholeExtent", 6);
  if (extent.every(Number.isInteger)) return extent;
  throw piece.problem(`Extent is "${extent.join(" ")}".`, "Give whole numbers.");
}

export function readPlacement(grid: XmlElement): Pick<Image, "origin" | "spacing" | "direction"> {
  return {
    origin: grid.numbers<Vector3>("Origin", 3, [0, 0, 0]),
    spacing: grid.numbers<Vector3>("Spacing", 3, [1, 1, 1]),
    direction: grid.numbers("Direction", 9, IDENTITY),
  };
}

function readGeometry(
  arrays: ArrayReader,
  kind: Dataset["kind"],
  grid: XmlElement,
  piece: XmlElement,
): Dataset {
  if (kind === "polydata" || kind === "unstructured") {
    const points = readPoints(arrays, piece, piece.count("NumberOfPoints", piece === grid ? 0 : undefined));
    if (kind === "unstructured") return { kind, points, ...readTypedCells(arrays, piece), ...NO_ARRAYS };
    const [verts, lines, polys, strips] = ["Verts", "Lines", "Polys", "Strips"].map((name) =>
      readCellArray(arrays, piece, name),
    );
    return { kind, points, verts, lines, polys, strips, ...NO_ARRAYS };
  }
  const extent = readExtent(grid, piece);
  if (kind === "rectilinear") {
    return { kind, extent, coordinates: readCoordinates(arrays, piece, extent), ...NO_ARRAYS };
  }
  if (kind === "curvilinear") {
    const [nx, ny, nz] = pointDimensions(extent);
    return { kind, extent, points: readPoints(arrays, piece, nx * ny * nz), ...NO_ARRAYS };
  }
  return { kind, extent, ...readPlacement(grid), ...NO_ARRAYS };
}

export function readPiece(
  arrays: ArrayReader,
  kind: Leaf["kind"],
  grid: XmlElement,
  piece: XmlElement,
): Leaf {
  const fieldData = readFieldData(arrays, piece);
  if (kind === "table") {
    return {
      kind,
      rowData: readAttributes(
        arrays,
        piece.child("RowData"),
        piece.count("NumberOfRows", piece === grid ? 0 : undefined),
      ),
      fieldData,
    };
  }
  const geometry = readGeometry(arrays, kind, grid, piece);
  return {
    ...geometry,
    pointData: readAttributes(arrays, piece.child("PointData"), pointCount(geometry)),
    cellData: readAttributes(arrays, piece.child("CellData"), cellCount(geometry)),
    fieldData,
  };
}
