import type { Dataset } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf, withPoints } from "../../data/points.ts";
import { CellCursor } from "../cells/cell-cursor.ts";
import { Element } from "../elements/element.ts";
import { ON_BOUNDARY } from "../elements/mapping.ts";
import { dot } from "../math/frame.ts";
import type { CellTree } from "./cell-tree.ts";
import { CommonSolid } from "./common-solids.ts";
import type { Locator, Reach } from "./locator.ts";

/** Finds cells with stored points. The nearest cell wins, and of several that meet at a position, the first. */
export class MeshLocator implements Locator {
  readonly bounds: Float64Array;
  cell = -1;
  part = 0;
  distance = 0;
  size = 0;
  ids: Int32Array;
  weights: Float64Array;
  readonly #element: Element;
  readonly #cursor: CellCursor;
  readonly #solid: CommonSolid;
  /** Which of `#solid` and `#element` answers for `cell`. */
  #isSolid = false;
  readonly #tree: CellTree;
  readonly #reach: Reach;
  readonly #ghosts?: Uint8Array;
  readonly #box = new Float64Array(6);

  constructor(data: Dataset, tree: CellTree, reach: Reach, memory: Memory) {
    const xyz = pointsOf(data, memory);
    this.#element = new Element(withPoints(data, xyz), memory);
    this.#cursor = new CellCursor(data);
    this.#solid = new CommonSolid(xyz);
    this.#tree = tree;
    this.#reach = reach;
    this.#ghosts = ghostsOf(data, "CELLS", memory);
    this.bounds = tree.bounds;
    this.ids = this.#element.ids;
    this.weights = this.#element.weights;
  }

  find(position: Float64Array): boolean {
    // Searches come in rows and along paths, so the cell of the last one, which is still loaded, often serves again.
    if (this.cell >= 0 && this.#isSolid && this.#solid.locate(position).margin > ON_BOUNDARY)
      return this.#takeSolid();
    if (this.cell >= 0 && !this.#isSolid && this.#isWellInside(position)) return this.#take(this.#element);
    const count = this.#tree.around(position);
    if (this.#searchSolids(position, count)) return this.#takeSolid();
    if (!this.#searchElements(position, count)) return false;
    this.#isSolid =
      this.#solid.load(this.#cursor.moveTo(this.cell)) && !this.#solid.isConcaveAt(this.#cursor);
    return this.#take(this.#element);
  }

  #take({ size, ids, weights }: Element | CommonSolid): true {
    this.size = size;
    this.ids = ids;
    this.weights = weights;
    return true;
  }

  #takeSolid(): true {
    this.#isSolid = true;
    this.part = 0;
    this.distance = 0;
    this.#solid.weigh();
    return this.#take(this.#solid);
  }

  /** False unless a common solid holds the position, and no cell of another type can have a better claim. */
  #searchSolids(position: Float64Array, count: number): boolean {
    const solid = this.#solid;
    const { found } = this.#tree;
    let first = -1;
    let areAllSolids = true;
    for (let at = 0; at < count; at++) {
      const cell = found[at];
      if (this.#ghosts && this.#ghosts[cell] & UNOWNED_CELL) continue;
      if (!solid.load(this.#cursor.moveTo(cell))) {
        areAllSolids = false;
        continue;
      }
      const { margin } = solid.locate(position);
      if (margin >= -ON_BOUNDARY && solid.isConcaveAt(this.#cursor)) return false;
      this.cell = cell;
      if (margin > ON_BOUNDARY) return true;
      if (margin >= -ON_BOUNDARY && (first < 0 || cell < first)) first = cell;
    }
    if (first < 0 || !areAllSolids) return false;
    this.cell = first;
    solid.load(this.#cursor.moveTo(first));
    solid.locate(position);
    return true;
  }

  /** Locates the position in the loaded cell and sets `distance`. True if no neighbour can hold it too. */
  #isWellInside(position: Float64Array): boolean {
    const element = this.#element;
    element.locate(position);
    const { margin, offset } = element.mapping;
    this.distance = 0;
    if (margin > ON_BOUNDARY && element.dimension === 3) return true;
    const distance = Math.sqrt(dot(offset, 0, offset, 0));
    const diagonal = element.enclose(this.#box);
    if (distance <= ON_BOUNDARY * diagonal) return margin > ON_BOUNDARY;
    this.distance = distance <= this.#reach.absolute + this.#reach.relative * diagonal ? distance : Infinity;
    return false;
  }

  #searchElements(position: Float64Array, count: number): boolean {
    const element = this.#element;
    let least = Infinity;
    this.cell = -1;
    for (let at = 0; at < count; at++) {
      const cell = this.#tree.found[at];
      if (this.#ghosts && this.#ghosts[cell] & UNOWNED_CELL) continue;
      for (let part = 0; part === 0 || part < element.parts; part++) {
        element.moveTo(cell, part);
        const isSure = this.#isWellInside(position);
        if (!(isSure || this.distance < least || (this.distance === least && cell < this.cell))) continue;
        least = this.distance;
        this.cell = cell;
        this.part = part;
        if (isSure) return true;
      }
    }
    if (this.cell < 0) return false;
    element.moveTo(this.cell, this.part).locate(position);
    this.distance = least;
    return true;
  }
}
