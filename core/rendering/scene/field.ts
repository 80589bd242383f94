// Chooses the array that colours a Show, and measures it over all ranks.

import { COMPONENT_AXES, type DataArray, dataArray, isFloat } from "../../data/array.ts";
import { arraysOf, findArray } from "../../data/attributes.ts";
import { leavesOf, mapLeaves } from "../../data/composite.ts";
import type { DataObject, Dataset } from "../../data/dataset.ts";
import { GHOST_ARRAY, ghostsOf, UNOWNED_CELL, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { type ArrayReference, type SelectedArray, selectArray } from "../../data/select.ts";
import { givesShape } from "../../data/shape-arrays.ts";
import { floats, magnitudes } from "../../data/values.ts";
import { arrayInRole } from "../../io/whole-surface.ts";
import { distinctEverywhere } from "../../parallel/combine.ts";
import { eachLeaf } from "../../parallel/leaves.ts";
import { type Ranks, selectComponent } from "../../parallel/statistics.ts";
import { joinSpreads, NO_SPREAD, type Spread, spreadOf } from "../color/scale.ts";
import type { Field } from "./representation.ts";

const FIELD = "field";
/** Interpolation leaves this much noise in an array that is constant, such as a contour's own. */
const ROUNDING = 1e-5;

export interface Measured {
  /** The same grids with only their ghost marks, their normals, and the array that `fieldOf` finds. */
  readonly data: DataObject;
  readonly title?: string;
  /** The array, where it was chosen here. */
  readonly reference?: ArrayReference;
  readonly spread: Spread;
}

function pared(data: Dataset, field?: SelectedArray): Dataset {
  const kept = (association: "POINTS" | "CELLS") =>
    [
      ...arraysOf(data, association).filter(givesShape),
      findArray(arraysOf(data, association), GHOST_ARRAY),
      field?.association === association ? field : undefined,
    ].filter((array) => array !== undefined);
  const normals = arrayInRole(data.pointData, "normals");
  const pointData = normals ? [...kept("POINTS"), { ...normals, name: "Normals" }] : kept("POINTS");
  return { ...data, pointData, cellData: kept("CELLS"), fieldData: [] };
}

export function fieldOf({ pointData, cellData }: Dataset, memory: Memory): Field | undefined {
  const onCells = findArray(cellData, FIELD);
  const array = onCells ?? findArray(pointData, FIELD);
  return array && { values: floats(array, memory), onCells: onCells !== undefined };
}

export function withoutField(input: DataObject): Measured {
  return { data: mapLeaves(input, (leaf) => pared(leaf as Dataset)), spread: NO_SPREAD };
}

function titleOf({ name, components, componentNames }: SelectedArray, component?: number): string {
  if (components === 1) return name;
  if (component === undefined) return `${name} magnitude`;
  return `${name} ${componentNames?.[component] ?? COMPONENT_AXES[components]?.split(" ")[component] ?? component}`;
}

/** A block that lacks the array gets none. Collective. */
export function withField(
  input: DataObject,
  reference: ArrayReference,
  component: number | undefined,
  ranks: Ranks,
): Measured {
  let title: string | undefined;
  let spread = NO_SPREAD;
  const served = new Set<DataObject>();
  const mapped = eachLeaf(input, ranks.communicator, (leaf) => {
    const array = selectArray(leaf, reference);
    const { association } = array;
    const values = magnitudes(selectComponent(array, component), ranks);
    const unowned = association === "CELLS" ? UNOWNED_CELL : UNOWNED_POINT;
    title = titleOf(array, component);
    spread = joinSpreads(spread, spreadOf(values, ghostsOf(leaf, association, ranks), unowned));
    const result = pared(leaf as Dataset, { ...dataArray(FIELD, values), association });
    served.add(result);
    return result;
  });
  const { least, greatest, leastPositive } = spread;
  const lows = ranks.communicator.allReduce([least, -greatest, leastPositive], "min");
  return {
    data: mapLeaves(mapped, (leaf) => (served.has(leaf) ? leaf : pared(leaf as Dataset))),
    title: distinctEverywhere([title], ranks).find(Boolean),
    spread: { least: lows[0], greatest: -lows[1], leastPositive: lows[2] },
  };
}

/** The active scalars come first, then other scalars, vectors and tensors, and last integers, which are mostly labels. */
function orderOf(array: DataArray): number {
  if (array.roles.includes("scalars")) return 0;
  return isFloat(array) ? array.components : Number.MAX_SAFE_INTEGER;
}

/** The arrays that may mean something as colours, in that order. */
function candidates(input: DataObject, ranks: Ranks): ArrayReference[] {
  const here = leavesOf(input).flatMap((leaf) =>
    (["POINTS", "CELLS"] as const).flatMap((association) =>
      arraysOf(leaf, association)
        .filter(({ name, type }) => type !== "String" && !/^(vtk|normals$|tcoords$)/i.test(name))
        .filter((array) => !givesShape(array))
        .filter(({ roles }) => roles.every((role) => /scalars|vectors|tensors/.test(role)))
        .map((array) => ({ order: orderOf(array), name: array.name, association })),
    ),
  );
  return distinctEverywhere(here, ranks).sort((a, b) => a.order - b.order);
}

/** `preferred` if the data still has it, or else the first array that varies. Collective. */
export function withUsualField(
  input: DataObject,
  preferred: ArrayReference | undefined,
  ranks: Ranks,
): (Measured & { readonly reference: ArrayReference }) | undefined {
  const all = candidates(input, ranks);
  const known = all.find(
    ({ name, association }) => name === preferred?.name && association === preferred?.association,
  );
  for (const reference of known ? [known] : all) {
    const has = (leaf: DataObject): boolean =>
      arraysOf(leaf, reference.association ?? "POINTS").some(({ name }) => name === reference.name);
    // Nobody named this array, so a rank that lacks it is no fault: as a block, its data is passed over.
    const blocks = leavesOf(input).map((data) => ({ data }));
    const tree: DataObject = leavesOf(input).every(has)
      ? input
      : { kind: "multiblock", blocks, fieldData: [] };
    const measured = withField(tree, reference, undefined, ranks);
    const { least, greatest } = measured.spread;
    if (known || greatest - least > ROUNDING * Math.max(-least, greatest)) return { ...measured, reference };
  }
  return undefined;
}
