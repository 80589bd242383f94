import type { Floats } from "../../data/array.ts";
import { type Basis, emptyBasis, type Parametric } from "../bases/basis.ts";
import type { HighOrderShape } from "../bases/high-order-shapes.ts";
import {
  type NodeSampling,
  nodeSamplingOf,
  type Quadrature,
  quadratureOf,
  type Sampling,
} from "../bases/product-rules.ts";
import { dot } from "../math/frame.ts";
import { CONVERGED, Mapping, MOST_ITERATIONS, ON_BOUNDARY } from "./mapping.ts";

/** A search that ends this near to the nearest node along each axis has found the right side of the cell. */
const SAME_SIDE = 0.3;
/** For a target this far outside, the place on the boundary need not be found to all digits. */
const OUTSIDE = 0.03;

/** Numbers at each place of a sampling, and their derivatives along each axis. */
interface Samples {
  readonly values: Float64Array;
  readonly slopes: readonly Float64Array[];
}

function emptySamples(count: number): Samples {
  return { values: new Float64Array(count), slopes: [0, 1, 2].map(() => new Float64Array(count)) };
}

/** The isoparametric map of one high-order cell at a time, among those of one shape. */
export class HighOrderMapping extends Mapping {
  readonly reference: HighOrderShape;
  /** Each node's rational weight, and whether they differ. */
  readonly #weights: Float64Array;
  #isRational = false;
  /** Without weights and with them. */
  readonly #quadratures: Quadrature[] = [];
  #atNodes?: NodeSampling;
  /** Numbers at the nodes, in the order of `productNodes`. */
  readonly #ordered: Float64Array;
  /** Of x, y, z, the weights and one more quantity. */
  #samples: readonly Samples[] = [];
  readonly #before = new Float64Array(3);

  constructor(reference: HighOrderShape) {
    const { size } = reference;
    super(size);
    this.reference = reference;
    this.#weights = new Float64Array(size);
    this.#ordered = new Float64Array(size);
    const evaluate = (at: Float64Array, basis: Basis): void => {
      reference.evaluate(at, basis);
      if (this.#isRational) this.#weigh(basis);
    };
    this.shape = { ...reference, evaluate, atCenter: emptyBasis(size) };
  }

  /** Takes the weights of a cell's points, from those of all points. */
  load(ids: Int32Array, weights?: Floats): this {
    const { size, isBezier, atCenter } = this.reference;
    const own = this.#weights;
    this.#isRational = false;
    for (let node = 0; weights && isBezier && node < size; node++) {
      own[node] = weights[ids[node]];
      if (own[node] !== own[0]) this.#isRational = true;
    }
    this.shape.atCenter.values.set(atCenter.values);
    this.shape.atCenter.slopes.set(atCenter.slopes);
    if (this.#isRational) this.#weigh(this.shape.atCenter);
    return this;
  }

  /** Makes polynomial functions rational. */
  #weigh({ values, slopes }: Basis): void {
    const weights = this.#weights;
    let total = 0;
    for (let node = 0; node < weights.length; node++) total += weights[node] * values[node];
    for (let axis = 0; axis < 3; axis++) {
      let rate = 0;
      for (let node = 0; node < weights.length; node++)
        rate += (weights[node] * slopes[3 * node + axis]) / total;
      for (let node = 0; node < weights.length; node++)
        slopes[3 * node + axis] = (weights[node] * (slopes[3 * node + axis] - values[node] * rate)) / total;
    }
    for (let node = 0; node < weights.length; node++) values[node] *= weights[node] / total;
  }

  /** Samples the derivatives of what `#ordered` holds. */
  #differentiate(sampling: Sampling, { values, slopes }: Samples): void {
    const ordered = this.#ordered;
    const { productNodes, dimension } = this.reference;
    if (this.#isRational)
      for (let at = 0; at < ordered.length; at++) ordered[at] *= this.#weights[productNodes[at]];
    for (let axis = 0; axis < dimension; axis++) sampling.slopes[axis].apply(ordered, slopes[axis]);
    if (!this.#isRational) return;
    sampling.values.apply(ordered, values);
    const total = this.#samples[3];
    if (values === total.values) return;
    for (let axis = 0; axis < dimension; axis++) {
      const [own, ofTotal] = [slopes[axis], total.slopes[axis]];
      for (let at = 0; at < sampling.count; at++)
        own[at] = (own[at] - (values[at] * ofTotal[at]) / total.values[at]) / total.values[at];
    }
  }

  #samplePositions(sampling: Sampling): void {
    const { productNodes } = this.reference;
    const ordered = this.#ordered;
    if (!(this.#samples[0]?.values.length >= sampling.count))
      this.#samples = Array.from({ length: 5 }, () => emptySamples(sampling.count));
    if (this.#isRational) {
      ordered.fill(1);
      this.#differentiate(sampling, this.#samples[3]);
    }
    for (let axis = 0; axis < 3; axis++) {
      for (let at = 0; at < ordered.length; at++) ordered[at] = this.xyz[3 * productNodes[at] + axis];
      this.#differentiate(sampling, this.#samples[axis]);
    }
  }

  #setTangentsAt(place: number): void {
    const { tangents } = this.frame;
    for (let coordinate = 0; coordinate < 3; coordinate++) {
      const { slopes } = this.#samples[coordinate];
      for (let axis = 0; axis < 3; axis++) tangents[3 * axis + coordinate] = slopes[axis][place];
    }
  }

  /** With a `component`, a surface's area counts by that component of its normal. */
  override integrate(target: Float64Array, component?: number): number {
    const { reference, frame } = this;
    const isRational = this.#isRational;
    this.#quadratures[Number(isRational)] ??= quadratureOf(reference, isRational);
    const quadrature = this.#quadratures[Number(isRational)];
    this.#samplePositions(quadrature);
    const [totals, measures] = [this.#samples[3].values, this.#samples[4].values];
    for (let place = 0; place < quadrature.count; place++) {
      this.#setTangentsAt(place);
      frame.span(reference.dimension);
      const measure = component === undefined ? frame.measure : frame.tangents[6 + component];
      measures[place] = isRational ? measure / totals[place] : measure;
    }
    quadrature.integrals.apply(measures, this.#ordered);
    let size = 0;
    for (let at = 0; at < reference.size; at++) {
      const node = reference.productNodes[at];
      target[node] = this.#ordered[at] * (isRational ? this.#weights[node] : 1);
      size += target[node];
    }
    return size;
  }

  /**
   * Writes, node after node, the gradient of each component of the values at the points `ids`. In a Bezier cell these
   * are control values, like the values themselves. Where the cell is pinched, `atCenter` stands in.
   */
  gradientsAtNodes(ids: Int32Array, values: Floats, atCenter: Float64Array, target: Float64Array): void {
    const { reference, frame } = this;
    const { size, productNodes } = reference;
    const width = atCenter.length;
    const components = width / 3;
    this.#atNodes ??= nodeSamplingOf(reference);
    this.#samplePositions(this.#atNodes);
    const { slopes } = this.#samples[4];
    for (let component = 0; component < components; component++) {
      const base = values[ids[0] * components + component];
      for (let at = 0; at < size; at++)
        this.#ordered[at] = values[ids[productNodes[at]] * components + component] - base;
      this.#differentiate(this.#atNodes, this.#samples[4]);
      for (let at = 0; at < size; at++)
        for (let axis = 0; axis < 3; axis++)
          target[productNodes[at] * width + 3 * component + axis] =
            axis < reference.dimension ? slopes[axis][at] : 0;
    }
    for (let at = 0; at < size; at++) {
      const own = target.subarray(productNodes[at] * width, (productNodes[at] + 1) * width);
      this.#setTangentsAt(at);
      if (frame.invert(reference.dimension) && !this.#isPinched()) frame.toSpace(own, own, components);
      else own.set(atCenter);
    }
    for (let column = 0; column < width; column++) this.#makeControls(this.#atNodes, target, column, width);
  }

  /** A tangent that should vanish is left with rounding, and so with any direction. */
  #isPinched(): boolean {
    const { tangents } = this.frame;
    let least = Infinity;
    let greatest = 0;
    for (let axis = 0; axis < this.reference.dimension; axis++) {
      const square = dot(tangents, 3 * axis, tangents, 3 * axis);
      least = Math.min(least, square);
      greatest = Math.max(greatest, square);
    }
    return least < 1e-22 * greatest;
  }

  #makeControls({ controls }: NodeSampling, table: Float64Array, column: number, width: number): void {
    if (!controls) return;
    const { size, productNodes } = this.reference;
    const [totals, values] = [this.#samples[3].values, this.#samples[4].values];
    for (let at = 0; at < size; at++)
      values[at] = table[productNodes[at] * width + column] * (this.#isRational ? totals[at] : 1);
    controls.apply(values, this.#ordered);
    for (let at = 0; at < size; at++)
      table[productNodes[at] * width + column] =
        this.#ordered[at] / (this.#isRational ? this.#weights[productNodes[at]] : 1);
  }

  /** A search in a cell that bends far can end on the wrong side of it, so one from the nearest node may follow. */
  override locate(target: Float64Array): void {
    const { center, nodes, dimension } = this.reference;
    const gap = (): number => dot(this.offset, 0, this.offset, 0);
    const hasConverged = this.#search(center, target);
    if (dimension === 3 && this.margin >= -ON_BOUNDARY) return;
    const node = nodes[this.#nearestNode(target)];
    if (hasConverged && node.every((coordinate, axis) => Math.abs(coordinate - this.at[axis]) <= SAME_SIDE))
      return;
    const first = gap();
    this.#search(node, target);
    if (!(gap() <= first * (1 + CONVERGED))) this.#search(center, target);
  }

  #nearestNode(target: Float64Array): number {
    const { xyz } = this;
    let nearest = 0;
    let least = Infinity;
    for (let at = 0; at < 3 * this.reference.size; at += 3) {
      const square =
        (xyz[at] - target[0]) ** 2 + (xyz[at + 1] - target[1]) ** 2 + (xyz[at + 2] - target[2]) ** 2;
      if (square >= least) continue;
      least = square;
      nearest = at / 3;
    }
    return nearest;
  }

  /** The Gauss-Newton method, held within the cell: outside it, polynomials of a high degree mean nothing. */
  #search(start: Parametric, target: Float64Array): boolean {
    const { shape, frame, offset, basis, at } = this;
    const before = this.#before;
    // A little inside, since a cell may be pinched at a node.
    for (let axis = 0; axis < 3; axis++) at[axis] = start[axis] + (shape.center[axis] - start[axis]) / 64;
    let change = Infinity;
    for (let iteration = 0; ; iteration++) {
      shape.evaluate(at, basis);
      this.measureOffset(basis, target);
      if (change < (this.margin < -OUTSIDE ? OUTSIDE ** 2 : CONVERGED)) return true;
      if (iteration === 2 * MOST_ITERATIONS || !this.frameAt(basis)) break;
      before.set(at);
      for (let axis = 0; axis < shape.dimension; axis++) at[axis] += dot(frame.duals, 3 * axis, offset, 0);
      this.clamp();
      change = Math.abs(at[0] - before[0]) + Math.abs(at[1] - before[1]) + Math.abs(at[2] - before[2]);
    }
    this.margin = -1;
    return false;
  }
}
