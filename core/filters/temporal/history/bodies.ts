// The parts of an input that get tables of their own.
import { leavesOf } from "../../../data/composite.ts";
import type { DataObject, Leaf } from "../../../data/dataset.ts";

/** A block of a multiblock, or an input that is none. The pieces of a multipiece, and all of AMR, are one body. */
export interface Body {
  /** "block=N", with ParaView's flat index, or nothing for a whole input. */
  readonly label: string;
  /** Those on this rank. */
  readonly leaves: readonly Leaf[];
}

/** The same list on every rank. */
export function bodiesOf(input: DataObject): Body[] {
  if (input.kind !== "multiblock") return [{ label: "", leaves: leavesOf(input) }];
  const bodies: Body[] = [];
  let next = 0;
  function visit(data: DataObject | null): void {
    const index = next++;
    if (data?.kind === "multiblock") for (const block of data.blocks) visit(block.data);
    else bodies.push({ label: `block=${index}`, leaves: leavesOf(data) });
    if (data?.kind === "multipiece") next += data.blocks.length;
  }
  visit(input);
  return bodies;
}
