import { type DataArray, NUMERIC_TYPES, type TypedArray } from "../../../data/array.ts";
import type { TypedArrayClass } from "../../../data/memory.ts";
import type { SharedArray } from "./calls.ts";

const MEMORY_DESCRIPTOR = 4;

/** What addon/shared-memory.c offers. */
export interface SharedMemoryAddon {
  /** Maps a part of a file for reading only, so that no fault of the runtime can reach the simulation's arrays. */
  map(descriptor: number, offset: number, size: number): ArrayBuffer;
  /** Empties the buffer and all its views. */
  unmap(buffer: ArrayBuffer): void;
  /** Ends this process as soon as the other end of a socket closes, whatever it is doing then. */
  endWith(descriptor: number): void;
}

/** The regions of shared memory that one grid, or one step's fields, lie in. */
export class Regions {
  readonly #addon: SharedMemoryAddon;
  readonly #mapped = new Map<number, ArrayBuffer>();
  #used = new Set<number>();

  constructor(addon: SharedMemoryAddon) {
    this.#addon = addon;
  }

  view(name: string, { type, components, tuples, stride, role, buffers }: SharedArray): DataArray {
    const Type: TypedArrayClass<TypedArray> = NUMERIC_TYPES[type];
    const length = (tuples - 1) * stride + components / buffers.length;
    const views = buffers.map(([offset, size, start]) => new Type(this.#region(offset, size), start, length));
    const roles = role ? [role] : [];
    return { name, type, components, tuples, stride, roles, buffers: tuples > 0 ? views : [new Type(0)] };
  }

  /** Unmaps the regions that no view was made of since the last sweep. The others keep their page tables. */
  sweep(): void {
    for (const [offset, buffer] of this.#mapped) {
      if (this.#used.has(offset)) continue;
      this.#addon.unmap(buffer);
      this.#mapped.delete(offset);
    }
    this.#used = new Set();
  }

  #region(offset: number, size: number): ArrayBuffer {
    const buffer = this.#mapped.get(offset) ?? this.#addon.map(MEMORY_DESCRIPTOR, offset, size);
    this.#mapped.set(offset, buffer);
    this.#used.add(offset);
    return buffer;
  }
}
