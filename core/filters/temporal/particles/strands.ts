// Sorts the points of particles into strands, such as the path of one particle, and makes polydata of them.
import type { DataArray } from "../../../data/array.ts";
import { findArray } from "../../../data/attributes.ts";
import type { PolyData } from "../../../data/dataset.ts";
import { EMPTY_POLYDATA } from "../../../data/empty.ts";
import type { Memory } from "../../../data/memory.ts";
import { uniformCells } from "../../../data/meshes.ts";
import { CellList } from "../../../kernels/cells/cell-list.ts";
import { everyId } from "../../../kernels/ids/id-lists.ts";
import { addTo } from "../../../kernels/tracing/relay.ts";
import { exchangeValues } from "../../../parallel/gather.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { joinLedgers, type Ledger, numbersIn, pickRows } from "../ledger/ledger.ts";
import { POINTS, RELEASES } from "./swarm.ts";
import { SAMPLE } from "./trails.ts";

/** The columns that say which strand a point belongs to, and where in it. */
export interface Strands {
  readonly strand: string;
  readonly along: string;
}

/** Whole strands are dealt out among the ranks, and each is in order. Collective. */
function sorted(points: Ledger, { strand, along }: Strands, ranks: Ranks): Ledger {
  const { rank, size } = ranks.communicator;
  let own = points;
  if (size > 1) {
    const strands = numbersIn(points, strand, ranks);
    // Even a rank that gets no point must have the arrays.
    const homes = new Map<number, number[]>([[rank, []]]);
    for (let row = 0; row < points.rows; row++) addTo(homes, strands[row] % size, row);
    const mail = new Map(
      Array.from(homes, ([home, rows]) => [home, pickRows(points, Int32Array.from(rows), ranks)]),
    );
    own = joinLedgers([...exchangeValues(mail, ranks).values()], ranks);
  }
  const [strands, places] = [numbersIn(own, strand, ranks), numbersIn(own, along, ranks)];
  const order = everyId(own.rows, ranks).sort((a, b) => strands[a] - strands[b] || places[a] - places[b]);
  return pickRows(own, order, ranks);
}

function bareCloud({ columns }: Ledger): PolyData {
  const points = { ...(findArray(columns, POINTS) as DataArray), name: "Points" };
  const pointData = columns.filter(({ name }) => name !== POINTS && name !== RELEASES && name !== SAMPLE);
  return { ...EMPTY_POLYDATA, points, pointData };
}

/** A vertex for each particle. Collective. */
export function asVertices(points: Ledger, ranks: Ranks): PolyData {
  const own = sorted(points, { strand: "ParticleId", along: RELEASES }, ranks);
  return { ...bareCloud(own), verts: uniformCells(everyId(own.rows, ranks), 1, ranks) };
}

function linesThrough(
  points: Ledger,
  { strand, along }: Strands,
  widestGap: number,
  memory: Memory,
): PolyData["lines"] {
  const [strands, places] = [numbersIn(points, strand, memory), numbersIn(points, along, memory)];
  const cells = new CellList(memory);
  for (let start = 0, end = 1; start < points.rows; end++) {
    if (strands[end] === strands[start] && places[end] - places[end - 1] <= widestGap) continue;
    if (end - start > 1) {
      for (let point = start; point < end; point++) cells.add(point);
      cells.end(start);
    }
    start = end;
  }
  const { offsets, connectivity } = cells.finish();
  return { offsets, connectivity };
}

/** A line for each strand, broken where its points are more than `widestGap` apart. A lone point has no cell. Collective. */
export function asLines(points: Ledger, strands: Strands, widestGap: number, ranks: Ranks): PolyData {
  const own = sorted(points, strands, ranks);
  return { ...bareCloud(own), lines: linesThrough(own, strands, widestGap, ranks) };
}
