// A node's own copy of a grid, and the test of whether the next step's grid is the same.
import type { DataArray, TypedArray, Values } from "../../../data/array.ts";
import { arraysOf, findArray } from "../../../data/attributes.ts";
import { cellCount, pointCount } from "../../../data/counts.ts";
import { type DataObject, isComposite, type Leaf } from "../../../data/dataset.ts";
import { bytesOf, type Memory } from "../../../data/memory.ts";
import { givesShape } from "../../../data/shape-arrays.ts";
import { interleaved } from "../../../data/values.ts";
import { pack, unpack } from "../../../parallel/pack.ts";
import type { Context } from "../../../pipeline/context.ts";

/** Whether an array says what a point or a cell is, and not what it holds. */
export function belongsToGrid(array: DataArray): boolean {
  return givesShape(array) || array.roles.includes("globalIds") || array.roles.includes("pedigreeIds");
}

function bare(data: DataObject, keeps: (array: DataArray) => boolean): DataObject {
  const own = (arrays: readonly DataArray[]): DataArray[] => arrays.filter(keeps);
  if (isComposite(data)) {
    const blocks = data.blocks.map((block) => ({ ...block, data: block.data && bare(block.data, keeps) }));
    return { ...data, blocks, fieldData: [] } as DataObject;
  }
  if (data.kind === "table") return { ...data, rowData: own(data.rowData), fieldData: [] };
  return { ...data, pointData: own(data.pointData), cellData: own(data.cellData), fieldData: [] };
}

/** The same tree, points and cells in memory of their own, with only some of the arrays. */
export function keepGrid<D extends DataObject>(data: D, keeps = belongsToGrid): D {
  return unpack<D>(pack(bare(data, keeps)));
}

export function sameValues(a: Values, b: Values): boolean {
  if (a.length !== b.length) return false;
  const areNumbers = ArrayBuffer.isView(a) && ArrayBuffer.isView(b);
  if (areNumbers && Buffer.compare(bytesOf(a), bytesOf(b)) === 0) return true;
  // Equal values may differ in their bits, as 0 and -0 do.
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function isSame(a: unknown, b: unknown, memory: Memory): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (ArrayBuffer.isView(a)) return sameValues(a as TypedArray, b as TypedArray);
  if ("buffers" in a)
    return sameValues(interleaved(a as DataArray, memory), interleaved(b as DataArray, memory));
  return Object.keys({ ...a, ...b }).every((key) => isSame(a[key as never], b[key as never], memory));
}

const PLACES = ["points", "coordinates", "origin", "spacing", "direction"];
const CELLS = ["extent", "cells", "types", "faces", "verts", "lines", "polys", "strips"];

/** What a dataset has in place of a kept one's points and cells, as words that follow "it has". */
export type Change = string | undefined;

function changeOfShape(kept: Leaf, leaf: Leaf, mayMove: boolean, memory: Memory): Change {
  if (kept.kind !== leaf.kind) return `${leaf.kind} data in place of ${kept.kind} data`;
  if (kept.kind === "table" || leaf.kind === "table") return undefined;
  for (const [noun, count] of [
    ["points", pointCount],
    ["cells", cellCount],
  ] as const)
    if (count(kept) !== count(leaf)) return `${count(leaf)} ${noun} in place of ${count(kept)}`;
  const differ = (keys: readonly string[]): boolean =>
    keys.some((key) => !isSame(kept[key as never], leaf[key as never], memory));
  if (pointCount(leaf) === 0) return undefined;
  if (differ(CELLS)) return "other cells";
  return !mayMove && differ(PLACES) ? "points that have moved" : undefined;
}

/** With `mayMove`, the points may lie elsewhere. A grid that the simulation has declared static is compared once. */
export function changeOf(kept: Leaf, leaf: Leaf, mayMove: boolean, context: Context): Change {
  const known: { kept?: Leaf } = leaf.kind === "table" ? {} : context.derive(leaf, "same as", () => ({}));
  const change = known.kept === kept ? undefined : changeOfShape(kept, leaf, mayMove, context);
  if (change) return change;
  known.kept = kept;
  for (const association of ["POINTS", "CELLS", "ROWS"] as const) {
    for (const array of arraysOf(kept, association).filter(belongsToGrid)) {
      const now = findArray(arraysOf(leaf, association), array.name);
      if (now && !isSame(array, now, context)) return `other values of "${array.name}"`;
    }
  }
  return undefined;
}
