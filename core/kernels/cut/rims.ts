// Fills the rims that a level leaves on the faces of a concave solid. They may be concave, several, and within each other.
// A hole is joined to the rim around it by a slit (Eberly, "Triangulation by Ear Clipping", 2002).
import { turnOf } from "../geometry/faces.ts";
import { areaVector, squaredDistance } from "../geometry/polygon.ts";

/** From one node to the next. The inside of the cut lies to its left, when seen from the front. */
export type Segment = readonly [from: number, to: number];

const sidesOf = (ring: readonly number[]): Segment[] =>
  ring.map((node, at) => [node, ring[(at + 1) % ring.length]]);

/** Chains segments into rings that pass no node twice. Those that lead there and back, or nowhere, cancel. */
export function ringsOf(segments: readonly Segment[]): number[][] {
  const onward: number[][] = [];
  for (const [from, to] of segments) {
    const back = onward[to]?.indexOf(from) ?? -1;
    if (back >= 0) onward[to].splice(back, 1);
    else if (from !== to) onward[from] = [...(onward[from] ?? []), to];
  }
  const rings: number[][] = [];
  for (const [start] of segments) {
    const path: number[] = [];
    for (let node: number | undefined = start; node !== undefined; node = onward[node]?.pop()) {
      if (path.includes(node)) rings.push(path.splice(path.indexOf(node)));
      path.push(node);
    }
  }
  return rings;
}

/** A ring as seen against its own normal. */
class Rim {
  ring: number[];
  /** Its length is the area. */
  readonly normal = new Float64Array(3);
  readonly #xyz: Float64Array;

  constructor(ring: number[], xyz: Float64Array) {
    this.ring = ring;
    this.#xyz = xyz;
    areaVector(xyz, ring, 0, ring.length, this.normal);
  }

  #turn(a: number, b: number, c: number): number {
    return turnOf(this.#xyz, a, b, c, this.normal);
  }

  /** Whether the way from the node at a place in a ring to another node starts out on the ring's left. */
  #leadsLeft(ring: readonly number[], at: number, node: number): boolean {
    const [before, own, after] = [-1, 0, 1].map((step) => ring.at((at + step) % ring.length) as number);
    const lefts = Number(this.#turn(before, own, node) > 0) + Number(this.#turn(own, after, node) > 0);
    return lefts > Number(this.#turn(before, own, after) > 0);
  }

  /** Whether two segments with no node in common cross or touch. */
  #meets([a, b]: Segment, [c, d]: Segment): boolean {
    if (new Set([a, b, c, d]).size < 4) return false;
    const [toA, toB] = [this.#turn(c, d, a), this.#turn(c, d, b)];
    return toA * toB < 0 && this.#turn(a, b, c) * this.#turn(a, b, d) <= 0;
  }

  /** The shortest slit from inside the ring to outside a hole that meets none of `walls`: its length and the joined ring. */
  slitTo(hole: readonly number[], walls: readonly Segment[]): [square: number, ring: number[]] {
    const { ring } = this;
    let best: [number, number[]] = [Infinity, ring];
    for (const [at, from] of ring.entries()) {
      for (const [place, to] of hole.entries()) {
        const square = squaredDistance(this.#xyz, from, to);
        if (!(square < best[0])) continue;
        const around = [...hole.slice(place), ...hole.slice(0, place + 1)];
        const isOpen =
          from === to
            ? this.#leadsLeft(ring, at, around[1])
            : this.#leadsLeft(ring, at, to) &&
              this.#leadsLeft(hole, place, from) &&
              !walls.some((wall) => this.#meets([from, to], wall));
        if (isOpen) best = [square, ring.toSpliced(at, 0, from, ...around)];
      }
    }
    return best;
  }
}

/**
 * The polygons within some rings. One that had holes passes the ends of their slits twice. `across` gives for each node
 * a way through the solid to the front of the cut, from where an outer ring runs counter-clockwise and a hole does not.
 */
export function polygonsWithin(
  rings: number[][],
  xyz: Float64Array,
  across: (node: number) => Segment,
): number[][] {
  if (rings.length < 2) return rings;
  const rims: Rim[] = [];
  const holes = new Set<number[]>();
  for (const ring of rings) {
    const rim = new Rim(ring, xyz);
    let facing = 0;
    for (const [back, front] of ring.map(across))
      for (const [axis, part] of rim.normal.entries())
        facing += part * (xyz[3 * front + axis] - xyz[3 * back + axis]);
    if (facing < 0) holes.add(ring);
    else rims.push(rim);
  }
  // A hole that others hide from the rim is reached from them, once they are part of it.
  for (let left = holes.size; left > 0; left--) {
    for (const hole of holes) {
      const walls = [...rims.map(({ ring }) => ring), ...holes].flatMap(sidesOf);
      const slits = rims.map((rim) => rim.slitTo(hole, walls));
      const nearest = slits.findIndex(([own]) => own < Infinity && slits.every(([other]) => own <= other));
      if (nearest < 0) continue;
      rims[nearest].ring = slits[nearest][1];
      holes.delete(hole);
    }
  }
  return [...rims.map(({ ring }) => ring), ...holes];
}
