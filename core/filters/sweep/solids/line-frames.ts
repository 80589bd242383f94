import type { Floats } from "../../../data/array.ts";
import { between, cross, dot, normalize, scratchVector, vectorAt } from "../../../kernels/math/vectors.ts";

/** Directions whose cross product is shorter than this count as parallel. */
const PARALLEL = 1e-3;

/**
 * Slides a frame along a poly-line, turning it no more than the line forces it to (Bishop, 1975).
 * `start` a line, then `moveTo` each of its points in turn. Two points in a row must not coincide.
 */
export class LineFrame {
  /** The direction of the line, half-way between those of the segments at the point. */
  readonly tangent = scratchVector();
  readonly normal = scratchVector();
  /** The tangent times the normal. */
  readonly binormal = scratchVector();

  readonly #before = scratchVector();
  readonly #after = scratchVector();
  readonly #scratch = scratchVector();
  #end = 0;

  /** `normals` steer the frame: one for each point, or one for all. */
  constructor(
    readonly xyz: Floats,
    readonly ids: Int32Array,
    readonly normals?: Floats,
  ) {}

  /** The first normal stands on the plane of the first bend, so a flat curve keeps it all the way. */
  start(first: number, end: number): void {
    const { tangent, normal } = this;
    this.#end = end;
    this.#after.set(this.#segment(first, tangent));
    for (let at = first + 1; at + 1 < end; at++) {
      if (normalize(cross(tangent, this.#segment(at, this.#scratch), normal)) > PARALLEL) return;
    }
    this.#pickAnyNormal();
  }

  moveTo(at: number): void {
    const { tangent, normal, binormal, normals } = this;
    const before = this.#before;
    const after = this.#after;
    const turned = this.#scratch;
    for (let axis = 0; axis < 3; axis++) before[axis] = after[axis];
    if (at + 1 < this.#end) this.#segment(at, after);
    for (let axis = 0; axis < 3; axis++) turned[axis] = before[axis] + after[axis];
    // Where the line doubles back, it has no direction in between.
    if (normalize(turned) < PARALLEL) turned.set(before);

    // The shortest rotation from the old tangent to the new one.
    const share = dot(normal, turned) / Math.max(1 + dot(tangent, turned), PARALLEL);
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] -= share * (tangent[axis] + turned[axis]);
      tangent[axis] = turned[axis];
    }
    const steered =
      normals && this.#squareUp(vectorAt(normals, normals.length > 3 ? this.ids[at] : 0, turned));
    if (!steered) this.#squareUp(normal);
    cross(binormal, tangent, normal);
  }

  /** Sets the binormal from a rough normal, and says whether that was of use. */
  #squareUp(rough: Float64Array): boolean {
    normalize(rough);
    return normalize(cross(this.tangent, rough, this.binormal)) > PARALLEL;
  }

  #segment(at: number, target: Float64Array): Float64Array {
    normalize(between(this.xyz, this.ids[at], this.ids[at + 1], target));
    return target;
  }

  #pickAnyNormal(): void {
    const { tangent, normal } = this;
    const axis = Math.abs(tangent[0]) > PARALLEL ? 0 : Math.abs(tangent[1]) > PARALLEL ? 1 : 2;
    normal[axis] = -tangent[(axis + 1) % 3];
    normal[(axis + 1) % 3] = tangent[axis];
    normal[(axis + 2) % 3] = 0;
    normalize(normal);
  }
}
