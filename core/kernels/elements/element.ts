import { EMPTY_CELL, QUAD, VOXEL } from "../../data/cell-types.ts";
import { type Shape, shapeOf, simplexShape } from "../bases/shapes.ts";
import { LINEAR_DIMENSIONS, unsupportedCell } from "../cells/cell-shapes.ts";
import { dot } from "../math/frame.ts";
import { CellPoints } from "./cell-points.ts";
import { Mapping, ON_BOUNDARY } from "./mapping.ts";
import { Simplices } from "./simplices.ts";

/** The dimension of a cell type; -1 for the empty cell. A type that has no interpolation here is refused. */
export function dimensionOf(type: number): number {
  const dimension = LINEAR_DIMENSIONS[type] < 0 ? shapeOf(type)?.dimension : LINEAR_DIMENSIONS[type];
  if (dimension === undefined && type !== EMPTY_CELL) throw unsupportedCell(type);
  return dimension ?? -1;
}

/**
 * Interpolates, differentiates and integrates in the cells of any dataset. Each answer is a weight for each of the
 * cell's points. Polygons and polyhedra have no shape functions: values are linear on each of their simplices.
 */
export class Element extends CellPoints {
  /** -1 for a cell without points, of which nothing may be asked. */
  dimension = -1;
  shape?: Shape;
  weights = new Float64Array(this.ids.length);
  /** The gradient of each point's weight. */
  gradients = new Float64Array(this.xyz.length);
  readonly mapping = new Mapping();
  readonly #simplices = new Simplices(this);
  readonly #target = new Float64Array(3);
  readonly #local = new Float64Array(12);

  override moveTo(cell: number, part = 0): this {
    super.moveTo(cell, part);
    const { size, xyz, mapping } = this;
    if (this.weights.length < this.ids.length) {
      this.weights = new Float64Array(this.ids.length);
      this.gradients = new Float64Array(xyz.length);
    }
    this.dimension = size === 0 ? -1 : dimensionOf(this.type);
    this.shape = size === 0 ? undefined : shapeOf(this.type);
    if (!this.shape) {
      this.#simplices.split(true);
      return this;
    }
    mapping.shape = this.shape;
    // Measured from the first point, a small cell far from the origin keeps its digits.
    for (let at = 0; at < 3 * size; at += 3) {
      mapping.xyz[at] = xyz[at] - xyz[0];
      mapping.xyz[at + 1] = xyz[at + 1] - xyz[1];
      mapping.xyz[at + 2] = xyz[at + 2] - xyz[2];
    }
    return this;
  }

  /** Moves to a cell, or to the middle one of its parts. */
  moveToMiddle(cell: number): this {
    this.moveTo(cell);
    return this.parts > 1 ? this.moveTo(cell, this.parts >> 1) : this;
  }

  /** Sets `weights` at the parametric centre, or else to those of a plain mean. */
  center(): void {
    const { shape, size, weights } = this;
    for (let node = 0; node < size; node++) weights[node] = shape ? shape.atCenter.values[node] : 1 / size;
  }

  /**
   * Sets `weights` to each point's share of the cell's size, and returns that size. An inverted solid has a negative
   * volume. A quadrilateral counts as two triangles, as in ParaView.
   */
  integrate(): number {
    const { mapping, weights } = this;
    if (this.shape && this.type !== QUAD) {
      const measure = mapping.integrate(weights);
      if (measure >= 0 || this.type !== VOXEL) return measure;
      weights.fill(-measure / 8, 0, 8);
      return -measure;
    }
    if (this.shape) this.#simplices.split();
    for (let node = 0; node < this.size; node++) weights[node] = 0;
    let total = 0;
    for (let at = 0; at < this.#simplices.length; at += this.dimension + 1) {
      this.#mapSimplex(at);
      total += mapping.integrate(this.#local);
      this.#spread(at, this.#local, weights, 1);
    }
    return total;
  }

  /** Sets `gradients` at the centre, or else to their mean over the cell. False if the cell is flat. */
  differentiateAtCenter(): boolean {
    const { shape, mapping, gradients } = this;
    if (shape) return mapping.gradients(shape.atCenter, gradients);
    gradients.fill(0, 0, 3 * this.size);
    let total = 0;
    for (let at = 0; at < this.#simplices.length; at += this.dimension + 1) {
      this.#mapSimplex(at);
      if (!mapping.gradients(mapping.shape.atCenter, this.#local)) continue;
      for (let entry = 0; entry < 12; entry++) this.#local[entry] *= mapping.frame.measure;
      this.#spread(at, this.#local, gradients, 3);
      total += mapping.frame.measure;
    }
    for (let entry = 0; entry < 3 * this.size; entry++) gradients[entry] /= total;
    return total !== 0;
  }

  /** Sets `gradients` at one of the cell's points. Where the cell is pinched, those of its centre stand in. */
  differentiateAtNode(node: number): boolean {
    const { shape, mapping, gradients } = this;
    return (shape && mapping.gradients(shape.atNodes[node], gradients)) || this.differentiateAtCenter();
  }

  /** Sets `gradients` at the place that `locate` found. */
  differentiateAtLocated(): boolean {
    const { mapping } = this;
    return (this.shape && mapping.gradients(mapping.basis, this.gradients)) || this.differentiateAtCenter();
  }

  /** Sets `weights` at a position, or at a place of the cell near to it. `mapping` tells how near. */
  locate(position: Float64Array): void {
    const { mapping, weights, size } = this;
    for (let axis = 0; axis < 3; axis++) this.#target[axis] = position[axis] - this.xyz[axis];
    if (this.shape) {
      mapping.locate(this.#target);
      for (let node = 0; node < size; node++) weights[node] = mapping.basis.values[node];
      return;
    }
    for (let node = 0; node < size; node++) weights[node] = 0;
    const nearest = this.#locateInSimplices();
    if (nearest >= 0) this.#spread(nearest, mapping.basis.values, weights, 1);
  }

  /** Leaves `mapping` on the simplex that holds the target, or is nearest to it, and returns where that begins. */
  #locateInSimplices(): number {
    const { mapping } = this;
    let nearest = -1;
    let least = Infinity;
    for (let at = 0; at < this.#simplices.length; at += this.dimension + 1) {
      this.#mapSimplex(at);
      mapping.locate(this.#target);
      if (mapping.margin > ON_BOUNDARY && this.dimension === 3) return at;
      const square = dot(mapping.offset, 0, mapping.offset, 0);
      if (!(square < least)) continue;
      least = square;
      nearest = at;
    }
    if (nearest < 0) {
      mapping.margin = -1;
      mapping.offset.fill(Infinity);
    } else {
      this.#mapSimplex(nearest);
      mapping.locate(this.#target);
    }
    return nearest;
  }

  #mapSimplex(start: number): void {
    const { mapping, xyz, dimension } = this;
    mapping.shape = simplexShape(dimension);
    for (let node = 0; node <= dimension; node++) {
      const from = 3 * this.#simplices.corners[start + node];
      for (let axis = 0; axis < 3; axis++) mapping.xyz[3 * node + axis] = xyz[from + axis] - xyz[axis];
    }
  }

  /** Adds `width` numbers for each corner of a simplex to the cell's points. They all share those of the centre. */
  #spread(start: number, source: Float64Array, target: Float64Array, width: number): void {
    const { size } = this;
    for (let node = 0; node <= this.dimension; node++) {
      const corner = this.#simplices.corners[start + node];
      for (let entry = 0; entry < width; entry++) {
        const value = source[node * width + entry];
        if (corner < size) target[corner * width + entry] += value;
        else for (let other = 0; other < size; other++) target[other * width + entry] += value / size;
      }
    }
  }
}
