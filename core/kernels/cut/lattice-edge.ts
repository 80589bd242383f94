export const between = (from: number, to: number, along: number): number => from + along * (to - from);

/** Turns the point ids of a lattice's edges into indices. Edges come row by row, so it rarely has to divide. */
export class LatticeEdge {
  /** See `IntList.specimen`. */
  static readonly specimen: LatticeEdge = new LatticeEdge([[], []]);

  /** The upper end. */
  i = 0;
  j = 0;
  k = 0;
  /** One along the edge's axis, and zero along the others. All are zero if both ends are the same point. */
  di = 0;
  dj = 0;
  dk = 0;
  #rowStart = 0;
  readonly #nx: number = 0;
  readonly #ny: number = 0;

  constructor([xs, ys]: readonly ArrayLike<number>[]) {
    this.#nx = xs.length;
    this.#ny = ys.length;
  }

  moveTo(low: number, high: number): this {
    const nx = this.#nx;
    if (high < this.#rowStart || high >= this.#rowStart + nx) {
      const row = (high / nx) | 0;
      this.k = (row / this.#ny) | 0;
      this.j = row - this.k * this.#ny;
      this.#rowStart = row * nx;
    }
    this.i = high - this.#rowStart;
    // The ends lie a layer, a row, one point or nothing apart.
    const stride = high - low;
    this.dk = Number(stride >= nx * this.#ny);
    this.dj = Number(stride >= nx) - this.dk;
    this.di = Number(stride > 0) - this.dj - this.dk;
    return this;
  }
}
