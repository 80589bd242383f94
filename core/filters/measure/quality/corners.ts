// What the measures of quality are made of. They follow Stimpson, Ernst, Knupp, Pébay and Thompson,
// "The Verdict Geometric Quality Library" (Sandia report SAND2007-1751).
import type { Element } from "../../../kernels/elements/element.ts";
import { cross, dot } from "../../../kernels/math/frame.ts";

/** `meanSize` is that of all cells of the kind. */
export type Measure = (cell: Corners, meanSize: number) => number;
export type Lists = readonly (readonly number[])[];

/** What a collapsed cell gets from a measure that has no upper limit. */
const WORST = 1e30;
export const DEGREES = 180 / Math.PI;

/** A quotient that is worst when large. */
export function ratio(above: number, below: number): number {
  return below > 0 ? Math.min(above / below, WORST) : WORST;
}

/** A quotient that is worst at zero. */
export function share(above: number, below: number): number {
  return below > 0 ? above / below : 0;
}

/** Each word is a list of corners. */
export function lists(words: string): Lists {
  return words.split(" ").map((word) => Array.from(word, Number));
}

/** A number from some of a cell's corners. */
export type Local = (cell: Corners, corners: readonly number[]) => number;

export function least(cell: Corners, all: Lists, local: Local): number {
  let result = Infinity;
  for (const corners of all) result = Math.min(result, local(cell, corners));
  return result;
}

export function greatest(cell: Corners, all: Lists, local: Local): number {
  let result = -Infinity;
  for (const corners of all) result = Math.max(result, local(cell, corners));
  return result;
}

export function sum(cell: Corners, all: Lists, local: Local): number {
  let result = 0;
  for (const corners of all) result += local(cell, corners);
  return result;
}

/** The mean of quotients that are worst when large. One collapsed corner makes the whole cell collapsed. */
export function meanOfRatios(cell: Corners, all: Lists, local: Local): number {
  const total = sum(cell, all, local);
  return total < WORST ? total / all.length : WORST;
}

/** The points of the element's current cell, and room for a few vectors made from them. */
export class Corners {
  readonly element: Element;
  /** Vectors 0 to 2 are what `span` or `combine` set. The others are scratch. */
  readonly vectors = new Float64Array(18);

  constructor(element: Element) {
    this.element = element;
  }

  /** Sets one vector to that from one corner to another. */
  edge(vector: number, from: number, to: number): void {
    const { xyz } = this.element;
    this.vectors[3 * vector] = xyz[3 * to] - xyz[3 * from];
    this.vectors[3 * vector + 1] = xyz[3 * to + 1] - xyz[3 * from + 1];
    this.vectors[3 * vector + 2] = xyz[3 * to + 2] - xyz[3 * from + 2];
  }

  /** Sets the vectors from the first of some corners to each of the others. */
  span(corners: readonly number[]): this {
    for (let at = 1; at < corners.length; at++) this.edge(at - 1, corners[0], corners[at]);
    return this;
  }

  /** Sets one vector to a weighted sum of the corners. The weights add up to zero. */
  combine(vector: number, weights: readonly number[]): this {
    const { xyz } = this.element;
    for (let axis = 0; axis < 3; axis++) {
      let total = 0;
      for (let corner = 1; corner < weights.length; corner++)
        total += weights[corner] * (xyz[3 * corner + axis] - xyz[axis]);
      this.vectors[3 * vector + axis] = total;
    }
    return this;
  }

  dot(a: number, b: number): number {
    return dot(this.vectors, 3 * a, this.vectors, 3 * b);
  }

  norm(vector: number): number {
    return Math.sqrt(this.dot(vector, vector));
  }

  cosine(a: number, b: number): number {
    return Math.max(-1, Math.min(1, share(this.dot(a, b), this.norm(a) * this.norm(b))));
  }

  /** Sets a vector, by default vector 3, to the cross product of two others. */
  cross(a: number, b: number, to = 3): this {
    cross(this.vectors, 3 * a, 3 * b, this.vectors, 3 * to);
    return this;
  }

  /** Of vectors 0 to 2: their determinant, and the sum of their squares. */
  determinant(): number {
    return this.cross(0, 1).dot(2, 3);
  }

  squares(): number {
    return this.dot(0, 0) + this.dot(1, 1) + this.dot(2, 2);
  }
}

export const squaredLength: Local = (cell, edge) => cell.span(edge).dot(0, 0);
export const length: Local = (cell, edge) => cell.span(edge).norm(0);
export const doubleArea: Local = (cell, triangle) => cell.span(triangle).cross(0, 1).norm(3);
/** At the first of three corners, in degrees. */
export const angle: Local = (cell, corners) => DEGREES * Math.acos(cell.span(corners).cosine(0, 1));
/** Of the edges from the first of four corners. */
export const jacobian: Local = (cell, corners) => cell.span(corners).determinant();
export const scaledJacobian: Local = (cell, corners) =>
  share(jacobian(cell, corners), cell.norm(0) * cell.norm(1) * cell.norm(2));

export function edgeRatio(edges: Lists): Measure {
  return (cell) =>
    ratio(Math.sqrt(greatest(cell, edges, squaredLength)), Math.sqrt(least(cell, edges, squaredLength)));
}

/** Each corner of a face, followed by the next one and the one before. */
export function cornersOf(face: readonly number[]): Lists {
  return face.map((corner, at) => [corner, face[(at + 1) % face.length], face.at(at - 1) as number]);
}

/** As `cornersOf` for a face of four, with the opposite corner last. */
export function quadCornersOf(face: readonly number[]): Lists {
  return cornersOf(face).map((corner, at) => [...corner, face[at ^ 2]]);
}

/** Whether a corner from `quadCornersOf` turns against the normal of its face, which the diagonals span. */
export function isReflex(cell: Corners, corner: readonly number[]): boolean {
  cell.span(corner).cross(0, 1, 4).edge(0, corner[1], corner[2]);
  return cell.cross(2, 0).dot(3, 4) < 0;
}

/** At a corner from `quadCornersOf`, in degrees. It is over 180 where the face is concave. */
export const innerAngle: Local = (cell, corner) =>
  isReflex(cell, corner) ? 360 - angle(cell, corner) : angle(cell, corner);

/** How far an angle is from the ideal one, as a share of the way to 0 or to 180 degrees. */
export function skewOf(degrees: number, ideal: number): number {
  return Math.max((degrees - ideal) / (180 - ideal), (ideal - degrees) / ideal);
}

export function equiangleSkew(faces: Lists): Measure {
  const acute = faces.filter((face) => face.length === 3).flatMap(cornersOf);
  const right = faces.filter((face) => face.length === 4).flatMap(quadCornersOf);
  const fromAcute: Local = (cell, corners) => skewOf(angle(cell, corners), 60);
  const fromRight: Local = (cell, corners) => skewOf(innerAngle(cell, corners), 90);
  return (cell) => Math.max(greatest(cell, acute, fromAcute), greatest(cell, right, fromRight));
}

/** 1 for a cell of the mean size, and less for a smaller or a larger one. */
export function relativeSize(size: number, meanSize: number): number {
  return size > 0 && meanSize > 0 ? Math.min(size / meanSize, meanSize / size) ** 2 : 0;
}

export const volume: Measure = (cell) => cell.element.integrate();

/** The least Jacobian at any corner or Gauss point, as a share of the mean one. */
export const distortion: Measure = (cell) => {
  const { mapping, weights } = cell.element;
  const { atNodes, quadrature } = mapping.shape;
  let lowest = Infinity;
  for (const places of [atNodes, quadrature]) {
    for (const place of places) {
      mapping.frameAt(place);
      lowest = Math.min(lowest, mapping.frame.measure);
    }
  }
  const reference = quadrature.reduce((total, { weight }) => total + weight, 0);
  return share(lowest * reference, Math.abs(mapping.integrate(weights)));
};
