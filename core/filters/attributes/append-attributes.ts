import { type Association, ATTRIBUTE_KEYS, arraysOf, findArray } from "../../data/attributes.ts";
import { mapLeaves } from "../../data/composite.ts";
import { cellCount, pointCount } from "../../data/counts.ts";
import { type DataObject, isComposite, isStructured, type Leaf } from "../../data/dataset.ts";
import { GHOST_ARRAY } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { CatalyzeError } from "../../diagnostics/problem.ts";
import { cropGrid } from "../../kernels/meshes/subgrid.ts";
import { ownedPart } from "../../kernels/pieces/fusion.ts";
import { extentOfOwnCells } from "../../kernels/pieces/own-cells.ts";
import { defineGlobalFilter } from "../../pipeline/define.ts";

function sizeOf(leaf: Leaf | undefined): string {
  if (!leaf) return "no such block";
  if (leaf.kind === "table") return `${leaf.rowData[0]?.tuples ?? 0} rows`;
  return `${pointCount(leaf)} points and ${cellCount(leaf)} cells`;
}

/** The arrays that `data` has stay as they are, and keep their roles. */
function withArraysOf<D extends DataObject>(data: D, other: DataObject, input: number): D {
  const associations = (Object.keys(ATTRIBUTE_KEYS) as Association[]).filter(
    (key) => ATTRIBUTE_KEYS[key] in data,
  );
  const joined = associations.map((association) => {
    const arrays = [...arraysOf(data, association)];
    const taken = arrays.flatMap(({ roles }) => roles);
    for (const array of arraysOf(other, association)) {
      if (array.name === GHOST_ARRAY) continue;
      let { name } = array;
      while (findArray(arrays, name)) name += `_input_${input}`;
      arrays.push({ ...array, name, roles: array.roles.filter((role) => !taken.includes(role)) });
    }
    return [ATTRIBUTE_KEYS[association], arrays];
  });
  return { ...data, ...Object.fromEntries(joined) };
}

function withoutGhosts(leaf: Leaf, memory: Memory): Leaf {
  if (leaf.kind === "table") return leaf;
  return isStructured(leaf)
    ? cropGrid(leaf, extentOfOwnCells(leaf, memory), memory)
    : ownedPart(leaf, memory);
}

function append(data: DataObject, other: DataObject, input: number, memory: Memory): DataObject {
  const leaves = new Map<number, Leaf>();
  mapLeaves(other, (leaf, { index }) => {
    leaves.set(index, leaf);
    return null;
  });
  function join(leaf: Leaf, index: number): Leaf {
    const partner = leaves.get(index);
    if (partner && sizeOf(partner) === sizeOf(leaf)) return withArraysOf(leaf, partner, input);
    // A filter that reads its neighbours has taken the ghost cells off one of the inputs.
    const [own, theirs] = [leaf, partner].map((each) => each && withoutGhosts(each, memory));
    if (own && theirs && sizeOf(own) === sizeOf(theirs)) return withArraysOf(own, theirs, input);
    const where = isComposite(data) ? ` in block ${index}` : "";
    throw new CatalyzeError(
      `Input 0 has ${sizeOf(leaf)}${where}, but input ${input} has ${sizeOf(partner)}.`,
      {
        remedy: "Give it inputs on the same mesh. ResampleWithDataset moves arrays from one mesh to another.",
      },
    );
  }
  const joined = mapLeaves(data, (leaf, { index }) => join(leaf, index), true);
  return isComposite(joined) && isComposite(other) ? withArraysOf(joined, other, input) : joined;
}

/**
 * The first input with the arrays of all the others, which must have as many points and cells. An array whose name
 * is taken gets its input's number: "pressure_input_1".
 */
export const AppendAttributes = defineGlobalFilter({
  name: "AppendAttributes",
  memory: "negligible",
  ports: { input: { multiple: true } },
  properties: {},
  // What is asked for downstream may be an array under its new name.
  reads: () => "all",
  execute: (inputs, _, context) => inputs.reduce((data, other, input) => append(data, other, input, context)),
});
