/** What is read of a band. */
interface Depths {
  readonly width: number;
  readonly shift: number;
  readonly top: number;
  readonly rows: number;
  readonly nearness: Float32Array;
}

// The box of some primitives, in pixels across and sample rows down, and its greatest nearness.
export const LEFT = 0;
export const RIGHT = 1;
export const TOP = 2;
export const BOTTOM = 3;
export const NEAREST = 4;
export const BOX_LENGTH = 5;

/** A tile is four pixels wide and high. */
const TILE_SHIFT = 2;
const TILE = 1 << TILE_SHIFT;

/**
 * Tells that a box is hidden without visiting its samples: one level of the hierarchical z-buffer of Greene, Kass
 * and Miller (1993). A tile is measured at most once between two calls of `refresh`. Things only come nearer, so an old
 * measurement may fail to hide a box, but never hides one wrongly.
 */
export class Occlusion {
  readonly #columns: number;
  /** The least nearness of each tile's samples, when it was measured. */
  readonly #floors: Float32Array;
  readonly #measured: Int32Array;
  #round = 1;

  constructor(width: number, height: number) {
    this.#columns = Math.ceil(width / TILE);
    this.#floors = new Float32Array(this.#columns * Math.ceil(height / TILE));
    this.#measured = new Int32Array(this.#floors.length);
  }

  clear(): void {
    this.#floors.fill(0);
  }

  refresh(): void {
    this.#round++;
  }

  /** The box must reach into the band. */
  hides(band: Depths, boxes: Float32Array, box: number): boolean {
    const { width, shift } = band;
    const nearest = boxes[box + NEAREST];
    if (nearest === Infinity) return false;
    const left = boxes[box + LEFT];
    const right = boxes[box + RIGHT];
    const top = boxes[box + TOP] - (band.top << shift);
    const bottom = boxes[box + BOTTOM] - (band.top << shift);
    const firstColumn = left > 0 ? left >> TILE_SHIFT : 0;
    const lastColumn = Math.min(right, width - 1) >> TILE_SHIFT;
    const lastRow = Math.min(bottom, (band.rows << shift) - 1) >> (shift + TILE_SHIFT);
    for (let row = top > 0 ? top >> (shift + TILE_SHIFT) : 0; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const tile = row * this.#columns + column;
        if (nearest < this.#floors[tile]) continue;
        if (this.#measured[tile] === this.#round) return false;
        this.#measure(band, row, column, tile);
        if (nearest >= this.#floors[tile]) return false;
      }
    }
    return true;
  }

  #measure({ width, shift, rows, nearness }: Depths, row: number, column: number, tile: number): void {
    const length = Math.min(TILE, width - column * TILE) << shift;
    let least = Infinity;
    for (let y = row * TILE; y < Math.min(rows, (row + 1) * TILE) && least > 0; y++) {
      const start = (y * width + column * TILE) << shift;
      for (let at = start; at < start + length; at++) if (nearness[at] < least) least = nearness[at];
    }
    this.#floors[tile] = least;
    this.#measured[tile] = this.#round;
  }
}
