import type { Dataset } from "../../data/dataset.ts";
import { ghostsOf, UNOWNED_CELL } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CellPoints } from "../elements/cell-points.ts";
import { Element } from "../elements/element.ts";
import { dot } from "../elements/frame.ts";
import { ON_BOUNDARY } from "../elements/mapping.ts";
import { shapeOf } from "../elements/shapes.ts";
import { BoxTree } from "./box-tree.ts";
import type { Locator, Reach } from "./locator.ts";

/** How far a curved cell may bulge beyond the box of its points, as a share of its diagonal. */
const BULGE = 0.2;

/** The boxes of a dataset's cells, each widened by its reach. */
export function cellTree(data: Dataset, { relative, absolute }: Reach, memory: Memory): BoxTree {
  const points = new CellPoints(data, memory);
  const tree = new BoxTree(points.cursor.count, memory);
  const box = new Float64Array(6);
  for (let cell = 0; cell < points.cursor.count; cell++) {
    let diagonal = points.moveTo(cell).enclose(box);
    for (let part = 1; part < points.parts; part++) diagonal = points.moveTo(cell, part).enclose(box, true);
    const share = relative + ON_BOUNDARY + (shapeOf(points.type)?.quadratic ? BULGE : 0);
    const margin = absolute + share * diagonal;
    for (let at = 0; at < 6; at += 2) {
      box[at] -= margin;
      box[at + 1] += margin;
    }
    tree.add(cell, box);
  }
  return tree;
}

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
  readonly #tree: BoxTree;
  readonly #reach: Reach;
  readonly #ghosts?: Uint8Array;
  readonly #box = new Float64Array(6);

  constructor(data: Dataset, tree: BoxTree, reach: Reach, memory: Memory) {
    this.#element = new Element(data, memory);
    this.#tree = tree;
    this.#reach = reach;
    this.#ghosts = ghostsOf(data, "CELLS", memory);
    this.bounds = tree.bounds;
    this.ids = this.#element.ids;
    this.weights = this.#element.weights;
  }

  find(position: Float64Array): boolean {
    // Searches come in rows and along paths, so the cell of the last one, which is still loaded, often serves again.
    const found = (this.cell >= 0 && this.#isWellInside(position)) || this.#search(position);
    const { size, ids, weights } = this.#element;
    this.size = size;
    this.ids = ids;
    this.weights = weights;
    return found;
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

  #search(position: Float64Array): boolean {
    const element = this.#element;
    const count = this.#tree.around(position);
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
