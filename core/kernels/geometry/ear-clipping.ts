// Triangulates simple polygons by clipping ears (Meisters, "Polygons have ears", 1975).
// The corners that may lie within an ear are searched through a strip tree (Ballard, 1981).

/** A run of this many dents or fewer is read through. */
const SHORT_RUN = 8;
/** A run counts as outside an ear only by more than this share of its distance, which is far above rounding. */
const CLEARANCE = 1e-9;

/** The squared sine of a turn that only rounding in double precision can give. */
const ROUNDING = 1e-24;

/**
 * Cuts a polygon in the plane into two triangles fewer than it has corners, whatever its shape. No corner is
 * dropped, not even one on a straight side, so a surface that was closed stays closed.
 * One clipper serves many polygons: `begin`, set `x` and `y` counter-clockwise, then `clip`.
 */
export class EarClipper {
  x = new Float64Array(0);
  y = new Float64Array(0);
  #before = new Int32Array(0);
  /** The next corner that is left, or -1 once a corner is clipped. */
  #after = new Int32Array(0);
  /** The corners to try, in turn, and the place of each one's last entry. */
  #queue = new Int32Array(0);
  #places = new Int32Array(0);
  #queued = 0;
  /** The corners that are not convex, in their order. Only these can lie within an ear. */
  #dents = new Int32Array(0);
  #dentCount = 0;
  /** The dents are halved into runs again and again. How far each run strays from its chord is kept at its middle. */
  #widths = new Float64Array(0);
  #size = 0;
  #straight = ROUNDING;

  begin(size: number): void {
    this.#size = size;
    if (size <= this.x.length) return;
    this.x = new Float64Array(2 * size);
    this.y = new Float64Array(2 * size);
    this.#before = new Int32Array(2 * size);
    this.#after = new Int32Array(2 * size);
    this.#dents = new Int32Array(2 * size);
    this.#widths = new Float64Array(2 * size);
    this.#places = new Int32Array(2 * size);
    this.#queue = new Int32Array(6 * size);
  }

  /** Writes the triangles' corners to `target`, from `at` on. While it can, it makes none with a squared sine below `straight`. */
  clip(target: Int32Array, at: number, straight = ROUNDING): void {
    this.#straight = straight;
    this.#link();
    const end = at + 3 * (this.#size - 2);
    for (let tangled = false; at < end; ) {
      const reached = this.#clipRound(target, at, end, tangled);
      // A polygon that crosses itself or has no area runs out of ears. Any corner will do from then on.
      tangled = reached === at && this.#straight === ROUNDING;
      if (reached === at) this.#straight = ROUNDING;
      at = reached;
    }
  }

  /** Tries every corner that is left, and the two beside each ear again. Returns where its triangles end. */
  #clipRound(target: Int32Array, at: number, end: number, tangled: boolean): number {
    const before = this.#before;
    const after = this.#after;
    this.#queued = 0;
    for (let corner = 0; corner < this.#size; corner++) if (after[corner] >= 0) this.#enqueue(corner);
    for (let turn = 0; turn < this.#queued && at < end; turn++) {
      const tip = this.#queue[turn];
      const a = before[tip];
      const c = after[tip];
      if (this.#places[tip] !== turn || !(tangled || at + 3 === end || this.#isEar(a, tip, c))) continue;
      target[at++] = a;
      target[at++] = tip;
      target[at++] = c;
      after[a] = c;
      before[c] = a;
      after[tip] = -1;
      this.#enqueue(a);
      this.#enqueue(c);
    }
    return at;
  }

  /** Sends a corner to the back. Clipping thus goes round the polygon, where staying would make a fan of slivers. */
  #enqueue(corner: number): void {
    this.#places[corner] = this.#queued;
    this.#queue[this.#queued++] = corner;
  }

  #link(): void {
    const size = this.#size;
    let dents = 0;
    for (let corner = 0; corner < size; corner++) {
      this.#before[corner] = (corner || size) - 1;
      this.#after[corner] = corner + 1 < size ? corner + 1 : 0;
      if (this.#side(this.#before[corner], corner, this.#after[corner]) <= 0) this.#dents[dents++] = corner;
    }
    this.#dentCount = dents;
    this.#measureRuns(0, dents);
  }

  #measureRuns(start: number, end: number): void {
    if (end - start <= SHORT_RUN) return;
    const { x, y } = this;
    const dents = this.#dents;
    const first = dents[start];
    const ux = x[dents[end - 1]] - x[first];
    const uy = y[dents[end - 1]] - y[first];
    let square = 0;
    for (let at = start; at < end; at++) {
      const vx = x[dents[at]] - x[first];
      const vy = y[dents[at]] - y[first];
      const along = Math.min(Math.max((ux * vx + uy * vy) / (ux * ux + uy * uy || 1), 0), 1);
      square = Math.max(square, (vx - along * ux) ** 2 + (vy - along * uy) ** 2);
    }
    const middle = (start + end) >> 1;
    this.#widths[middle] = Math.sqrt(square);
    this.#measureRuns(start, middle);
    this.#measureRuns(middle, end);
  }

  /** How far `c` surely lies to the right of the line from `a` to `b`. */
  #clearance(a: number, b: number, c: number): number {
    const { x, y } = this;
    const ux = x[b] - x[a];
    const uy = y[b] - y[a];
    const vx = x[c] - x[a];
    const vy = y[c] - y[a];
    return (uy * vx - ux * vy) / Math.sqrt(ux * ux + uy * uy) - CLEARANCE * (Math.abs(vx) + Math.abs(vy));
  }

  /** Whether a whole run lies to the right of the line from `a` to `b`. */
  #isClear(start: number, end: number, a: number, b: number): boolean {
    const width = this.#widths[(start + end) >> 1];
    return (
      this.#clearance(a, b, this.#dents[start]) > width && this.#clearance(a, b, this.#dents[end - 1]) > width
    );
  }

  /** 1 if `c` lies left of the line from `a` to `b`, -1 if right, and 0 if rounding leaves it in doubt. */
  #side(a: number, b: number, c: number): number {
    const { x, y } = this;
    const ux = x[b] - x[a];
    const uy = y[b] - y[a];
    const vx = x[c] - x[a];
    const vy = y[c] - y[a];
    const area = ux * vy - uy * vx;
    return area * area > this.#straight * (ux * ux + uy * uy) * (vx * vx + vy * vy) ? Math.sign(area) : 0;
  }

  #coincide(a: number, b: number): boolean {
    return this.x[a] === this.x[b] && this.y[a] === this.y[b];
  }

  #isEar(a: number, b: number, c: number): boolean {
    // A repeated point or a spike of no width can go at once: it covers nothing.
    if (this.#side(a, b, c) <= 0) return this.#coincide(a, b) || this.#coincide(b, c) || this.#coincide(a, c);
    return !this.#runBlocks(0, this.#dentCount, a, b, c);
  }

  #runBlocks(start: number, end: number, a: number, b: number, c: number): boolean {
    if (end - start > SHORT_RUN) {
      if (
        this.#isClear(start, end, c, a) ||
        this.#isClear(start, end, a, b) ||
        this.#isClear(start, end, b, c)
      )
        return false;
      const middle = (start + end) >> 1;
      return this.#runBlocks(start, middle, a, b, c) || this.#runBlocks(middle, end, a, b, c);
    }
    for (let at = start; at < end; at++) {
      const dent = this.#dents[at];
      if (this.#after[dent] >= 0 && this.#blocks(dent, a, b, c)) return true;
    }
    return false;
  }

  #blocks(dent: number, a: number, b: number, c: number): boolean {
    if (this.#side(c, a, dent) < 0 || this.#side(a, b, dent) < 0 || this.#side(b, c, dent) < 0) return false;
    // The slit that joins a hole to the outline passes its two ends twice.
    return !(this.#coincide(dent, a) || this.#coincide(dent, b) || this.#coincide(dent, c));
  }
}
