// The orders of the points of mirrored high-order cells.
import type { UnstructuredGrid } from "../../data/dataset.ts";
import { isPolytope, QUADRATIC_POLYGON } from "../../data/high-order-types.ts";
import type { Memory } from "../../data/memory.ts";
import type { Parametric } from "../../kernels/bases/basis.ts";
import { CellBases } from "../../kernels/bases/cell-bases.ts";
import type { Shape } from "../../kernels/bases/shapes.ts";

/** A triangle's first two axes change places, and any other first axis runs backwards. So the degrees stay as they are. */
function mirroredNodes({ nodes, dimension, simplexAxes }: Shape): number[] {
  const nameOf = (place: Parametric): string => place.map(Math.fround).join();
  const numbers = new Map(nodes.map((node, number) => [nameOf(node), number]));
  return nodes.map(([r, s, t], node) =>
    dimension < 2 ? node : (numbers.get(nameOf(simplexAxes > 1 ? [s, r, t] : [1 - r, s, t])) as number),
  );
}

/** For each high-order cell of a grid, which of its points goes in each place. */
export function mirrorOrders(grid: UnstructuredGrid, memory: Memory): (cell: number) => number[] {
  const bases = new CellBases(grid, memory);
  const known = new Map<Shape, number[]>();
  return (cell) => {
    const size = grid.cells.offsets[cell + 1] - grid.cells.offsets[cell];
    if (size === 0 || isPolytope(grid.types[cell])) {
      const corners = grid.types[cell] === QUADRATIC_POLYGON ? size >> 1 : 0;
      return Array.from({ length: size }, (_, at) => {
        if (corners === 0) return at;
        return at < corners ? (corners - at) % corners : size + corners - 1 - at;
      });
    }
    const shape = bases.shapeOf(cell);
    const order = known.get(shape) ?? mirroredNodes(shape);
    known.set(shape, order);
    return order;
  };
}
