// The kinds of data, and what each algorithm makes of them.
import { DATASET_KINDS, type DataObject, type Leaf } from "../../../core/data/dataset.ts";
import { KIND_WORDS } from "../../../core/narrowing/guard.ts";
import type { Declaration, PropertyValues } from "../../../core/pipeline/declaration.ts";

export type Kind = DataObject["kind"];

export const LEAF_KINDS: readonly Leaf["kind"][] = [...DATASET_KINDS, "table"];
export const ALL_KINDS: readonly Kind[] = [...LEAF_KINDS, ...KIND_WORDS.composite];

export function isLeafKind(kind: Kind): kind is Leaf["kind"] {
  return LEAF_KINDS.some((leaf) => leaf === kind);
}

/** In the order of the data model, each once. */
export function inOrder(kinds: Iterable<Kind>): Kind[] {
  const given = new Set(kinds);
  return ALL_KINDS.filter((kind) => given.has(kind));
}

/** The kinds that the leaves of a node's output may have, as its algorithm declares them. */
export function leavesMade(
  { produces = "same", leafKinds, memory }: Declaration,
  properties: PropertyValues,
  input: readonly Leaf["kind"][],
): readonly Leaf["kind"][] {
  if (leafKinds) return input.flatMap((kind) => leafKinds(properties, kind));
  if (produces === "same") return input;
  if (produces === "moved")
    return input.map((kind) => (kind === "image" || kind === "rectilinear" ? "curvilinear" : kind));
  if (produces === "multiblock") return memory === "negligible" && input.length > 0 ? input : LEAF_KINDS;
  return LEAF_KINDS.filter((kind) => kind === produces);
}

/** All kinds that may be in an algorithm's output, trees included. Where its declaration leaves a doubt, that is more. */
export function kindsMade(
  declaration: Declaration,
  variations: readonly PropertyValues[],
  input: readonly Kind[],
): Kind[] {
  const { role, produces, innerKinds } = declaration;
  if (role === "writer" || (role === "filter" && input.length === 0)) return [];
  // One that says nothing of kinds may not have meant "same". A Show or a view is a tree that holds anything.
  if ((!produces && !innerKinds) || produces === "representation" || produces === "view")
    return [...ALL_KINDS];
  const leaves = input.filter(isLeafKind);
  const made: Kind[] = variations.flatMap((properties) => leavesMade(declaration, properties, leaves));
  // A block that lacks an array may pass through as it is.
  if (leaves.length < input.length) made.push(...input, "multiblock");
  if (produces === "multiblock") made.push("multiblock", "multipiece");
  // The ranks on which a source has no part hold empty polydata.
  if (role === "source") made.push("polydata");
  return inOrder(made);
}
