// What the pieces of a dataset need to know of each other as a whole, in a size that does not grow with their number.
import { cellCount } from "../../data/counts.ts";
import { type Dataset, isStructured } from "../../data/dataset.ts";
import { DUPLICATE, GHOST_ARRAY } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { scramble } from "../math/random.ts";
import type { Address } from "./directory.ts";
import { type Frame, frameOf, joinFrames } from "./grid-frame.ts";
import { hasBits } from "./marks.ts";

export interface Census {
  readonly members: number;
  /** A digest of their addresses. */
  readonly company: number;
  readonly hasGhostCells: boolean;
  readonly hasPointMarks: boolean;
  /** Digests of their point arrays and of their cell arrays. Two of each are enough to show that they differ. */
  readonly arrays: readonly (readonly number[])[];
  readonly frame?: Frame;
}

/** A number for a list of arrays, whatever their order. It is `NaN` where there is nothing to hold values. */
function digestOf(data: Dataset, key: "pointData" | "cellData"): number {
  if (key === "cellData" && cellCount(data) === 0) return Number.NaN;
  let digest = 0;
  for (const { name, components } of data[key]) {
    if (name === GHOST_ARRAY) continue;
    let hash = components;
    for (let at = 0; at < name.length; at++) hash = scramble(hash ^ name.charCodeAt(at));
    digest += hash;
  }
  return digest;
}

function twoOf(digests: readonly number[]): number[] {
  return [...new Set(digests.filter((digest) => !Number.isNaN(digest)))].slice(0, 2);
}

/** Of one member: a structured piece, or all the meshes that a rank has of a dataset. */
export function censusOf(pieces: readonly Dataset[], { rank, piece }: Address, memory: Memory): Census {
  const [data] = pieces;
  return {
    members: 1,
    company: scramble(scramble(rank + 1) + piece),
    hasGhostCells: hasBits(data, "CELLS", DUPLICATE, memory),
    hasPointMarks: hasBits(data, "POINTS", DUPLICATE, memory),
    arrays: (["pointData", "cellData"] as const).map((key) =>
      twoOf(pieces.map((each) => digestOf(each, key))),
    ),
    frame: isStructured(data) ? frameOf(data, memory) : undefined,
  };
}

export function joinCensuses(a: Census, b: Census): Census {
  return {
    members: a.members + b.members,
    company: a.company + b.company,
    hasGhostCells: a.hasGhostCells || b.hasGhostCells,
    hasPointMarks: a.hasPointMarks || b.hasPointMarks,
    arrays: a.arrays.map((digests, at) => twoOf([...digests, ...b.arrays[at]])),
    frame: a.frame && b.frame && joinFrames(a.frame, b.frame),
  };
}

export function areUnlike({ arrays }: Census): boolean {
  return arrays.some((digests) => digests.length > 1);
}
