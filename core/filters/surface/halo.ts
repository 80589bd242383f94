import { bytesOf } from "../../data/memory.ts";
import { IN_GHOSTS, IN_NO_CELL, IN_OWN_CELL, pointUses } from "../../kernels/meshes/point-uses.ts";
import { type Letter, post } from "../../kernels/pieces/directory.ts";
import type { Mesh } from "../../kernels/pieces/meshes.ts";
import { findSeams, pointsWithIds } from "../../kernels/pieces/seams.ts";
import type { Ranks } from "../../parallel/statistics.ts";

/** For a method that moves the points of a piece with a layer of ghosts, again and again. */
export interface Halo {
  /** 1 for each point that another rank moves: one that only ghost cells have, or that a lower rank's cells have too. */
  readonly foreign: Uint8Array;
  /** Fetches the positions of those points. Collective. */
  refresh(xyz: Float64Array): void;
}

/** Collective. */
export function haloOf(mesh: Mesh, ranks: Ranks): Halo {
  const uses = pointUses(mesh, ranks);
  const { xyz: given, ids } = pointsWithIds(mesh, ranks);
  const inUse = Float64Array.from(given, (value, at) =>
    uses[(at / 3) | 0] === IN_NO_CELL ? Number.NaN : value,
  );
  const [{ seams }] = findSeams([{ group: 0, xyz: inUse, ids }], ranks);
  const trade = (flags: Uint8Array): Letter<Int32Array>[] =>
    post(
      [seams.map(([other, points]): Letter<Int32Array> => [other, points.map((id) => flags[id])])],
      ranks,
    )[0];

  const foreign = uses.map((use) => Number(use === IN_GHOSTS));
  for (const [seam, [{ rank }, theirs]] of trade(uses).entries()) {
    if (rank > ranks.communicator.rank) continue;
    for (const [at, point] of seams[seam][1].entries()) if (theirs[at] === IN_OWN_CELL) foreign[point] = 1;
  }
  const targets = trade(foreign).map(([, theirs], seam) => seams[seam][1].filter((_, at) => !theirs[at]));
  const sources = seams.map(([{ rank }, points]) => ({
    rank,
    points: points.filter((point) => !foreign[point]),
  }));

  function refresh(xyz: Float64Array): void {
    const outgoing = sources.map(({ rank, points }): [number, Uint8Array] => {
      const values = new Float64Array(3 * points.length);
      for (let at = 0; at < values.length; at++) values[at] = xyz[3 * points[(at / 3) | 0] + (at % 3)];
      return [rank, bytesOf(values)];
    });
    for (const [seam, bytes] of [...ranks.communicator.exchange(new Map(outgoing)).values()].entries()) {
      const values = new Float64Array(new Uint8Array(bytes).buffer);
      for (let at = 0; at < values.length; at++) xyz[3 * targets[seam][(at / 3) | 0] + (at % 3)] = values[at];
    }
  }
  return { foreign, refresh };
}
