import type { CellArray, PolyhedronFaces } from "../../data/dataset.ts";
import { heap, type Memory } from "../../data/memory.ts";
import { IntList } from "../ids/int-list.ts";

export interface BuiltCells extends CellArray {
  /** The input cell that each came from. */
  readonly sources: Int32Array;
}

/** Collects new cells: add a cell's points, then end it. */
export class CellList {
  /** See `IntList.specimen`. */
  static readonly specimen: CellList = new CellList(heap);

  readonly connectivity: IntList;
  readonly #offsets: IntList;
  readonly #sources: IntList;
  /** Types come in runs: the first cell of each, and its type. */
  readonly #runs: IntList;
  #type = -1;
  readonly #memory: Memory;

  /** With the numbers of cells and of their points to expect, it need not grow. */
  constructor(memory: Memory, cells = 255, points = 256) {
    this.#memory = memory;
    this.connectivity = new IntList(memory, points);
    this.#offsets = new IntList(memory, cells + 1);
    this.#sources = new IntList(memory, cells);
    this.#runs = new IntList(memory);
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
    if (type !== undefined && type !== this.#type) {
      this.#type = type;
      this.#runs.push(this.length);
      this.#runs.push(type);
    }
    this.#offsets.push(this.connectivity.length);
    this.#sources.push(source);
  }

  finish(): BuiltCells {
    return {
      offsets: this.#offsets.finish(),
      connectivity: this.connectivity.finish(),
      sources: this.#sources.finish(),
    };
  }

  types(): Uint8Array {
    const types = this.#memory.empty(Uint8Array, this.length);
    const runs = this.#runs.finish();
    for (let run = runs.length - 2, cell = types.length; run >= 0; run -= 2) {
      while (cell > runs[run]) types[--cell] = runs[run + 1];
    }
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
