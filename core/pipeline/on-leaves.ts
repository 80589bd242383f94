// Runs a filter of one dataset on each leaf of its input.
import type { DataObject, Leaf } from "../data/dataset.ts";
import { EMPTY_POLYDATA, EMPTY_UNSTRUCTURED } from "../data/empty.ts";
import { describeValue, refuse } from "../diagnostics/problem.ts";
import { eachLeaf } from "../parallel/leaves.ts";
import type { Context } from "./context.ts";
import type { LeafDeclaration, Product, PropertyValues } from "./declaration.ts";
import type { Runtime } from "./execute.ts";

const EMPTY: Partial<Record<Product, Leaf>> = { polydata: EMPTY_POLYDATA, unstructured: EMPTY_UNSTRUCTURED };

export function executeOnLeaves(
  declaration: LeafDeclaration,
  input: DataObject,
  properties: PropertyValues,
  { communicator, state: _, ...leafContext }: Context,
  { pool, geometry }: Runtime,
): DataObject {
  const { produces = "same" } = declaration;
  return eachLeaf(
    input,
    communicator,
    (leaf, place) => {
      const output = pool.scope(() => declaration.execute(leaf, properties, { ...leafContext, place }));
      if (!output?.kind)
        refuse(
          `Its execute returned ${describeValue(output)}, which is no dataset`,
          "Return a dataset from execute",
        );
      geometry.inherit(leaf, output);
      return output;
    },
    { fallback: EMPTY[produces], keepsGrids: produces === "same" },
  );
}
