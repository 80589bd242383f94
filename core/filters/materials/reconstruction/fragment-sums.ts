// Integrals over fragments, summed over all ranks.
import { type DataArray, dataArray, type Floats } from "../../../data/array.ts";
import type { Memory } from "../../../data/memory.ts";
import { floats } from "../../../data/values.ts";
import { CatalyzeError, quote } from "../../../diagnostics/problem.ts";
import { pickTuples } from "../../../kernels/arrays/transfer.ts";
import { idsWhere } from "../../../kernels/ids/id-lists.ts";
import { determinant, mapPoints } from "../../../kernels/math/affine.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { cellArrays } from "./fractions.ts";
import type { Fragments } from "./fragments.ts";
import { type Patch, sizeOf, type Tiling } from "./tiling.ts";

/** For each patch, a tuple for each of its cells that belongs to a fragment. */
type Column = readonly Floats[];

function labelled(labels: Int32Array, memory: Memory): Int32Array {
  const mask = memory.empty(Uint8Array, labels.length);
  for (let cell = 0; cell < mask.length; cell++) mask[cell] = Number(labels[cell] >= 0);
  return idsWhere(mask, memory);
}

export class FragmentSums {
  readonly #tiling: Tiling;
  readonly #fragments: Fragments;
  readonly #ranks: Ranks;
  readonly #cells: readonly Int32Array[];

  constructor(tiling: Tiling, fragments: Fragments, ranks: Ranks) {
    this.#tiling = tiling;
    this.#fragments = fragments;
    this.#ranks = ranks;
    this.#cells = fragments.labels.map((labels) => labelled(labels, ranks));
  }

  /** How much material each cell holds. In flat data that is an area, or a length. */
  volumes(fractions: readonly Floats[]): Column {
    const { patches, flat, placement } = this.#tiling;
    const scale = determinant(placement);
    return this.#cells.map((cells, at) => {
      const [nx, ny] = sizeOf(patches[at]);
      const [xs, ys, zs] = this.#layers(patches[at], (low, high, axis) => (flat[axis] ? 1 : high - low));
      const volumes = this.#ranks.empty(Float64Array, cells.length);
      for (let to = 0; to < cells.length; to++) {
        const row = (cells[to] / nx) | 0;
        volumes[to] =
          scale * fractions[at][cells[to]] * xs[cells[to] % nx] * ys[row % ny] * zs[(row / ny) | 0];
      }
      return volumes;
    });
  }

  /** Each fragment's weighted mean of its cells' centres. Collective. */
  centres(weights: Column): Floats {
    const { patches, placement } = this.#tiling;
    const centres = this.#cells.map((cells, at) => {
      const [nx, ny] = sizeOf(patches[at]);
      const [xs, ys, zs] = this.#layers(patches[at], (low, high) => (low + high) / 2);
      const xyz = this.#ranks.empty(Float64Array, 3 * cells.length);
      for (let to = 0; to < cells.length; to++) {
        const row = (cells[to] / nx) | 0;
        xyz[3 * to] = xs[cells[to] % nx];
        xyz[3 * to + 1] = ys[row % ny];
        xyz[3 * to + 2] = zs[(row / ny) | 0];
      }
      return xyz;
    });
    const means = this.#mean(centres, 3, weights);
    return mapPoints(placement, means, means);
  }

  /** A cell array, which every block with a part of a fragment must have. Collective. */
  read(name: string, required?: number): { column: Column; components: number } {
    const ranks = this.#ranks;
    const arrays = cellArrays(this.#tiling, name, required, ranks);
    const most = arrays.reduce((count, array) => Math.max(count, array?.components ?? 1), 1);
    const [components] = ranks.communicator.allReduce([most], "max");
    const column = this.#cells.map((cells, at) => {
      const array = arrays[at];
      if (cells.length === 0) return new Float64Array(0);
      if (array?.components === components) return floats(pickTuples(array, cells, ranks), ranks);
      throw new CatalyzeError(
        `A block that holds the material lacks ${quote(name)}, or has fewer components of it.`,
        {
          remedy: "Give that cell array to all such blocks alike.",
        },
      );
    });
    return { column, components };
  }

  /** Each fragment's weighted mean of a cell array. Collective. */
  average(prefix: string, name: string, weights: Column): DataArray {
    const { column, components } = this.read(name);
    return dataArray(prefix + name, this.#mean(column, components, weights), components);
  }

  /** Collective. */
  sum(column: Column, components = 1, weights?: Column): Float64Array {
    const sums = this.#ranks.zeros(Float64Array, this.#fragments.count * components);
    for (const [at, cells] of this.#cells.entries()) {
      const [labels, values, shares] = [this.#fragments.labels[at], column[at], weights?.[at]];
      for (let member = 0, from = 0; member < cells.length; member++) {
        const to = labels[cells[member]] * components;
        const weight = shares ? shares[member] : 1;
        for (let component = 0; component < components; component++)
          sums[to + component] += weight * values[from++];
      }
    }
    return this.#ranks.communicator.allReduce(sums, "sum");
  }

  #mean(column: Column, components: number, weights: Column): Float64Array {
    const totals = this.sum(weights);
    return this.sum(column, components, weights).map((sum, at) => sum / totals[Math.floor(at / components)]);
  }

  /** A number for each layer of a patch's cells, along each axis. */
  #layers({ planes }: Patch, measure: (low: number, high: number, axis: number) => number): Float64Array[] {
    return this.#tiling.positions.map((along, axis) =>
      Float64Array.from(planes[axis].subarray(1), (plane, at) =>
        measure(along[planes[axis][at]], along[plane], axis),
      ),
    );
  }
}
