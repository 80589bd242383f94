// Even lattices in the linear figures, and the smaller cells between their points. Whatever figure a triangle or a
// quadrilateral is a face of, it gets the same lattice, from whichever corner it is seen.
import { HEXAHEDRON, LINE, PYRAMID, QUAD, TETRA, TRIANGLE, VERTEX, WEDGE } from "../../data/cell-types.ts";
import { perAxis } from "../../data/counts.ts";
import type { Parametric } from "./basis.ts";
import { type Shape, shapeOf } from "./shapes.ts";

/** The cells that may start at each point of a figure's lattice, as steps from it. Each is numbered as its shape is. */
const STENCILS: Readonly<Record<number, readonly (readonly [type: number, steps: string])[]>> = {
  [VERTEX]: [[VERTEX, "000"]],
  [LINE]: [[LINE, "000 100"]],
  [TRIANGLE]: [
    [TRIANGLE, "000 100 010"],
    [TRIANGLE, "100 110 010"],
  ],
  [QUAD]: [[QUAD, "000 100 110 010"]],
  [TETRA]: [
    [TETRA, "000 100 010 001"],
    [TETRA, "100 011 110 010"],
    [TETRA, "100 011 010 001"],
    [TETRA, "100 011 001 101"],
    [TETRA, "100 011 101 110"],
    [TETRA, "110 011 101 111"],
  ],
  [HEXAHEDRON]: [[HEXAHEDRON, "000 100 110 010 001 101 111 011"]],
  [WEDGE]: [
    [WEDGE, "000 010 100 001 011 101"],
    [WEDGE, "110 100 010 111 101 011"],
  ],
  [PYRAMID]: [
    [PYRAMID, "000 100 110 010 001"],
    [PYRAMID, "001 011 111 101 110"],
    [TETRA, "100 110 001 101"],
    [TETRA, "110 010 001 011"],
  ],
};

/** The linear types that have a lattice. The corners of every cell with shape functions make one of them. */
export const FIGURES = Object.keys(STENCILS).map(Number);

export interface Lattice {
  /** In the parametric coordinates of the figure. */
  readonly places: readonly Parametric[];
  readonly types: Uint8Array;
  /** The points of one cell after another. */
  readonly connectivity: Int32Array;
}

/** With so many steps along each edge. */
export function latticeIn(figure: number, divisions: number): Lattice {
  const { dimension, simplexAxes } = shapeOf(figure) as Shape;
  const [nx, ny, nz] = perAxis((axis) => (axis < dimension ? divisions + 2 : 2));
  const numbers = new Int32Array(nx * ny * nz).fill(-1);
  const places: Parametric[] = [];
  for (let k = 0; k < nz - 1; k++) {
    // A pyramid's layers narrow, while its coordinates run from 0 to 1 across each.
    const width = figure === PYRAMID ? divisions - k : divisions;
    for (let j = 0; j < ny - 1 && j <= width; j++) {
      for (let i = 0; i <= (dimension > 0 ? width : 0); i++) {
        if (simplexAxes > 1 && i + j + (simplexAxes > 2 ? k : 0) > divisions) break;
        numbers[i + nx * (j + ny * k)] = places.length;
        places.push(width > 0 ? [i / width, j / width, k / divisions] : [0.5, 0.5, 1]);
      }
    }
  }
  const stencils = STENCILS[figure].map(([type, words]) => ({
    type,
    shifts: words.split(" ").map(([i, j, k]) => Number(i) + nx * (Number(j) + ny * Number(k))),
  }));
  const [types, connectivity]: number[][] = [[], []];
  for (const [start, number] of numbers.entries()) {
    for (const { type, shifts } of number < 0 ? [] : stencils) {
      const points = shifts.map((shift) => numbers[start + shift]);
      if (points.includes(-1)) continue;
      types.push(type);
      connectivity.push(...points);
    }
  }
  return { places, types: Uint8Array.from(types), connectivity: Int32Array.from(connectivity) };
}
