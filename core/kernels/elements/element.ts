import { EMPTY_CELL, PYRAMID, QUAD, VOXEL } from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { isHighOrder } from "../../data/high-order-types.ts";
import { onlyFor } from "../../narrowing/guard.ts";
import { linearTypeOf } from "../bases/cell-bases.ts";
import { type Shape, shapeOf, simplexShape } from "../bases/shapes.ts";
import { LINEAR_DIMENSIONS, unsupportedCell } from "../cells/cell-shapes.ts";
import { formOf, IRREGULAR } from "../cells/form.kernel.ts";
import { FRAMES } from "../cells/form.ts";
import { closedFaces } from "../cells/wind-faces.ts";
import { dot } from "../math/frame.ts";
import { CellPoints } from "./cell-points.ts";
import type { HighOrderMapping } from "./high-order-mapping.ts";
import { HighOrderMappings } from "./high-order-mappings.ts";
import { Mapping, ON_BOUNDARY } from "./mapping.ts";
import { Simplices, SLIVER } from "./simplices.ts";
import { integrateSolid, meanValueWeights } from "./solid-weights.ts";

/** The ids of a cell's points among its own. */
const OWN_IDS = /* @__PURE__ */ Int32Array.from({ length: 8 }, (_, corner) => corner);
/** No face is warped by this share of the way to its cell's centre. */
const NEARLY = 0.5;

/** The dimension of a cell type; -1 for the empty cell. A type that has no interpolation here is refused. */
export function dimensionOf(type: number): number {
  const dimension = LINEAR_DIMENSIONS[type] < 0 ? shapeOf(type)?.dimension : LINEAR_DIMENSIONS[type];
  if (dimension !== undefined || type === EMPTY_CELL) return dimension ?? -1;
  if (!isHighOrder(type)) throw unsupportedCell(type);
  onlyFor({ feature: "HighOrderCells" });
  return LINEAR_DIMENSIONS[linearTypeOf(type)];
}

/**
 * Interpolates, differentiates and integrates in the cells of any dataset. Each answer is a weight for each of the
 * cell's points. Polygons and polyhedra have no shape functions: values are linear on each of their simplices, or
 * have mean value coordinates in a solid whose centre does not see all of it.
 */
export class Element extends CellPoints {
  /** -1 for a cell without points, of which nothing may be asked. */
  dimension = -1;
  shape?: Shape;
  weights = new Float64Array(this.ids.length);
  /** The gradient of each point's weight. */
  gradients = new Float64Array(this.xyz.length);
  readonly #plain = new Mapping();
  mapping = this.#plain;
  /** The same as `mapping` in a high-order cell, whose nodes must be differentiated through it. */
  highOrder?: HighOrderMapping = undefined;
  #highOrderMappings?: HighOrderMappings;
  readonly #simplices = new Simplices(this);
  #isSplit = false;
  readonly #target = new Float64Array(3);
  readonly #local = new Float64Array(12);

  override moveTo(cell: number, part = 0): this {
    super.moveTo(cell, part);
    const { size, xyz } = this;
    if (this.weights.length < this.ids.length) {
      this.weights = new Float64Array(this.ids.length);
      this.gradients = new Float64Array(xyz.length);
    }
    this.dimension = size === 0 ? -1 : dimensionOf(this.type);
    this.highOrder = size > 0 && isHighOrder(this.type) ? this.#mapHighOrder(cell) : undefined;
    const mapping = this.highOrder ?? this.#plain;
    this.mapping = mapping;
    this.shape = size === 0 ? undefined : (this.highOrder?.shape ?? shapeOf(this.type));
    this.#isSplit = false;
    if (!this.shape) return this;
    mapping.shape = this.shape;
    // Measured from the first point, a small cell far from the origin keeps its digits.
    for (let at = 0; at < 3 * size; at += 3) {
      mapping.xyz[at] = xyz[at] - xyz[0];
      mapping.xyz[at + 1] = xyz[at + 1] - xyz[1];
      mapping.xyz[at + 2] = xyz[at + 2] - xyz[2];
    }
    return this;
  }

  #mapHighOrder(cell: number): HighOrderMapping {
    onlyFor({ feature: "HighOrderCells" });
    this.#highOrderMappings ??= new HighOrderMappings(this.data as UnstructuredGrid, this.memory);
    return this.#highOrderMappings.of(cell, this.ids);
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
   * Sets `weights` to each point's share of the cell's size, and returns that size. Both are negative for an inverted solid
   * that has shape functions. A quadrilateral counts as two triangles, as in ParaView.
   */
  integrate(): number {
    const { mapping, weights } = this;
    if (this.shape && this.type !== QUAD) {
      const measure = mapping.integrate(weights);
      if (measure >= 0 || this.type !== VOXEL) return measure;
      weights.fill(-measure / 8, 0, 8);
      return -measure;
    }
    if (this.dimension === 3) {
      this.addCenter();
      return integrateSolid(this.xyz, this.size, closedFaces(this.cursor.faces(), this.xyz), weights);
    }
    this.#split();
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
    this.#split();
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
    // The shape functions of a concave cell fold over, and reach beyond it.
    if (this.shape && formOf(this.xyz, OWN_IDS, 0, FRAMES, this.type) === IRREGULAR) this.shape = undefined;
    if (this.shape) {
      mapping.locate(this.#target);
      for (let node = 0; node < size; node++) weights[node] = mapping.basis.values[node];
      return;
    }
    const { corners, length, thinnest } = this.#split();
    // A centre on the boundary, as that of an L is, would not keep the values of the faces there.
    const isHidden = thinnest <= SLIVER;
    if (isHidden && meanValueWeights(this.xyz, size, corners, length, position, weights)) {
      mapping.margin = 1;
      mapping.offset.fill(0);
      return;
    }
    for (let node = 0; node < size; node++) weights[node] = 0;
    // Folded cones reach outside, so only their bases count.
    const dimension = isHidden ? 2 : this.dimension;
    const nearest = this.#locateInSimplices(dimension);
    if (isHidden) mapping.margin = Math.min(0, mapping.margin);
    if (nearest < 0 || (dimension === 3 && this.#locateUnderWarp(nearest))) return;
    this.#spread(nearest, mapping.basis.values, weights, 1, dimension);
  }

  #split(): Simplices {
    if (!this.#isSplit) this.#simplices.split(true);
    this.#isSplit = true;
    return this.#simplices;
  }

  /**
   * A hexahedron across a warped quadrilateral ends at a bilinear surface, and not at two triangles. So a target that is
   * just beyond one of those may yet lie in the pyramid under the face. True if it does, and `weights` are set.
   */
  #locateUnderWarp(start: number): boolean {
    const { mapping, xyz, size, weights } = this;
    if (!(mapping.margin < -ON_BOUNDARY && mapping.margin > -NEARLY)) return false;
    const triangle = this.#simplices.corners.slice(start, start + 3);
    const face = this.cursor
      .faces()
      .find((own) => own.length === 4 && triangle.every((corner) => own.includes(corner)));
    if (!face) return false;
    mapping.shape = shapeOf(PYRAMID) as Shape;
    for (const [node, corner] of [...face, size].entries())
      for (let axis = 0; axis < 3; axis++) mapping.xyz[3 * node + axis] = xyz[3 * corner + axis] - xyz[axis];
    mapping.locate(this.#target);
    if (!(mapping.margin >= -ON_BOUNDARY)) {
      this.#mapSimplex(start);
      mapping.locate(this.#target);
      return false;
    }
    const { values } = mapping.basis;
    weights.fill(values[4] / size, 0, size);
    for (const [node, corner] of face.entries()) weights[corner] += values[node];
    return true;
  }

  /** Leaves `mapping` on the simplex that holds the target, or is nearest to it, and returns where that begins. */
  #locateInSimplices(dimension: number): number {
    const { mapping } = this;
    let nearest = -1;
    let least = Infinity;
    for (let at = 0; at < this.#simplices.length; at += this.dimension + 1) {
      this.#mapSimplex(at, dimension);
      mapping.locate(this.#target);
      if (mapping.margin > ON_BOUNDARY && dimension === 3) return at;
      const square = dot(mapping.offset, 0, mapping.offset, 0);
      if (!(square < least)) continue;
      least = square;
      nearest = at;
    }
    if (nearest < 0) {
      mapping.margin = -1;
      mapping.offset.fill(Infinity);
    } else {
      this.#mapSimplex(nearest, dimension);
      mapping.locate(this.#target);
    }
    return nearest;
  }

  #mapSimplex(start: number, dimension = this.dimension): void {
    const { mapping, xyz } = this;
    mapping.shape = simplexShape(dimension);
    for (let node = 0; node <= dimension; node++) {
      const from = 3 * this.#simplices.corners[start + node];
      for (let axis = 0; axis < 3; axis++) mapping.xyz[3 * node + axis] = xyz[from + axis] - xyz[axis];
    }
  }

  /** Adds `width` numbers for each corner of a simplex to the cell's points. They all share those of the centre. */
  #spread(
    start: number,
    source: Float64Array,
    target: Float64Array,
    width: number,
    dimension = this.dimension,
  ): void {
    const { size } = this;
    for (let node = 0; node <= dimension; node++) {
      const corner = this.#simplices.corners[start + node];
      for (let entry = 0; entry < width; entry++) {
        const value = source[node * width + entry];
        if (corner < size) target[corner * width + entry] += value;
        else for (let other = 0; other < size; other++) target[other * width + entry] += value / size;
      }
    }
  }
}
