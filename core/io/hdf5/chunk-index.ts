// Says where the chunks of a dataset lie: a B-tree of version 1 that grows only at its end.
// A full node is written once, and never changes. The nodes on the way to the last chunk are open, and part of each revision.
import { Draft, UNDEFINED } from "./draft.ts";
import { FAN_OUT } from "./objects.ts";
import type { Space } from "./space.ts";

/** A chunk, or a node, whose size is not needed. */
export type Child = readonly [address: number, size: number];

export interface IndexState {
  count: number;
  /** The children of the open node of each level, from the leaves up. Above the leaves, the open child is left out. */
  open: Child[][];
}

/** How a dataset is cut. Chunks are numbered in the order of its values. */
export interface Chunking {
  /** The dataset's, whose first dimension does not matter. */
  readonly shape: readonly number[];
  readonly chunk: readonly number[];
  readonly bytes: number;
}

const NODE_HEADER_BYTES = 24;
/** Marks a chunk as having passed no filter. */
const UNFILTERED = 3;

export class ChunkIndex {
  readonly #state: IndexState;
  readonly #chunking: Chunking;
  readonly #isFiltered: boolean;
  readonly #keyBytes: number;
  readonly #nodeBytes: number;

  constructor(state: IndexState, chunking: Chunking, isFiltered: boolean) {
    this.#state = state;
    this.#chunking = chunking;
    this.#isFiltered = isFiltered;
    this.#keyBytes = 16 + 8 * chunking.chunk.length;
    this.#nodeBytes = NODE_HEADER_BYTES + this.#keyBytes + FAN_OUT * (this.#keyBytes + 8);
  }

  get last(): Child | undefined {
    return this.#state.open[0]?.at(-1);
  }

  replaceLast(chunk: Child): void {
    this.#state.open[0].splice(-1, 1, chunk);
  }

  /** `store` keeps each node that is now full, and returns its address. */
  push(chunk: Child, store: (node: Uint8Array) => number): void {
    const { open } = this.#state;
    open[0] ??= [];
    for (let level = 0; open[level].length === FAN_OUT; level++) {
      const node = this.#addNode(new Draft(0), level, open[level]);
      open[level] = [];
      open[level + 1] ??= [];
      open[level + 1].push([store(node.bytes), 0]);
    }
    open[0].push(chunk);
    this.#state.count++;
  }

  /** Adds the open nodes, and returns the address of the root. */
  addTo(draft: Draft): number {
    let address = UNDEFINED;
    for (const [level, children] of this.#state.open.entries()) {
      const below: Child[] = level > 0 ? [[address, 0]] : [];
      address = draft.end;
      this.#addNode(draft, level, [...children, ...below]);
    }
    return address;
  }

  /** Every chunk, in order. */
  chunks(space: Space): Child[] {
    const under = (children: readonly Child[], level: number): readonly Child[] =>
      level === 0 ? children : children.flatMap((node) => under(this.#readNode(space, node), level - 1));
    return this.#state.open.map(under).reverse().flat();
  }

  /** Becomes what it was when it had `count` chunks. */
  truncate(count: number, space: Space): void {
    const { open } = this.#state;
    for (let level = open.length - 1; level >= 0 && count > 0; level--) {
      const place = Math.floor((count - 1) / FAN_OUT ** level) % FAN_OUT;
      const children = open[level];
      if (level > 0 && place < children.length) open[level - 1] = this.#readNode(space, children[place]);
      children.length = level > 0 ? place : place + 1;
    }
    while (open.length > 0 && (count === 0 || open.at(-1)?.length === 0)) open.pop();
    this.#state.count = count;
  }

  /** The node of a level that holds the last chunk. */
  #addNode(draft: Draft, level: number, children: readonly Child[]): Draft {
    const { count } = this.#state;
    const end = draft.end + this.#nodeBytes;
    const span = FAN_OUT ** level;
    const first = count - 1 - ((count - 1) % (span * FAN_OUT));
    draft.add("TREE").integers(1, 1, level).integers(2, children.length).integers(8, UNDEFINED, UNDEFINED);
    for (const [place, [address, size]] of children.entries())
      this.#addKey(draft, first + place * span, size).integers(8, address);
    return this.#addKey(draft, count, 0).zeros(end - draft.end);
  }

  #addKey(draft: Draft, number: number, size: number): Draft {
    const { shape, chunk, bytes } = this.#chunking;
    // The last entry is for the bytes of a value, which no chunk cuts.
    const corner = new Array<number>(chunk.length + 1).fill(0);
    let rest = number;
    for (let axis = chunk.length - 1; axis > 0; axis--) {
      const along = shape[axis] / chunk[axis];
      corner[axis] = (rest % along) * chunk[axis];
      rest = Math.floor(rest / along);
    }
    corner[0] = rest * chunk[0];
    return draft
      .integers(4, size, this.#isFiltered && size === bytes ? UNFILTERED : 0)
      .integers(8, ...corner);
  }

  #readNode(space: Space, [address]: Child): Child[] {
    const node = space.read(address, this.#nodeBytes);
    return Array.from({ length: FAN_OUT }, (_, place) => {
      const key = NODE_HEADER_BYTES + place * (this.#keyBytes + 8);
      return [Number(node.readBigUInt64LE(key + this.#keyBytes)), node.readUInt32LE(key)];
    });
  }
}
