// What a viewer draws of a node's result, brought to the first rank.

import type { DataArray } from "../data/array.ts";
import { leavesOf } from "../data/composite.ts";
import { type DataObject, POLY_PARTS, type PolyData, type Table } from "../data/dataset.ts";
import { isEmpty } from "../data/empty.ts";
import { surfaceOrCloud } from "../kernels/boundary/surface-or-cloud.ts";
import { appendArrays } from "../kernels/meshes/append.ts";
import { sumsOver } from "../parallel/combine.ts";
import { gather } from "../parallel/gather.ts";
import type { Context } from "../pipeline/context.ts";
import { rowCount } from "./figures.ts";
import { MAX_CONTENT_BYTES, MAX_TABLE_ROWS } from "./limits.ts";
import type { Content, Extract } from "./protocol.ts";

export type Findings = Pick<Extract, "figures" | "content" | "problem">;

/** About what `pack` takes to describe one array. */
const DESCRIPTION_BYTES = 200;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

function arrayBytes({ name, buffers, tuples, components }: DataArray): number {
  const [first] = buffers;
  const values = ArrayBuffer.isView(first)
    ? tuples * components * first.BYTES_PER_ELEMENT
    : Buffer.byteLength(JSON.stringify(buffers));
  return DESCRIPTION_BYTES + name.length + values;
}

function surfaceBytes(surface: PolyData): number {
  const { points, pointData, cellData, fieldData } = surface;
  const cells = POLY_PARTS.map(
    (part) => surface[part].offsets.byteLength + surface[part].connectivity.byteLength,
  );
  return sum([...cells, ...[points, ...pointData, ...cellData, ...fieldData].map(arrayBytes)]);
}

/** The bytes that the extracts of one step may still take. It stays the same on all ranks. */
export class Allowance {
  #left = MAX_CONTENT_BYTES;

  /** The content, if what all ranks hold of it fits; or else the reason, and `collect` is not called. Collective. */
  spend(own: number, { communicator }: Context, collect: () => Content | undefined): Findings {
    const [bytes] = communicator.allReduce([own], "sum");
    if (bytes > this.#left) {
      const [needed, left, limit] = [
        Math.ceil(bytes / 1e6),
        Math.floor(this.#left / 1e6),
        MAX_CONTENT_BYTES / 1e6,
      ];
      const reason = `This takes ${needed} MB, and ${left} MB are left of the ${limit} MB that a step may send.`;
      return {
        problem: { reason, remedy: "Show fewer nodes, or a smaller one such as a slice, or a view." },
      };
    }
    this.#left -= bytes;
    return { content: collect() };
  }
}

/** This rank's tables as one, with no more rows than the ranks before it have left room for. Collective. */
function firstRows(tables: readonly Table[], context: Context): { arrays: DataArray[]; count: number } {
  const { before } = sumsOver(sum(tables.map(rowCount)), context);
  let room = Math.max(0, MAX_TABLE_ROWS - before);
  const stretches = tables.map((table) => {
    const count = Math.min(room, rowCount(table));
    room -= count;
    return { arrays: table.rowData, count };
  });
  return { arrays: appendArrays(stretches, context), count: sum(stretches.map(({ count }) => count)) };
}

/** Data with any point is drawn, and its tables are left out. The result means something on the first rank alone. Collective. */
export function contentOf(data: DataObject, allowance: Allowance, context: Context): Findings {
  const leaves = leavesOf(data);
  const tables = leaves.filter((leaf) => leaf.kind === "table");
  const datasets = leaves.filter((leaf) => leaf.kind !== "table").filter((leaf) => !isEmpty(leaf));
  const [mostTables, mostDatasets] = context.communicator.allReduce([tables.length, datasets.length], "max");
  if (mostTables > 0 && mostDatasets === 0) {
    const rows = firstRows(tables, context);
    return allowance.spend(sum(rows.arrays.map(arrayBytes)), context, () => ({
      type: "table",
      table: { kind: "table", rowData: appendArrays(gather(rows, context), context), fieldData: [] },
    }));
  }
  const surfaces = datasets
    .map((leaf) => surfaceOrCloud(leaf, context))
    .filter((surface) => !isEmpty(surface));
  return allowance.spend(sum(surfaces.map(surfaceBytes)), context, () => ({
    type: "surfaces",
    surfaces: gather(surfaces, context).flat(),
  }));
}
