// Brings values to the first rank in turns of a bounded size. It asks for ranges of arrays, and the others only answer.

import { type DataArray, dataArray, type Values } from "../../data/array.ts";
import { type Association, arraysOf, findArray } from "../../data/attributes.ts";
import type {
  Dataset,
  Leaf,
  POLY_PARTS,
  PolyData,
  PolyhedronFaces,
  RectilinearGrid,
  UnstructuredGrid,
} from "../../data/dataset.ts";
import { heap } from "../../data/memory.ts";
import { interleaved } from "../../data/values.ts";
import { tupleRange } from "../../kernels/meshes/append.ts";
import { toUnstructured } from "../../kernels/meshes/to-unstructured.ts";
import { exchangeValues } from "../../parallel/gather.ts";
import { pack, unpack } from "../../parallel/pack.ts";
import type { Ranks } from "../../parallel/statistics.ts";

/** The most that one task should ask for. */
export const TASK_BYTES = 1 << 22;
/** A turn ends with the task that takes it past this. */
const TURN_BYTES = 2 * TASK_BYTES;
/** What a request costs besides its values, so that many small ones fill a turn too. */
const REQUEST_BYTES = 512;

export type CellList = (typeof POLY_PARTS)[number] | "cells" | "faces";

/** An array of a leaf. Any dataset has the points, cells and types that it would have as an unstructured grid. */
export type Source =
  | readonly [Association, name: string]
  | readonly ["coordinates", axis: number]
  | readonly ["offsets" | "connectivity", CellList]
  | readonly ["points" | "types" | "cellOffsets"];

export type Request = readonly [rank: number, piece: number, source: Source, start: number, tuples: number];

/** Gives the values for requests to this rank. */
export function answersFrom(leaves: readonly Leaf[]): (request: Request) => Values {
  // Only one leaf at a time is written out as a mesh.
  let converted: [Leaf, UnstructuredGrid] | undefined;
  function meshOf(leaf: Leaf): UnstructuredGrid {
    if (converted?.[0] !== leaf) converted = [leaf, toUnstructured(leaf as Dataset, heap)];
    return converted[1];
  }
  function arrayOf(leaf: Leaf, source: Source): DataArray {
    switch (source[0]) {
      case "coordinates":
        return (leaf as RectilinearGrid).coordinates[source[1]];
      case "points":
        return ("points" in leaf ? leaf : meshOf(leaf)).points;
      case "types":
        return dataArray("", meshOf(leaf).types);
      case "cellOffsets":
        return dataArray("", (meshOf(leaf).faces as PolyhedronFaces).cellOffsets);
      case "offsets":
      case "connectivity": {
        const [member, list] = source;
        const cells = list === "cells" || list === "faces" ? meshOf(leaf)[list] : (leaf as PolyData)[list];
        return dataArray("", cells?.[member] ?? []);
      }
      default:
        return findArray(arraysOf(leaf, source[0]), source[1]) as DataArray;
    }
  }
  return ([, piece, source, start, tuples]) =>
    interleaved(tupleRange(arrayOf(leaves[piece], source), start, start + tuples), heap);
}

/** What the first rank says. Collective. */
function isAnotherTurn(says: boolean, { communicator }: Ranks): boolean {
  return communicator.allReduce([Number(says)], "max")[0] > 0;
}

/** On every rank but the first: answers until that calls `end`. Collective. */
export function answerTurns(answer: (request: Request) => Values, ranks: Ranks): void {
  const { communicator } = ranks;
  while (isAnotherTurn(false, ranks)) {
    const own = exchangeValues(new Map<number, Request[]>(), ranks).get(0);
    const packed = own && pack(own.map(answer), ranks);
    communicator.exchange(new Map(packed && [[0, packed]]));
    if (packed) ranks.release(packed);
  }
}

/** The first rank's side. Tasks are done in the order in which they were added. */
export class Turns {
  readonly #answer: (request: Request) => Values;
  readonly #ranks: Ranks;
  #tasks: [readonly Request[], (answers: Values[]) => void][] = [];
  #bytes = 0;

  constructor(answer: (request: Request) => Values, ranks: Ranks) {
    this.#answer = answer;
    this.#ranks = ranks;
  }

  /** `use` must not change the answers, which may be the simulation's memory. */
  add(requests: readonly Request[], bytes: number, use: (answers: Values[]) => void): void {
    this.#tasks.push([requests, use]);
    this.#bytes += bytes + REQUEST_BYTES * requests.length;
    if (this.#bytes >= TURN_BYTES) this.#takeTurn();
  }

  end(): void {
    this.#takeTurn();
    isAnotherTurn(false, this.#ranks);
  }

  #takeTurn(): void {
    const { communicator } = this.#ranks;
    const remote = new Map<number, Request[]>();
    for (const request of this.#tasks.flatMap(([requests]) => requests)) {
      const [rank] = request;
      if (rank > 0 && !remote.get(rank)?.push(request)) remote.set(rank, [request]);
    }
    const received = new Map<number, Iterator<Values>>();
    if (remote.size > 0) {
      isAnotherTurn(true, this.#ranks);
      exchangeValues(remote, this.#ranks);
      for (const [rank, bytes] of communicator.exchange(new Map()))
        received.set(rank, unpack<Values[]>(bytes).values());
    }
    for (const [requests, use] of this.#tasks)
      use(requests.map((request) => received.get(request[0])?.next().value ?? this.#answer(request)));
    this.#tasks = [];
    this.#bytes = 0;
  }
}
