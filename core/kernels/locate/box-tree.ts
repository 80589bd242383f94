import { classOf, type Memory } from "../../data/memory.ts";

const LEAF_SIZE = 10;
/** How many boxes choose where a node is split. */
const SAMPLES = 24;
/** Widens a box by more than rounding to `Float32` can narrow it. */
const ROUNDING = 2 ** -22;

// A node is its range of boxes, its axis, and its first child, which the second one follows.
const START = 0;
const END = 1;
const AXIS = 2;
const CHILD = 3;
const NODE = 4;

/** A copy of twice the length, in place of an array. */
function doubled<T extends Int32Array | Float32Array>(array: T, memory: Memory): T {
  const larger = memory.empty(classOf(array), 2 * array.length);
  larger.set(array);
  memory.release(array);
  return larger;
}

/**
 * Finds the boxes around a position. A bounding interval hierarchy (Wächter and Keller, "Instant Ray Tracing", 2006)
 * adapts to graded meshes, as even bins do not. A node is split when a search first comes by, so that one probe
 * takes linear time, and only the regions that are searched are ever sorted.
 */
export class BoxTree {
  /** The ids that `around` found, in no order. */
  readonly found: number[] = [];
  /** Where each of those boxes is kept, until the next search. Before the first, they are kept in the order of `add`. */
  readonly places: number[] = [];
  /** The box around all boxes. */
  readonly bounds = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
  #ids: Int32Array;
  /** Measured from `#origin`, so that a mesh far from zero keeps its digits. */
  #boxes: Float32Array;
  readonly #origin = new Float64Array(3);
  #nodes: Int32Array;
  /** For each node, where along its axis the first child ends and the second begins. */
  #planes: Float32Array;
  #nodeCount = 1;
  readonly #stack: number[] = [];
  readonly #target = new Float64Array(3);
  readonly #memory: Memory;

  /** It grows past `expected` boxes if it must. */
  constructor(expected: number, memory: Memory) {
    const capacity = Math.max(1, expected);
    const nodes = Math.ceil((4 * capacity) / LEAF_SIZE) + 1;
    this.#memory = memory;
    this.#ids = memory.empty(Int32Array, capacity);
    this.#boxes = memory.empty(Float32Array, 6 * capacity);
    this.#nodes = memory.empty(Int32Array, NODE * nodes).fill(0, 0, NODE);
    this.#planes = memory.empty(Float32Array, 2 * nodes);
  }

  /** Add all boxes before the first search. One that is empty or not finite is left out. */
  add(id: number, box: Float64Array): void {
    if (!Number.isFinite(box[1] - box[0] + (box[3] - box[2]) + (box[5] - box[4]))) return;
    const index = this.#nodes[END]++;
    if (index === this.#ids.length) this.#grow();
    this.#ids[index] = id;
    for (let axis = 0; axis < 3; axis++) {
      if (index === 0) this.#origin[axis] = box[2 * axis];
      if (box[2 * axis] < this.bounds[2 * axis]) this.bounds[2 * axis] = box[2 * axis];
      if (box[2 * axis + 1] > this.bounds[2 * axis + 1]) this.bounds[2 * axis + 1] = box[2 * axis + 1];
      const low = box[2 * axis] - this.#origin[axis];
      const high = box[2 * axis + 1] - this.#origin[axis];
      this.#boxes[6 * index + 2 * axis] = low - Math.abs(low) * ROUNDING;
      this.#boxes[6 * index + 2 * axis + 1] = high + Math.abs(high) * ROUNDING;
    }
  }

  /** How far through a box a coordinate is: from 0 to 1 within it, and `NaN` if it is flat. */
  shareOf(place: number, axis: number, coordinate: number): number {
    const low = this.#boxes[6 * place + 2 * axis];
    return (coordinate - this.#origin[axis] - low) / (this.#boxes[6 * place + 2 * axis + 1] - low);
  }

  /** Fills `found`, and returns how many of its entries count. */
  around(position: Float64Array): number {
    const nodes = this.#nodes;
    const stack = this.#stack;
    const target = this.#target;
    for (let axis = 0; axis < 3; axis++) target[axis] = position[axis] - this.#origin[axis];
    let count = 0;
    stack[0] = 0;
    for (let depth = 1; depth > 0; ) {
      const node = stack[--depth];
      const child = nodes[NODE * node + CHILD] || this.#split(node);
      if (child === 0) {
        count = this.#scan(nodes[NODE * node + START], nodes[NODE * node + END], count);
        continue;
      }
      const value = target[nodes[NODE * node + AXIS]];
      if (value <= this.#planes[2 * node]) stack[depth++] = child;
      if (value >= this.#planes[2 * node + 1]) stack[depth++] = child + 1;
    }
    return count;
  }

  /** The ids of the boxes that meet one, in no order, and perhaps of some that miss it by rounding. */
  touching(box: ArrayLike<number>): number[] {
    const nodes = this.#nodes;
    const boxes = this.#boxes;
    const sides = Array.from(box, (side, at) => side - this.#origin[at >> 1]);
    const found: number[] = [];
    for (const stack = [0]; stack.length > 0; ) {
      const node = stack.pop() as number;
      const child = nodes[NODE * node + CHILD] || this.#split(node);
      const low = 2 * nodes[NODE * node + AXIS];
      if (child > 0 && sides[low] <= this.#planes[2 * node]) stack.push(child);
      if (child > 0 && sides[low + 1] >= this.#planes[2 * node + 1]) stack.push(child + 1);
      for (let index = nodes[NODE * node + START]; child === 0 && index < nodes[NODE * node + END]; index++) {
        let at = 0;
        while (at < 6 && sides[at] <= boxes[6 * index + at + 1] && sides[at + 1] >= boxes[6 * index + at])
          at += 2;
        if (at === 6) found.push(this.#ids[index]);
      }
    }
    return found;
  }

  #grow(): void {
    this.#ids = doubled(this.#ids, this.#memory);
    this.#boxes = doubled(this.#boxes, this.#memory);
    this.#nodes = doubled(this.#nodes, this.#memory);
    this.#planes = doubled(this.#planes, this.#memory);
  }

  #scan(start: number, end: number, foundBefore: number): number {
    const boxes = this.#boxes;
    const x = this.#target[0];
    const y = this.#target[1];
    const z = this.#target[2];
    let count = foundBefore;
    for (let index = start, at = 6 * start; index < end; index++, at += 6) {
      if (!(x >= boxes[at] && x <= boxes[at + 1] && y >= boxes[at + 2] && y <= boxes[at + 3])) continue;
      if (!(z >= boxes[at + 4] && z <= boxes[at + 5])) continue;
      this.places[count] = index;
      this.found[count++] = this.#ids[index];
    }
    return count;
  }

  /** Gives a node two children and returns the first, or 0 if it stays a leaf. */
  #split(node: number): number {
    const nodes = this.#nodes;
    const start = nodes[NODE * node + START];
    const end = nodes[NODE * node + END];
    const child = this.#nodeCount;
    if (end - start <= LEAF_SIZE || NODE * (child + 2) > nodes.length) return 0;
    const middle = this.#partition(node, start, end);
    this.#nodeCount += 2;
    nodes[NODE * node + CHILD] = child;
    this.#addNode(child, start, middle);
    this.#addNode(child + 1, middle, end);

    const boxes = this.#boxes;
    const side = 2 * nodes[NODE * node + AXIS];
    let firstEnds = -Infinity;
    let secondBegins = Infinity;
    for (let at = 6 * start + side + 1; at < 6 * middle; at += 6)
      if (boxes[at] > firstEnds) firstEnds = boxes[at];
    for (let at = 6 * middle + side; at < 6 * end; at += 6)
      if (boxes[at] < secondBegins) secondBegins = boxes[at];
    this.#planes[2 * node] = firstEnds;
    this.#planes[2 * node + 1] = secondBegins;
    return child;
  }

  #addNode(node: number, start: number, end: number): void {
    this.#nodes[NODE * node + START] = start;
    this.#nodes[NODE * node + END] = end;
    this.#nodes[NODE * node + CHILD] = 0;
  }

  /** Chooses the axis along which the most boxes lie in a row, and parts them at the mean of their middles. */
  #partition(node: number, start: number, end: number): number {
    const boxes = this.#boxes;
    const samples = Math.min(SAMPLES, end - start);
    let best = -1;
    let side = 0;
    let pivot = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      let widths = 0;
      let least = Infinity;
      let greatest = -Infinity;
      for (let sample = 0; sample < samples; sample++) {
        // Steps of the golden ratio never fall in line with the rows of a regular mesh.
        const index = samples < SAMPLES ? sample : Math.floor(((sample * 0.618034) % 1) * (end - start));
        const at = 6 * (start + index) + 2 * axis;
        const middle = boxes[at] + boxes[at + 1];
        sum += middle;
        widths += boxes[at + 1] - boxes[at];
        if (middle < least) least = middle;
        if (middle > greatest) greatest = middle;
      }
      const inRow = (greatest - least) / (widths + 1e-9 * (greatest - least));
      if (!(inRow > best)) continue;
      best = inRow;
      side = 2 * axis;
      pivot = sum / samples;
    }
    this.#nodes[NODE * node + AXIS] = side >> 1;

    let low = start;
    for (let high = end - 1; low <= high; ) {
      if (boxes[6 * low + side] + boxes[6 * low + side + 1] < pivot) low++;
      else if (boxes[6 * high + side] + boxes[6 * high + side + 1] >= pivot) high--;
      else this.#swap(low++, high--);
    }
    return low > start && low < end ? low : (start + end) >>> 1;
  }

  #swap(a: number, b: number): void {
    const boxes = this.#boxes;
    const id = this.#ids[a];
    this.#ids[a] = this.#ids[b];
    this.#ids[b] = id;
    for (let at = 0; at < 6; at++) {
      const value = boxes[6 * a + at];
      boxes[6 * a + at] = boxes[6 * b + at];
      boxes[6 * b + at] = value;
    }
  }
}
