import {
  EMPTY_CELL,
  HEXAHEDRON,
  LINE,
  PIXEL,
  POLY_LINE,
  POLY_VERTEX,
  POLYGON,
  QUAD,
  TRIANGLE,
  TRIANGLE_STRIP,
  VERTEX,
  VOXEL,
} from "../../data/cell-types.ts";
import { cellCount, cellDimensions, lengthOf, pointDimensions } from "../../data/counts.ts";
import {
  type CellArray,
  type Dataset,
  isStructured,
  POLY_PARTS,
  type StructuredGrid,
} from "../../data/dataset.ts";
import { EMPTY_UNSTRUCTURED } from "../../data/empty.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { type Faces, SOLID_FACES, swapAligned } from "./cell-shapes.ts";

/** The one type of a structured grid's cells, and how far each corner's point id lies from the first one's. */
export function structuredCell(grid: StructuredGrid): { type: number; corners: Int32Array } {
  const [nx, ny, nz] = pointDimensions(grid.extent);
  let corners = [0];
  for (const [points, stride] of [
    [nx, 1],
    [ny, nx],
    [nz, nx * ny],
  ]) {
    if (points > 1) corners = [...corners, ...corners.map((corner) => corner + stride)];
  }
  const dimension = Math.log2(corners.length);
  if (grid.kind !== "curvilinear")
    return { type: [VERTEX, LINE, PIXEL, VOXEL][dimension], corners: Int32Array.from(corners) };
  const type = [VERTEX, LINE, QUAD, HEXAHEDRON][dimension];
  return { type, corners: Int32Array.from(corners, (_, corner) => corners[swapAligned(corner)]) };
}

/** The type of a polydata cell, from its part (0 for verts to 3 for strips) and its number of points. */
function polyCellType(part: number, size: number): number {
  if (size === 0) return EMPTY_CELL;
  if (part === 0) return size === 1 ? VERTEX : POLY_VERTEX;
  if (part === 1) return size === 2 ? LINE : POLY_LINE;
  if (part === 3) return TRIANGLE_STRIP;
  if (size === 3) return TRIANGLE;
  return size === 4 ? QUAD : POLYGON;
}

/**
 * Reads the cells of any dataset, in any order, without allocating. After `moveTo`, the cell's points are
 * `ids[start]` to `ids[start + size - 1]`. `ids` may be the dataset's own connectivity: never write to it.
 */
export class CellCursor {
  /** See `IntList.specimen`. */
  static readonly specimen: CellCursor = new CellCursor(EMPTY_UNSTRUCTURED);

  readonly count: number;
  type = EMPTY_CELL;
  ids: Int32Array;
  start = 0;
  size = 0;

  readonly #data: Dataset;
  #cell = 0;
  readonly #parts: CellArray[] = [];
  readonly #types?: Uint8Array;
  readonly #corners?: Int32Array;
  readonly #cellsX: number = 1;
  readonly #cellsY: number = 1;
  readonly #pointsX: number = 1;
  readonly #pointsY: number = 1;

  constructor(data: Dataset) {
    this.#data = data;
    this.count = cellCount(data);
    this.ids = new Int32Array(8);
    if (isStructured(data)) {
      const { type, corners } = structuredCell(data);
      this.type = type;
      this.size = corners.length;
      this.#corners = corners;
      [this.#cellsX, this.#cellsY] = cellDimensions(data.extent);
      [this.#pointsX, this.#pointsY] = pointDimensions(data.extent);
    } else if (data.kind === "unstructured") {
      this.#parts = [data.cells];
      this.#types = data.types;
    } else {
      this.#parts = POLY_PARTS.map((part) => data[part]);
    }
  }

  moveTo(cell: number): this {
    this.#cell = cell;
    const corners = this.#corners;
    if (corners) {
      const row = (cell / this.#cellsX) | 0;
      const layer = (row / this.#cellsY) | 0;
      const first =
        cell - row * this.#cellsX + this.#pointsX * (row + layer * (this.#pointsY - this.#cellsY));
      for (let corner = 0; corner < corners.length; corner++) this.ids[corner] = first + corners[corner];
      return this;
    }
    onlyFor("mesh");
    let part = 0;
    let index = cell;
    while (index >= lengthOf(this.#parts[part])) {
      index -= lengthOf(this.#parts[part]);
      part++;
    }
    const { offsets, connectivity } = this.#parts[part];
    this.ids = connectivity;
    this.start = offsets[index];
    this.size = offsets[index + 1] - this.start;
    this.type = this.#types ? this.#types[cell] : polyCellType(part, this.size);
    return this;
  }

  /** The point id of one of the cell's corners. */
  point(corner: number): number {
    return this.ids[this.start + corner];
  }

  /** The faces of a linear solid, as corners. A polyhedron's are made anew on each call, and keep their winding. */
  faces(): Faces {
    const fixed = SOLID_FACES[this.type];
    if (fixed) return fixed;
    if (this.#data.kind !== "unstructured" || !this.#data.faces) return [];
    onlyFor("unstructured");
    const { cellOffsets, offsets, connectivity } = this.#data.faces;
    const faces: number[][] = [];
    for (let face = cellOffsets[this.#cell]; face < cellOffsets[this.#cell + 1]; face++) {
      const corners: number[] = [];
      for (let at = offsets[face]; at < offsets[face + 1]; at++) {
        corners.push(this.ids.indexOf(connectivity[at], this.start) - this.start);
      }
      faces.push(corners);
    }
    return faces;
  }
}
