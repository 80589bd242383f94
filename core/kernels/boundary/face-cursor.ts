import { POLYHEDRON } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { CORNER_TYPES, facesOfType } from "./quadratic-faces.ts";

const FACES = Array.from(CORNER_TYPES, (_, type) => facesOfType(type));

/** Reads the faces of an unstructured grid's solids without allocating. */
export class FaceCursor {
  /** After `moveTo`, the face's points, up to `size`. */
  points = new Int32Array(9);
  size = 0;
  readonly #grid: UnstructuredGrid;

  constructor(grid: UnstructuredGrid) {
    this.#grid = grid;
  }

  /** How many faces a cell has: none, unless it is a solid. */
  countIn(cell: number): number {
    const { types, faces } = this.#grid;
    if (types[cell] === POLYHEDRON && faces) return faces.cellOffsets[cell + 1] - faces.cellOffsets[cell];
    return FACES[types[cell]]?.length ?? 0;
  }

  /** Meshers make wedges and pyramids by collapsing a hexahedron's edges, so a linear face's repeats are skipped. */
  moveTo(cell: number, face: number): this {
    const { types, cells, faces } = this.#grid;
    const corners = FACES[types[cell]]?.[face];
    this.size = 0;
    if (corners) {
      const start = cells.offsets[cell];
      if (CORNER_TYPES[types[cell]] !== types[cell]) {
        for (const node of corners) this.points[this.size++] = cells.connectivity[start + node];
        return this;
      }
      for (let at = 0; at < corners.length; at++) this.#add(cells.connectivity[start + corners[at]]);
    } else if (faces) {
      const start = faces.offsets[faces.cellOffsets[cell] + face];
      const end = faces.offsets[faces.cellOffsets[cell] + face + 1];
      if (end - start > this.points.length) this.points = new Int32Array(2 * (end - start));
      for (let at = start; at < end; at++) this.#add(faces.connectivity[at]);
    }
    if (this.size > 1 && this.points[0] === this.points[this.size - 1]) this.size--;
    return this;
  }

  #add(point: number): void {
    if (this.size === 0 || this.points[this.size - 1] !== point) this.points[this.size++] = point;
  }
}
