import type { Memory } from "../../../data/memory.ts";
import type { BuiltCells } from "../../../kernels/cells/cell-list.ts";
import { placesOf, renumber } from "../../../kernels/ids/id-lists.ts";
import { IntList } from "../../../kernels/ids/int-list.ts";
import { joinParts, uniformPart } from "../../../kernels/surface/parts.ts";
import { reverseFaces } from "../../../kernels/surface/winding.ts";

/**
 * The points of a sweep, in layers. Each starts with the points that leave a trace. Only the first and the last go on
 * with the other points of the caps.
 */
export class Layers {
  /** The input's points, as a full layer lists them. */
  readonly order: Int32Array;
  /** The place of each input point in a layer. */
  readonly places: Int32Array;
  /** The first point of each layer, and then the number of all points. */
  readonly starts: Int32Array;

  constructor(tracing: Int32Array[], caps: Int32Array, count: number, layers: number, memory: Memory) {
    const order = new IntList(memory, count);
    const seen = memory.zeros(Uint8Array, count);
    function add(ids: Int32Array): void {
      for (let at = 0; at < ids.length; at++) {
        if (!seen[ids[at]]) order.push(ids[at]);
        seen[ids[at]] = 1;
      }
    }
    tracing.forEach(add);
    const traced = order.length;
    add(caps);
    this.order = order.finish();
    this.places = placesOf(this.order, count, memory);
    this.starts = memory.zeros(Int32Array, layers + 1);
    for (let layer = 0; layer < layers; layer++) {
      this.starts[layer + 1] =
        this.starts[layer] + (layer === 0 || layer === layers - 1 ? order.length : traced);
    }
  }

  /** The input point that each point is a copy of. */
  sources(memory: Memory): Int32Array {
    const { starts, order } = this;
    const sources = memory.empty(Int32Array, starts[starts.length - 1]);
    for (let layer = 1; layer < starts.length; layer++) {
      sources.set(order.subarray(0, starts[layer] - starts[layer - 1]), starts[layer - 1]);
    }
    return sources;
  }

  /** For each cell of `size` points, one that lists those points in each layer in turn: a poly-line or a strip. */
  trace({ connectivity, sources }: BuiltCells, size: number, steps: number, memory: Memory): BuiltCells {
    const { starts, places } = this;
    const ids = memory.empty(Int32Array, connectivity.length * (steps + 1));
    for (let first = 0, to = 0; first < connectivity.length; first += size) {
      for (let step = 0; step <= steps; step++) {
        const start = starts[step + 1 < starts.length ? step : 0];
        for (let at = first; at < first + size; at++) ids[to++] = start + places[connectivity[at]];
      }
    }
    return uniformPart(ids, size * (steps + 1), sources, memory);
  }

  /** The faces on the last layer, and reversed on the first. */
  cap(faces: BuiltCells, memory: Memory): BuiltCells {
    const { length } = faces.connectivity;
    const caps = joinParts(reverseFaces(faces, "all", memory), faces, memory);
    const ids = renumber(caps.connectivity, this.places, caps.connectivity);
    const last = this.starts[this.starts.length - 2];
    for (let at = length; at < ids.length; at++) ids[at] += last;
    return caps;
  }
}
