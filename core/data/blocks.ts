// Builds composite data. Every rank gives the same tree, with `null` for the blocks that others hold.
import { onlyFor } from "../narrowing/guard.ts";
import { type ArraysInput, borrowArrays } from "./borrow.ts";
import type { Block, DataObject, Dataset, MultiBlock } from "./dataset.ts";

type Child = DataObject | null;

/** A tree of data, from a list or from an object whose keys name the blocks. */
export function multiBlock(
  children: readonly Child[] | Readonly<Record<string, Child>>,
  fieldData?: ArraysInput,
): MultiBlock {
  onlyFor("multiblock", "multipiece");
  const blocks: Block[] = Array.isArray(children)
    ? Array.from(children, (data) => ({ data: data ?? null }))
    : Object.entries(children).map(([name, data]) => ({ name, data: data ?? null }));
  return { kind: "multiblock", blocks, fieldData: borrowArrays(fieldData) };
}

/** The parts of one dataset. */
export function multiPiece(pieces: readonly (Dataset | null)[], fieldData?: ArraysInput): MultiBlock {
  return { ...multiBlock(pieces, fieldData), kind: "multipiece" };
}
