// A dataset that grows by rows, and never writes over a byte that the file's last revision shows.
import type { ValueType } from "../../data/array.ts";
import { type Child, ChunkIndex, type Chunking, type IndexState } from "./chunk-index.ts";
import { chunkFor, compress, decompress } from "./chunks.ts";
import type { Draft } from "./draft.ts";
import { type Attributes, addDataset, widthOf } from "./objects.ts";
import type { Space } from "./space.ts";

export interface DatasetForm {
  readonly type: ValueType;
  /** The shape of one row. */
  readonly row: readonly number[];
  /** Deflate's level, or 0. */
  readonly level: number;
  /** While the file has one revision, its only row is shown as the whole dataset. */
  readonly squeezes?: boolean;
  readonly growsSlowly?: boolean;
}

export interface DatasetState extends DatasetForm, IndexState {
  rows: number;
  /** It is chosen when the first rows come. */
  chunk?: number[];
  /**
   * A compressed dataset keeps its unfinished chunk uncompressed, in one of two places from this address on.
   * The next one goes to the other, since the last revision may still show this one.
   */
  tails?: number;
}

const product = (lengths: readonly number[]): number => lengths.reduce((a, b) => a * b, 1);

export class GrowingDataset {
  readonly state: DatasetState;
  readonly #space: Space;
  readonly #width: number;
  #chunking!: Chunking;
  #index!: ChunkIndex;
  #writtenBytes = 0;
  /** The address of the last chunk of the last revision. */
  #shown?: number;

  constructor(state: DatasetState, space: Space) {
    this.state = state;
    this.#space = space;
    this.#width = widthOf(state.type);
    this.#takeUp();
  }

  /** Announces rows that `append` will bring before the next commit, and returns the number of the first. */
  reserve(rows: number): number {
    const { state } = this;
    if (rows > 0 && !state.chunk) {
      const chunk = chunkFor([rows, ...state.row], this.#width, state.growsSlowly);
      state.chunk = state.squeezes ? chunk.with(0, 1) : chunk;
      this.#takeUp();
    }
    state.rows += rows;
    return state.rows - rows;
  }

  /** Adds the next of the reserved bytes, which need not be whole rows. */
  append(bytes: Uint8Array): void {
    const chunkBytes = this.#chunking.bytes;
    const held = this.#writtenBytes % chunkBytes;
    this.#writtenBytes += bytes.length;
    const fitting = held > 0 ? Math.min(chunkBytes - held, bytes.length) : 0;
    if (fitting > 0) {
      const [address] = this.#index.last as Child;
      this.#space.write(bytes.subarray(0, fitting), address + held);
      if (this.state.level > 0 && held + fitting === chunkBytes)
        this.#index.replaceLast(this.#compressed(this.#space.read(address, chunkBytes)));
    }
    const rest = bytes.subarray(fitting);
    if (this.state.level > 0) {
      for (let at = 0; at < rest.length; at += chunkBytes) {
        const chunk = rest.subarray(at, at + chunkBytes);
        this.#push(chunk.length === chunkBytes ? this.#compressed(chunk) : this.#tail(chunk));
      }
    } else {
      const start = this.#space.allocate(Math.ceil(rest.length / chunkBytes) * chunkBytes);
      this.#space.write(rest, start);
      for (let at = 0; at < rest.length; at += chunkBytes) this.#push([start + at, chunkBytes]);
    }
  }

  /** Becomes what it was in a revision that had `rows` rows, in a file of `size` bytes. */
  truncate(rows: number, size: number): void {
    const { state } = this;
    const chunkBytes = this.#chunking.bytes;
    const bytes = rows * product(state.row) * this.#width;
    this.#index.truncate(Math.ceil(bytes / chunkBytes), this.#space);
    if (state.level > 0 && bytes % chunkBytes > 0) {
      const [address, stored] = this.#index.last as Child;
      const chunk = decompress(this.#space.read(address, stored), this.#width, chunkBytes);
      this.#index.replaceLast(this.#tail(chunk));
    }
    state.rows = rows;
    if (rows === 0) state.chunk = undefined;
    if (state.tails !== undefined && state.tails >= size) state.tails = undefined;
    this.#takeUp();
  }

  /** Adds its header and the open part of its index, and returns the header's address. */
  addTo(draft: Draft, attributes: Attributes, revisions: number): number {
    const { type, level, row, squeezes } = this.state;
    const grows = !squeezes || revisions > 1;
    const shape = grows ? [this.state.rows, ...row] : row;
    const chunk = this.#chunking.chunk.slice(grows ? 0 : 1);
    let index = this.#index;
    if (!grows) {
      // Its keys are shorter, so it needs an index of its own.
      index = new ChunkIndex({ count: 0, open: [] }, { ...this.#chunking, shape, chunk }, level > 0);
      const store = (node: Uint8Array): number => draft.add(node).end - node.length;
      for (const child of this.#index.chunks(this.#space)) index.push(child, store);
    }
    return addDataset(draft, { type, shape, grows, chunk, index: index.addTo(draft), level }, attributes);
  }

  #takeUp(): void {
    const { state } = this;
    const shape = [state.rows, ...state.row];
    const chunk = state.chunk ?? shape.with(0, 1);
    this.#chunking = { shape, chunk, bytes: product(chunk) * this.#width };
    this.#index = new ChunkIndex(state, this.#chunking, state.level > 0);
    this.#writtenBytes = product(shape) * this.#width;
    this.#shown = this.#index.last?.[0];
  }

  #push(chunk: Child): void {
    this.#index.push(chunk, (node) => this.#space.append(node));
  }

  #compressed(chunk: Uint8Array): Child {
    const stored = compress(chunk, this.#width, this.state.level);
    return [this.#space.append(stored), stored.length];
  }

  #tail(start: Uint8Array): Child {
    const { bytes } = this.#chunking;
    this.state.tails ??= this.#space.allocate(2 * bytes);
    const address = this.state.tails + (this.#shown === this.state.tails ? bytes : 0);
    this.#space.write(start, address);
    return [address, bytes];
  }
}
