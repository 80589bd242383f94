import { type DataArray, NUMERIC_TYPES, type TypedArray } from "../../../data/array.ts";
import type { TypedArrayClass } from "../../../data/memory.ts";
import type { SharedArray } from "./calls.ts";
import type { Mapping, MapRegion } from "./mapping.ts";

/** The regions of shared memory that one grid, or one step's fields, lie in. */
export class Regions {
  readonly #map: MapRegion;
  readonly #mapped = new Map<string, Mapping>();
  #used = new Set<string>();

  constructor(map: MapRegion) {
    this.#map = map;
  }

  view(name: string, { type, components, tuples, stride, role, buffers }: SharedArray): DataArray {
    const Type: TypedArrayClass<TypedArray> = NUMERIC_TYPES[type];
    const length = (tuples - 1) * stride + components / buffers.length;
    const views = buffers.map(([offset, size, start]) => {
      const region = this.#region(offset, size);
      return new Type(region.buffer as ArrayBuffer, region.offset + start, length);
    });
    const roles = role ? [role] : [];
    return { name, type, components, tuples, stride, roles, buffers: tuples > 0 ? views : [new Type(0)] };
  }

  /** Unmaps the regions that no view was made of since the last sweep. The others keep their page tables. */
  sweep(): void {
    for (const [place, mapping] of this.#mapped) {
      if (this.#used.has(place)) continue;
      mapping.unmap();
      this.#mapped.delete(place);
    }
    this.#used = new Set();
  }

  #region(offset: number, size: number): Mapping {
    // The library may have given a freed region's place to another. A mapping shows whatever the file holds there.
    const place = `${offset} ${size}`;
    const mapping = this.#mapped.get(place) ?? this.#map(offset, size);
    this.#mapped.set(place, mapping);
    this.#used.add(place);
    mapping.renew?.();
    return mapping;
  }
}
