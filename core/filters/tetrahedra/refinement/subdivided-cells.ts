// Where halving starts in a grid with high-order cells: on the lattice that subdividing lays into each of them.
import type { UnstructuredGrid } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { emptyBasis } from "../../../kernels/bases/basis.ts";
import type { Shape } from "../../../kernels/bases/shapes.ts";
import { CellCursor } from "../../../kernels/cells/cell-cursor.ts";
import type { Faces } from "../../../kernels/cells/cell-shapes.ts";
import { type Pattern, parametricIn, straightNode } from "../../../kernels/cells/patch-patterns.ts";
import type { Patch } from "../../../kernels/cells/patch-points.ts";
import { divideWholly, type Subdivided, subdivide } from "../../../kernels/cells/subdivide.ts";
import type { Parent, Reference } from "./parent-cell.ts";

interface Laid extends Patch {
  readonly shape: Shape;
  /** The point at each place of the lattice. */
  readonly points: Int32Array;
}

/** Each input cell in turn, as the simplices in it see it. */
export class SubdividedCells implements Parent {
  readonly linear: Subdivided;
  readonly cursor: CellCursor;
  /** The cell's own points, and then those of its lattice. */
  readonly points: number[] = [];
  curved?: Reference;
  #cell = -1;
  /** For each cell with shape functions its lattice, and for any other its first part in `linear`. */
  readonly #laid: (Laid | number)[] = [];
  readonly #references = new Map<Pattern, Reference>();
  #basis = emptyBasis(0);

  constructor(grid: UnstructuredGrid, memory: Memory, divisions?: number) {
    this.cursor = new CellCursor(grid);
    this.linear = subdivide(grid, memory, divisions, (subdivider, cells, faces, source) => {
      const [patch, { shape }] = [subdivider.body(), subdivider];
      if (patch && shape) {
        const points = subdivider.addPatch(patch, cells, source).slice(0, patch.pattern.places.length);
        this.#laid.push({ ...patch, shape, points });
        return;
      }
      this.#laid.push(cells.length);
      divideWholly(subdivider, cells, faces, source);
    });
  }

  moveTo(cell: number): void {
    if (cell === this.#cell) return;
    const laid = this.#laid[cell];
    const { ids, start, size } = this.cursor.moveTo(cell);
    this.#cell = cell;
    this.curved = undefined;
    if (typeof laid === "number") return;
    const { shape, pattern } = laid;
    this.points.length = 0;
    for (const list of [ids.subarray(start, start + size), laid.points])
      for (const point of list) this.points.push(point);
    const namesTwice = new Set(laid.points).size < laid.points.length;
    if (shape.affine || namesTwice) return;
    this.curved = this.#references.get(pattern) ?? {
      shape,
      places: Float64Array.from(
        [...shape.nodes.map((_, node) => straightNode(shape, node)), ...pattern.straight].flat(),
      ),
      weights: new Map(),
    };
    this.#references.set(pattern, this.curved);
  }

  weightsAt({ shape }: Reference, r: number, s: number, t: number): Float64Array {
    const { weights } = this.#laid[this.#cell] as Laid;
    if (this.#basis.values.length !== shape.size) this.#basis = emptyBasis(shape.size);
    const { values } = this.#basis;
    shape.evaluate(parametricIn(shape, [r, s, t]), this.#basis);
    if (!weights) return values;
    const weighted = values.map((value, node) => value * weights[this.points[node]]);
    const total = weighted.reduce((sum, value) => sum + value);
    return weighted.map((value) => value / total);
  }

  sides(dimension: number): Faces | undefined {
    const laid = this.#laid[this.#cell];
    if (typeof laid === "number") return this.#plainSides(laid, dimension);
    const { pattern, points } = laid;
    const edges = pattern.edges.map(({ from, to, points: inner }) => [
      this.points[from],
      this.points[to],
      ...inner.map((place) => points[place]),
    ]);
    if (dimension === 1) return edges;
    return pattern.faces.map((face) => [
      ...face.edges.flatMap((edge) => edges[edge]),
      ...face.points.map((place) => points[place]),
    ]);
  }

  /** A polygon or a polyhedron is still one cell. Any other has nothing but simplices. */
  #plainSides(part: number, dimension: number): Faces | undefined {
    const { grid, sources } = this.linear;
    if (sources[part + 1] === sources[part]) return undefined;
    const cursor = new CellCursor(grid).moveTo(part);
    const corners = cursor.faces();
    const faces = corners.length > 0 ? corners : [Array.from({ length: cursor.size }, (_, corner) => corner)];
    const sides =
      dimension === 2
        ? faces
        : faces.flatMap((face) => face.map((a, at) => [a, face[(at + 1) % face.length]]));
    return sides.map((side) => side.map((corner) => cursor.point(corner)));
  }
}
