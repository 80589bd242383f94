import type { UnstructuredGrid } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import { CellBases } from "../bases/cell-bases.ts";
import type { HighOrderShape } from "../bases/high-order-shapes.ts";
import { HighOrderMapping } from "./high-order-mapping.ts";

/** The maps of a grid's high-order cells. Those of one shape share one, so it holds for the cell that came last. */
export class HighOrderMappings {
  readonly #bases: CellBases;
  readonly #known = new Map<HighOrderShape, HighOrderMapping>();

  constructor(grid: UnstructuredGrid, memory: Memory) {
    this.#bases = new CellBases(grid, memory);
  }

  /** `ids` are the cell's points. Its positions are still to be set. */
  of(cell: number, ids: Int32Array): HighOrderMapping {
    const shape = this.#bases.shapeOf(cell);
    const mapping = this.#known.get(shape) ?? new HighOrderMapping(shape);
    this.#known.set(shape, mapping);
    return mapping.load(ids, this.#bases.weights);
  }
}
