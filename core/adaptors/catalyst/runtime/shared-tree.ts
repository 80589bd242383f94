// Asks the simulation's library about the tree of the call that it is in. library/tree.c is the other end.
import type { DataArray } from "../../../data/array.ts";
import { bytesOf } from "../../../data/memory.ts";
import type { SharedArray } from "../../native/runtime/calls.ts";
import { receiveFrame, sendFrame } from "../../native/runtime/channel.ts";
import type { MapRegion } from "../../native/runtime/mapping.ts";
import { Regions } from "../../native/runtime/regions.ts";
import type { Outline, Tree } from "../blueprint/node.ts";

const [DESCRIBE, COPY, SAMPLE] = [0, 1, 2];

function ask<Reply>(question: number, ids: readonly number[]): Reply {
  sendFrame("question", question, bytesOf(Int32Array.from(ids)));
  return JSON.parse(new TextDecoder().decode(receiveFrame().bytes));
}

export class SharedTree implements Tree {
  readonly #regions: Regions;
  #hasCopied = false;

  constructor(mapRegion: MapRegion) {
    this.#regions = new Regions(mapRegion);
  }

  describe(id: number): Outline {
    return ask(DESCRIBE, [id]);
  }

  copy(name: string, ids: readonly number[]): DataArray | string {
    const reply = ask<{ array: SharedArray } | { fault: string }>(COPY, ids);
    this.#hasCopied = true;
    return "fault" in reply ? reply.fault : this.#regions.view(name, reply.array);
  }

  sample(ids: readonly number[]): string {
    return ask<{ hash: string }>(SAMPLE, ids).hash;
  }

  /** Lets go of the memory that this call did not use again. */
  endCall(): void {
    if (this.#hasCopied) this.#regions.sweep();
    this.#hasCopied = false;
  }
}
