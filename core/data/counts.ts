import {
  type CellArray,
  type Dataset,
  type Extent,
  isStructured,
  POLY_PARTS,
  type Vector3,
} from "./dataset.ts";

/** A vector with one value for each axis. */
export function perAxis(value: (axis: number) => number): [number, number, number] {
  return [value(0), value(1), value(2)];
}

/** The number of points along each axis. */
export function pointDimensions(extent: Extent): Vector3 {
  return perAxis((axis) => Math.max(0, extent[2 * axis + 1] - extent[2 * axis] + 1));
}

/** The number of cells along each axis. An axis of one point has one layer of flat cells. */
export function cellDimensions(extent: Extent): Vector3 {
  const points = pointDimensions(extent);
  return perAxis((axis) => (points[axis] > 1 ? points[axis] - 1 : points[axis]));
}

/** The least extent that holds all of these, of which there must be one. */
export function extentAround(extents: readonly Extent[]): Extent {
  const widen = (a: Extent, b: Extent): number[] =>
    a.map((index, at) => (at % 2 ? Math.max(index, b[at]) : Math.min(index, b[at])));
  return extents.reduce((a, b) => widen(a, b) as unknown as Extent);
}

const product = ([x, y, z]: Vector3): number => x * y * z;

export function lengthOf(cells: CellArray): number {
  return cells.offsets.length - 1;
}

export function pointCount(data: Dataset): number {
  return isStructured(data) ? product(pointDimensions(data.extent)) : data.points.tuples;
}

export function cellCount(data: Dataset): number {
  if (isStructured(data)) return product(cellDimensions(data.extent));
  if (data.kind === "unstructured") return data.types.length;
  return POLY_PARTS.reduce((count, part) => count + lengthOf(data[part]), 0);
}

/** Pieces that each count from their own corner do not, and are no parts of one grid however their sizes add up. */
export function startApart(extents: readonly Extent[]): boolean {
  return new Set(extents.map(([i, , j, , k]) => `${[i, j, k]}`)).size === extents.length;
}
