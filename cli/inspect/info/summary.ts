// What `catalyze info` tells of a file.

import { settleGhosts } from "../../../core/data/blanking.ts";
import { boundsOf } from "../../../core/data/bounds.ts";
import { CELL_TYPES } from "../../../core/data/cell-types.ts";
import { cellCount, lengthOf, pointCount } from "../../../core/data/counts.ts";
import {
  type Bounds,
  type Composite,
  type DataObject,
  type Dataset,
  type Extent,
  isComposite,
  isStructured,
  POLY_PARTS,
  type Vector3,
} from "../../../core/data/dataset.ts";
import { HIGH_ORDER_TYPES } from "../../../core/data/high-order-types.ts";
import { heap } from "../../../core/data/memory.ts";
import {
  type ArraySummary,
  summarizeArrays,
  uniteArrays,
} from "../../../core/kernels/arrays/array-summary.ts";
import { expandPattern } from "../../replay/file-names.ts";
import { openSeries } from "../../replay/series.ts";

/** The figures of composite data are those of all its blocks together. */
export interface Summary {
  readonly kind: DataObject["kind"];
  readonly points: number;
  readonly cells: number;
  readonly rows: number;
  readonly bounds: Bounds | null;
  readonly extent?: Extent;
  readonly spacing?: Vector3;
  /** The number of cells of each type, for a mesh. */
  readonly cellTypes?: Readonly<Record<string, number>>;
  readonly arrays: readonly ArraySummary[];
  readonly blocks?: readonly BlockSummary[];
}

export interface BlockSummary {
  readonly name?: string;
  readonly level?: number;
  readonly data: Summary | null;
}

export interface FileSummary extends Summary {
  readonly file: string;
  /** For a series. The other figures are those of its first step. */
  readonly steps?: readonly { readonly step: number; readonly time: number }[];
}

const TYPE_NAMES = new Map<number, string>([
  ...Object.entries(CELL_TYPES).map(([name, [type]]) => [type, name] as const),
  ...Object.entries(HIGH_ORDER_TYPES).map(([name, type]) => [type, name] as const),
]);

function countCellTypes(data: Extract<Dataset, { kind: "polydata" | "unstructured" }>): [string, number][] {
  if (data.kind === "polydata") return POLY_PARTS.map((part) => [part, lengthOf(data[part])]);
  const counts = new Array<number>(256).fill(0);
  for (let cell = 0; cell < data.types.length; cell++) counts[data.types[cell]]++;
  return counts.map((count, type) => [TYPE_NAMES.get(type) ?? `type ${type}`, count]);
}

function structureOf(data: Dataset): Partial<Summary> {
  if (data.kind === "image") return { extent: data.extent, spacing: data.spacing };
  if (isStructured(data)) return { extent: data.extent };
  return { cellTypes: Object.fromEntries(countCellTypes(data).filter(([, count]) => count > 0)) };
}

function uniteBounds(a: Bounds | null, b: Bounds | null): Bounds | null {
  return a && b ? (a.map((value, at) => (at % 2 ? Math.max : Math.min)(value, b[at])) as Bounds) : (a ?? b);
}

function summarizeComposite(data: Composite): Summary {
  const blocks = data.blocks.map(
    (block): BlockSummary => ({
      name: block.name,
      level: "level" in block ? Number(block.level) : undefined,
      data: block.data && summarize(block.data),
    }),
  );
  const parts = blocks.flatMap((block) => block.data ?? []);
  const total = (key: "points" | "cells" | "rows"): number => parts.reduce((sum, part) => sum + part[key], 0);
  return {
    kind: data.kind,
    points: total("points"),
    cells: total("cells"),
    rows: total("rows"),
    bounds: parts.map((part) => part.bounds).reduce(uniteBounds, null),
    arrays: uniteArrays([...summarizeArrays(data), ...parts.flatMap((part) => part.arrays)]),
    blocks,
  };
}

export function summarize(data: DataObject): Summary {
  if (isComposite(data)) return summarizeComposite(data);
  const { kind } = data;
  const arrays = summarizeArrays(settleGhosts(data));
  if (kind === "table")
    return { kind, points: 0, cells: 0, rows: data.rowData[0]?.tuples ?? 0, bounds: null, arrays };
  const bounds = boundsOf(data, heap);
  const counts = { points: pointCount(data), cells: cellCount(data), rows: 0 };
  return { kind, ...counts, bounds: bounds[0] <= bounds[1] ? bounds : null, ...structureOf(data), arrays };
}

export function summarizeFile(file: string): FileSummary {
  const frames = openSeries(expandPattern(file));
  const steps = frames.length > 1 ? frames.map(({ step, time = step }) => ({ step, time })) : undefined;
  return { file, steps, ...summarize(frames[0].read()) };
}
