import type { Floats } from "../../data/array.ts";
import * as cells from "../../data/cell-types.ts";
import type { UnstructuredGrid } from "../../data/dataset.ts";
import * as high from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import { DEGREES_ARRAY, degreesIn, weightsIn } from "../../data/shape-arrays.ts";
import { floats } from "../../data/values.ts";
import { quote, refuse } from "../../diagnostics/problem.ts";
import { type HighOrderShape, highOrderShape, MAX_DEGREE, statedAxesOf } from "./high-order-shapes.ts";

const FIGURES = [cells.LINE, cells.TRIANGLE, cells.QUAD, cells.TETRA, cells.HEXAHEDRON, cells.WEDGE];

const FIXED_FIGURES = new Map<number, number>([
  [high.QUADRATIC_LINEAR_QUAD, cells.QUAD],
  [high.QUADRATIC_LINEAR_WEDGE, cells.WEDGE],
  [high.BIQUADRATIC_QUADRATIC_WEDGE, cells.WEDGE],
  [high.BIQUADRATIC_QUADRATIC_HEXAHEDRON, cells.HEXAHEDRON],
  [high.BIQUADRATIC_TRIANGLE, cells.TRIANGLE],
  [high.CUBIC_LINE, cells.LINE],
  [high.QUADRATIC_POLYGON, cells.POLYGON],
  [high.TRIQUADRATIC_PYRAMID, cells.PYRAMID],
  [high.CONVEX_POINT_SET, cells.POLYHEDRON],
]);

/** The linear type that the corners of a high-order cell make. They are its first points. */
export function linearTypeOf(type: number): number {
  if (type < high.LAGRANGE_CURVE) return FIXED_FIGURES.get(type) as number;
  return FIGURES[type - (type < high.BEZIER_CURVE ? high.LAGRANGE_CURVE : high.BEZIER_CURVE)];
}

/** Finds the shapes of a grid's high-order cells, from their types, their sizes and the arrays that shape them. */
export class CellBases {
  /** For each point, if the grid has rational weights. */
  readonly weights?: Floats;
  readonly #grid: UnstructuredGrid;
  readonly #degrees?: Floats;
  readonly #stride: number = 0;
  /** The cell that was asked for last, and its shape, since most are like the one before. */
  #cell = 0;
  #shape?: HighOrderShape;

  constructor(grid: UnstructuredGrid, memory: Memory) {
    const [degrees, weights] = [degreesIn(grid.cellData), weightsIn(grid.pointData)];
    if (degrees && (degrees.components < 2 || degrees.type === "String"))
      refuse(
        `The degrees ${quote(degrees.name)} are not one for each axis`,
        "Give three numbers for each cell",
      );
    if (weights && (weights.components > 1 || weights.type === "String"))
      refuse(
        `The rational weights ${quote(weights.name)} are not one for each point`,
        "Give one number for each",
      );
    this.#grid = grid;
    this.#degrees = degrees && floats(degrees, memory);
    this.#stride = degrees?.components ?? 0;
    this.weights = weights && floats(weights, memory);
  }

  /** The cell's type must be one of high order that has shape functions. */
  shapeOf(cell: number): HighOrderShape {
    const shape = this.#shape && this.#isLikeLast(cell) ? this.#shape : this.#find(cell);
    this.#cell = cell;
    this.#shape = shape;
    if (shape.isBezier) this.#checkWeights(cell);
    return shape;
  }

  #isLikeLast(cell: number): boolean {
    const { types, cells } = this.#grid;
    const degrees = this.#degrees;
    const stride = this.#stride;
    for (let axis = 0; degrees && axis < stride; axis++)
      if (degrees[stride * cell + axis] !== degrees[stride * this.#cell + axis]) return false;
    return (
      types[cell] === types[this.#cell] && cells.offsets[cell + 1] - cells.offsets[cell] === this.#shape?.size
    );
  }

  #find(cell: number): HighOrderShape {
    const { types, cells } = this.#grid;
    const [type, size] = [types[cell], cells.offsets[cell + 1] - cells.offsets[cell]];
    const axes = statedAxesOf(type);
    const given = Array.from({ length: this.#degrees ? axes : 0 }, (_, axis) =>
      axis < this.#stride ? (this.#degrees?.[this.#stride * cell + axis] ?? 0) : 0,
    );
    // Zeros or NaN stand in for the degrees of ghost cells whose own piece states none.
    const stated = given.some(Boolean) ? given : [];
    const shape = highOrderShape(type, size, stated);
    if (shape) return shape;
    const problem = `Cell ${cell} has ${size} points, which fits no cell of VTK type ${type}`;
    if (stated.length > 0)
      refuse(
        `${problem} with the degrees ${quote(stated)}`,
        `Correct one of them. A degree is from 1 to ${MAX_DEGREE}`,
      );
    const hint = `. If its degrees differ by axis, give them in the cell array "${DEGREES_ARRAY}"`;
    refuse(
      type < high.LAGRANGE_CURVE ? problem : `${problem} and of a degree from 1 to ${MAX_DEGREE}`,
      `Check "types" and "offsets"${axes > 0 ? hint : ""}`,
    );
  }

  #checkWeights(cell: number): void {
    const { weights } = this;
    const { offsets, connectivity } = this.#grid.cells;
    for (let at = offsets[cell]; weights && at < offsets[cell + 1]; at++) {
      const weight = weights[connectivity[at]];
      if (!(weight > 0 && weight < Infinity))
        refuse(
          `Point ${connectivity[at]} of cell ${cell} has the rational weight ${weight}`,
          "Give weights above zero",
        );
    }
  }
}
