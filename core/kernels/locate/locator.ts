/** How far outside a cell a position may lie and still belong to it: `absolute + relative * the cell's diagonal`. */
export interface Reach {
  readonly relative: number;
  readonly absolute: number;
}

/** A box that holds every position that will be sought: the least and greatest x, then y, then z. */
export type Region = readonly number[];

/** ParaView's, which bridges rounded coordinates and the cracks between blocks. */
export const USUAL_REACH: Reach = { relative: 1e-3, absolute: 0 };

/** Finds the cell of one dataset at a position. Ghost and blanked cells are never found. */
export interface Locator {
  /** No position outside this box is found. */
  readonly bounds: Float64Array;
  /** After a search that succeeds, the members below describe it. It does not depend on earlier searches. */
  find(position: Float64Array): boolean;
  readonly cell: number;
  /** Which simplex of a strip or a poly-line. */
  readonly part: number;
  /** From the cell to the position. It is 0 where only rounding parts them. */
  readonly distance: number;
  /** The cell's `size` points, and the weight of each at the position. */
  readonly size: number;
  readonly ids: Int32Array;
  readonly weights: Float64Array;
}
