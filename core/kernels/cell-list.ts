import type { CellArray, PolyhedronFaces } from "../data/dataset.ts";
import type { Memory } from "../data/memory.ts";
import { IntList } from "./int-list.ts";

export interface BuiltCells extends CellArray {
  /** The input cell that each came from. */
  readonly sources: Int32Array;
}

/** Collects new cells: add a cell's points, then end it. */
export class CellList {
  readonly connectivity: IntList;
  readonly #offsets: IntList;
  readonly #sources: IntList;
  readonly #types: IntList;
  readonly #memory: Memory;

  constructor(memory: Memory) {
    this.#memory = memory;
    this.connectivity = new IntList(memory);
    this.#offsets = new IntList(memory);
    this.#sources = new IntList(memory);
    this.#types = new IntList(memory);
    this.#offsets.push(0);
  }

  get length(): number {
    return this.#sources.length;
  }

  add(point: number): void {
    this.connectivity.push(point);
  }

  /** Give the type of every cell, for an unstructured grid, or of none. */
  end(source: number, type?: number): void {
    this.#offsets.push(this.connectivity.length);
    this.#sources.push(source);
    if (type !== undefined) this.#types.push(type);
  }

  finish(): BuiltCells {
    return {
      offsets: this.#offsets.finish(),
      connectivity: this.connectivity.finish(),
      sources: this.#sources.finish(),
    };
  }

  types(): Uint8Array {
    const types = this.#memory.empty(Uint8Array, this.#types.length);
    types.set(this.#types.finish());
    return types;
  }
}

/** The faces of a mesh of `cells` cells, from a list in which each face's source is its cell. */
export function polyhedronFaces(
  { sources, ...faces }: BuiltCells,
  cells: number,
  memory: Memory,
): PolyhedronFaces | undefined {
  if (sources.length === 0) return undefined;
  const cellOffsets = memory.zeros(Int32Array, cells + 1);
  for (const cell of sources) cellOffsets[cell + 1]++;
  for (let cell = 1; cell < cellOffsets.length; cell++) cellOffsets[cell] += cellOffsets[cell - 1];
  return { ...faces, cellOffsets };
}
