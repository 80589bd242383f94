import type { Floats } from "../../../data/array.ts";
import { CELL_SIZES, PYRAMID, TRIANGLE_STRIP } from "../../../data/cell-types.ts";
import type { Dataset } from "../../../data/dataset.ts";
import type { Memory } from "../../../data/memory.ts";
import { pointsOf } from "../../../data/points.ts";
import { emptyBasis } from "../../../kernels/bases/basis.ts";
import { type Shape, shapeOf } from "../../../kernels/bases/shapes.ts";
import { CORNER_TYPES } from "../../../kernels/boundary/quadratic-faces.ts";
import { CellCursor } from "../../../kernels/cells/cell-cursor.ts";
import { type Faces, SOLID_FACES } from "../../../kernels/cells/cell-shapes.ts";
import { IRREGULAR } from "../../../kernels/cells/form.kernel.ts";
import { formAt } from "../../../kernels/cells/form.ts";
import type { LinearCells } from "../../../kernels/cells/linear-cells.ts";
import { type Subdivision, subdivisionOf } from "../../../kernels/cells/quadratic-cells.ts";
import { facesOf } from "../../../kernels/cut/cases.ts";

/** Places come from halving, so each coordinate is a whole number of these steps. */
const STEPS = 2 ** 16;
const MOST_REMEMBERED = 4096;

/** What all cells of a type with shape functions have in common. */
export interface Reference {
  readonly shape: Shape;
  readonly subdivision?: Subdivision;
  /** Where each node lies in a straight cell, three numbers for each. */
  readonly places: Float64Array;
  /** The nodes' weights at places that have been met, as every cell of a type meets the same ones. */
  readonly weights: Map<number, Float64Array>;
}

function referenceOf(type: number): Reference | null {
  const shape = shapeOf(type);
  if (!shape) return null;
  const subdivision = subdivisionOf(type);
  // A pyramid's shape has its apex a little below the top.
  const corners = shape.nodes.map((node) => node.map((value) => Math.round(2 * value) / 2));
  const mean = (around: readonly number[]): number[] =>
    [0, 1, 2].map((axis) => around.reduce((sum, corner) => sum + corners[corner][axis], 0) / around.length);
  const places = Float64Array.from((subdivision?.nodes.map(mean) ?? corners).flat());
  return { shape, subdivision, places, weights: new Map() };
}

/** What halving asks of the cell that it works in. */
export type Parent = Pick<ParentCell, keyof ParentCell>;

/** An input cell, as the simplices in it see it. Move through the cells in rising order. */
export class ParentCell {
  readonly cursor: CellCursor;
  /** The point of each node, with the centres that `linearCells` added. */
  readonly points: number[] = [];
  /** Absent where values are linear on each simplex, and in a cell that is concave or names a point twice. */
  curved?: Reference;
  #reference: Reference | null = null;
  readonly #references: (Reference | null)[] = [];
  readonly #parts: CellCursor;
  readonly #sources?: Int32Array;
  readonly #xyz?: Floats;
  #part = 0;
  readonly #at = new Float64Array(3);
  readonly #basis = emptyBasis(Math.max(...CELL_SIZES));

  constructor(data: Dataset, { grid, sources }: LinearCells, memory: Memory) {
    this.#xyz = "points" in data ? pointsOf(data, memory) : undefined;
    this.cursor = new CellCursor(data);
    this.#parts = new CellCursor(grid);
    this.#sources = sources;
  }

  moveTo(cell: number): void {
    const { cursor, points } = this;
    const { type, size } = cursor.moveTo(cell);
    if (this.#references[type] === undefined) this.#references[type] = referenceOf(type);
    const reference = this.#references[type];
    this.#reference = reference;
    points.length = reference?.subdivision?.nodes.length ?? size;
    for (let node = 0; node < size; node++) points[node] = cursor.point(node);
    if (reference?.subdivision && points.length > size) this.#findCentres(cell, reference.subdivision);
    const isCurved =
      reference && !reference.shape.affine && points.every((point, node) => points.indexOf(point) === node);
    this.curved = isCurved && !(this.#xyz && formAt(cursor, this.#xyz) === IRREGULAR) ? reference : undefined;
  }

  #findCentres(cell: number, { cells }: Subdivision): void {
    while (this.#sources && this.#sources[this.#part] < cell) this.#part++;
    for (const { nodes } of cells) {
      this.#parts.moveTo(this.#part++);
      for (let at = 0; at < nodes.length; at++) this.points[nodes[at]] = this.#parts.point(at);
    }
  }

  /** The weights of the cell's own points at a place in the straight cell. */
  weightsAt({ shape, weights }: Reference, r: number, s: number, t: number): Float64Array {
    const place = STEPS * (r + 2 * STEPS * (s + 2 * STEPS * t));
    const known = weights.get(place);
    if (known) return known;
    // A pyramid's functions are those of a cube whose top is drawn together.
    const shrunk = CORNER_TYPES[this.cursor.type] === PYRAMID ? t : 0;
    this.#at[0] = (r - shrunk / 2) / (1 - shrunk);
    this.#at[1] = (s - shrunk / 2) / (1 - shrunk);
    this.#at[2] = t;
    shape.evaluate(this.#at, this.#basis);
    if (weights.size < MOST_REMEMBERED) weights.set(place, this.#basis.values.slice());
    return this.#basis.values;
  }

  /** The points of each face, or with a dimension of 1 of each edge. Nothing for a strip, which is all edges. */
  sides(dimension: number): Faces | undefined {
    const { cursor, points } = this;
    if (cursor.type === TRIANGLE_STRIP) return undefined;
    const nodes = this.#reference?.subdivision?.nodes;
    const ring = (): number[] => Array.from({ length: CELL_SIZES[CORNER_TYPES[cursor.type]] }, (_, at) => at);
    const faces = nodes ? (SOLID_FACES[CORNER_TYPES[cursor.type]] ?? [ring()]) : facesOf(cursor);
    const edgesAround = (face: readonly number[]): number[][] =>
      face.map((corner, at) => [corner, face[(at + 1) % face.length]]);
    return (dimension === 2 ? faces : faces.flatMap(edgesAround)).map((side) =>
      nodes
        ? points.filter((_, node) => nodes[node].every((corner) => side.includes(corner)))
        : side.map((corner) => points[corner]),
    );
  }
}
