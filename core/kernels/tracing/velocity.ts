import type { Floats } from "../../data/array.ts";
import type { Dataset } from "../../data/dataset.ts";
import type { Memory } from "../../data/memory.ts";
import type { SelectedArray } from "../../data/select.ts";
import { floats } from "../../data/values.ts";
import { gradientIn } from "../derivatives/cell-gradients.ts";
import { vorticities } from "../derivatives/flow.kernel.ts";
import { Element } from "../elements/element.ts";
import { type Locator, type Reach, USUAL_REACH } from "../locate/locator.ts";
import { dot } from "../math/frame.ts";
import type { TracedDomain } from "./traced-domain.ts";

/** A straight step leaves a curved surface by a good part of a cell. */
export const SURFACE_REACH: Reach = { relative: 0.5, absolute: 0 };

interface Block {
  readonly locator: Locator;
  readonly element: Element;
  readonly values: Floats;
  readonly onCells: boolean;
}

/** A vector field on this rank's part of a domain. */
export class VelocityField {
  readonly domain: TracedDomain;
  readonly velocity = new Float64Array(3);
  readonly vorticity = new Float64Array(3);
  /** The diagonal of the bounds of the cell. */
  cellLength = 0;
  readonly #blocks: readonly Block[];
  readonly #onSurface: boolean;
  #block?: Block;
  readonly #box = new Float64Array(6);
  readonly #tensor = new Float64Array(9);

  constructor(
    domain: TracedDomain,
    vectorsOf: (data: Dataset) => SelectedArray,
    onSurface: boolean,
    memory: Memory,
  ) {
    this.domain = domain;
    this.#onSurface = onSurface;
    this.#blocks = domain.parts.map(({ data, locator }) => {
      const vectors = vectorsOf(data);
      const onCells = vectors.association === "CELLS";
      return { locator, element: new Element(data, memory), values: floats(vectors, memory), onCells };
    });
  }

  /** Sets `velocity` at a position, if this rank holds it. On a surface, the position is moved onto that. */
  sample(position: Float64Array): boolean {
    const part = this.domain.find(position);
    if (part < 0) return false;
    this.#block = this.#blocks[part];
    const { locator, values, onCells } = this.#block;
    const { ids, weights, size } = locator;
    for (let axis = 0; axis < 3; axis++) {
      let sum = onCells ? values[3 * locator.cell + axis] : 0;
      for (let node = 0; !onCells && node < size; node++) sum += weights[node] * values[3 * ids[node] + axis];
      this.velocity[axis] = sum;
    }
    return !this.#onSurface || this.#snap(this.#block, position);
  }

  /** Whether the position just sampled lies beside its cell, so that its velocity is only that of the cell's edge. */
  get isBeside(): boolean {
    return !this.#onSurface && (this.#block as Block).locator.distance > 0;
  }

  /** Sets `cellLength`, and `vorticity` if asked, at the position that was just sampled. */
  examine(position: Float64Array, withVorticity: boolean): void {
    const { locator, element, values, onCells } = this.#block as Block;
    this.cellLength = element.moveTo(locator.cell, locator.part).enclose(this.#box);
    this.vorticity.fill(0);
    if (!withVorticity || onCells) return;
    element.locate(position);
    if (!element.differentiateAtLocated()) return;
    gradientIn(element, values, 3, this.#tensor);
    vorticities(this.#tensor, 0, 9, this.vorticity, 0);
  }

  /** False if the position lies more beside its nearest cell than over it: it has left the surface by its edge. */
  #snap({ locator, element }: Block, position: Float64Array): boolean {
    element.moveTo(locator.cell, locator.part).locate(position);
    const { offset, frame, basis } = element.mapping;
    const slack = USUAL_REACH.relative * element.enclose(this.#box);
    if (element.dimension !== 2 || !element.mapping.frameAt(basis)) return locator.distance <= slack;
    // The third tangent of a surface's frame is its normal.
    const { tangents, measure } = frame;
    const height = Math.abs(dot(offset, 0, tangents, 6)) / measure;
    if (locator.distance > Math.SQRT2 * height + slack) return false;
    const across = dot(this.velocity, 0, tangents, 6) / (measure * measure);
    for (let axis = 0; axis < 3; axis++) {
      position[axis] -= offset[axis];
      this.velocity[axis] -= across * tangents[6 + axis];
    }
    return true;
  }
}
