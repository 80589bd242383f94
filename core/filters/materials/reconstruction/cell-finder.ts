import { UNOWNED_CELL } from "../../../data/ghosts.ts";
import { boxOf } from "./halo.ts";
import { AXES, type Patch } from "./tiling.ts";

/** For each plane from a patch's first on, the layer of cells that lies just after it. */
function layersOf(planes: Int32Array): Int32Array {
  const layers = new Int32Array(planes[planes.length - 1] - planes[0]);
  for (let layer = 0; layer + 1 < planes.length; layer++)
    layers.fill(layer, planes[layer] - planes[0], planes[layer + 1] - planes[0]);
  return layers;
}

/** Finds the cell that counts at a place: one that is neither a duplicate, nor hidden, nor covered by a finer one. */
export class CellFinder {
  /** Where the last search ended, if it found a cell. */
  patch = 0;
  cell = 0;
  /** That cell's first and last plane along each axis. */
  readonly box = new Int32Array(6);
  readonly #patches: readonly Patch[];
  readonly #layers: Int32Array[][];
  /** A coarse grid over all patches, with those that reach into each bin. */
  readonly #bins: number[][];
  readonly #binsAcross: number;
  readonly #origin: number[];
  readonly #binWidths: number[];

  constructor(patches: readonly Patch[]) {
    const boxes = patches.map(boxOf);
    const across = Math.ceil(Math.cbrt(patches.length));
    this.#patches = patches;
    this.#layers = patches.map(({ planes }) => planes.map(layersOf));
    this.#binsAcross = across;
    this.#origin = AXES.map((axis) => boxes.reduce((least, box) => Math.min(least, box[2 * axis]), Infinity));
    this.#binWidths = this.#origin.map((start, axis) =>
      boxes.reduce((width, box) => Math.max(width, Math.ceil((box[2 * axis + 1] - start) / across)), 1),
    );
    this.#bins = Array.from({ length: across ** 3 }, () => []);
    for (const [patch, box] of boxes.entries()) {
      const [i0, i1, j0, j1, k0, k1] = box.map((plane, at) => this.#bin(plane - (at & 1), at >> 1));
      for (let k = k0; k <= k1; k++) {
        for (let j = j0; j <= j1; j++) {
          for (let i = i0; i <= i1; i++) this.#bins[i + across * (j + across * k)].push(patch);
        }
      }
    }
  }

  /** Whether there is a cell just after planes `i`, `j` and `k`. */
  find(i: number, j: number, k: number): boolean {
    if (this.#findIn(this.patch, i, j, k)) return true;
    const across = this.#binsAcross;
    const bin = this.#bins[this.#bin(i, 0) + across * (this.#bin(j, 1) + across * this.#bin(k, 2))];
    for (let at = 0; at < bin.length; at++) if (this.#findIn(bin[at], i, j, k)) return true;
    return false;
  }

  #bin(plane: number, axis: number): number {
    const bin = ((plane - this.#origin[axis]) / this.#binWidths[axis]) | 0;
    return Math.max(0, Math.min(this.#binsAcross - 1, bin));
  }

  #findIn(patch: number, i: number, j: number, k: number): boolean {
    const { planes, ghosts } = this.#patches[patch];
    const layers = this.#layers[patch];
    const x = i - planes[0][0];
    const y = j - planes[1][0];
    const z = k - planes[2][0];
    if ((x | y | z) < 0 || x >= layers[0].length || y >= layers[1].length || z >= layers[2].length)
      return false;
    const column = layers[0][x];
    const row = layers[1][y];
    const layer = layers[2][z];
    const cell = column + (planes[0].length - 1) * (row + (planes[1].length - 1) * layer);
    if (ghosts && ghosts[cell] & UNOWNED_CELL) return false;
    this.patch = patch;
    this.cell = cell;
    setBox(this.box, planes, column, row, layer);
    return true;
  }
}

/** Sets `box` to the planes around a patch's cell. */
export function setBox(box: Int32Array, planes: Patch["planes"], i: number, j: number, k: number): void {
  box[0] = planes[0][i];
  box[1] = planes[0][i + 1];
  box[2] = planes[1][j];
  box[3] = planes[1][j + 1];
  box[4] = planes[2][k];
  box[5] = planes[2][k + 1];
}
