import { type Basis, emptyBasis } from "../bases/basis.ts";
import { type Shape, simplexShape } from "../bases/shapes.ts";
import { dot, Frame } from "../math/frame.ts";

const MOST_NODES = 27;
export const MOST_ITERATIONS = 16;
/** Newton's method doubles its digits, so the place after a step this small is as good as exact. */
export const CONVERGED = 1e-7;
/** A search that strays this far from the reference element will not come back. */
const FAR_OUTSIDE = 8;
/** A place this near to a cell's boundary, in parametric coordinates, is on it. */
export const ON_BOUNDARY = 1e-7;

/** The isoparametric map of one cell. Set `shape` and `xyz`, then ask. */
export class Mapping {
  shape: Shape = simplexShape(0);
  readonly xyz: Float64Array;
  readonly frame = new Frame();
  /** The shape functions at the place that `locate` found. */
  readonly basis: Basis;
  /** From that place to the target. */
  readonly offset = new Float64Array(3);
  /** How far inside the cell the target was, in parametric coordinates: negative outside. */
  margin = 0;
  protected readonly at = new Float64Array(3);

  constructor(mostNodes = MOST_NODES) {
    this.xyz = new Float64Array(3 * mostNodes);
    this.basis = emptyBasis(mostNodes);
  }

  /** Sets `frame` at a place, and tells whether the map is regular there. */
  frameAt(basis: Basis): boolean {
    this.#setTangents(basis);
    return this.frame.invert(this.shape.dimension);
  }

  /** Nine running sums, so that each number is read once. */
  #setTangents({ slopes }: Basis): void {
    const { xyz, shape } = this;
    let xr = 0;
    let yr = 0;
    let zr = 0;
    let xs = 0;
    let ys = 0;
    let zs = 0;
    let xt = 0;
    let yt = 0;
    let zt = 0;
    for (let at = 0, end = 3 * shape.size; at < end; at += 3) {
      const x = xyz[at];
      const y = xyz[at + 1];
      const z = xyz[at + 2];
      const r = slopes[at];
      const s = slopes[at + 1];
      const t = slopes[at + 2];
      xr += x * r;
      yr += y * r;
      zr += z * r;
      xs += x * s;
      ys += y * s;
      zs += z * s;
      xt += x * t;
      yt += y * t;
      zt += z * t;
    }
    const { tangents } = this.frame;
    tangents[0] = xr;
    tangents[1] = yr;
    tangents[2] = zr;
    tangents[3] = xs;
    tangents[4] = ys;
    tangents[5] = zs;
    tangents[6] = xt;
    tangents[7] = yt;
    tangents[8] = zt;
  }

  /** Writes the gradient of each node's shape function at a place, unless the map is singular there. */
  gradients(basis: Basis, target: Float64Array): boolean {
    if (!this.frameAt(basis)) return false;
    this.frame.toSpace(basis.slopes, target, this.shape.size);
    return true;
  }

  /** Writes the integral of each node's shape function, and returns their sum: the cell's size. */
  integrate(target: Float64Array): number {
    const { quadrature, size, dimension } = this.shape;
    let total = 0;
    for (let node = 0; node < size; node++) target[node] = 0;
    for (const place of quadrature) {
      const { values, weight } = place;
      this.#setTangents(place);
      this.frame.span(dimension);
      const share = weight * this.frame.measure;
      for (let node = 0; node < size; node++) target[node] += share * values[node];
      total += share;
    }
    return total;
  }

  /** Finds the target in the cell by the Gauss-Newton method, or else a place on the boundary near to it. */
  locate(target: Float64Array): void {
    const { shape, frame, offset } = this;
    const { at } = this;
    for (let axis = 0; axis < 3; axis++) at[axis] = shape.center[axis];
    let basis = shape.atCenter;
    let converged = false;
    for (let iteration = 0; iteration < MOST_ITERATIONS && this.frameAt(basis); iteration++) {
      this.measureOffset(basis, target);
      let change = 0;
      for (let axis = 0; axis < shape.dimension; axis++) {
        const step = dot(frame.duals, 3 * axis, offset, 0);
        at[axis] += step;
        change += Math.abs(step);
      }
      converged = shape.affine || change < CONVERGED;
      if (converged || !(change < FAR_OUTSIDE)) break;
      basis = this.basis;
      shape.evaluate(at, basis);
    }
    this.clamp();
    if (!converged) this.margin = -1;
    shape.evaluate(at, this.basis);
    this.measureOffset(this.basis, target);
  }

  protected measureOffset({ values }: Basis, target: Float64Array): void {
    const { xyz, offset, shape } = this;
    let x = target[0];
    let y = target[1];
    let z = target[2];
    for (let node = 0; node < shape.size; node++) {
      x -= values[node] * xyz[3 * node];
      y -= values[node] * xyz[3 * node + 1];
      z -= values[node] * xyz[3 * node + 2];
    }
    offset[0] = x;
    offset[1] = y;
    offset[2] = z;
  }

  /** Sets `margin`, and pulls the place into the reference element. */
  protected clamp(): void {
    const { dimension, simplexAxes } = this.shape;
    const { at } = this;
    let margin = 1;
    let rest = 1;
    let sum = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const value = at[axis];
      if (value < margin) margin = value;
      if (value < 0) at[axis] = 0;
      if (axis < simplexAxes) {
        rest -= value;
        sum += at[axis];
      } else {
        if (1 - value < margin) margin = 1 - value;
        if (value > 1) at[axis] = 1;
      }
    }
    for (let axis = 0; sum > 1 && axis < simplexAxes; axis++) at[axis] /= sum;
    this.margin = Math.min(rest, margin);
  }
}
