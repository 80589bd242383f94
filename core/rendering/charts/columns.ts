// The columns of numbers that a chart can draw from one dataset or table.
import { COMPONENT_AXES, componentOf, type DataArray, dataArray } from "../../data/array.ts";
import { type Association, arraysOf, findArray } from "../../data/attributes.ts";
import type { Leaf } from "../../data/dataset.ts";
import { DUPLICATE, ghostsOf, UNOWNED_CELL, UNOWNED_POINT } from "../../data/ghosts.ts";
import type { Memory } from "../../data/memory.ts";
import { pointsOf } from "../../data/points.ts";
import { floats, magnitudes } from "../../data/values.ts";
import { CatalyzeError, quote, quoteAll } from "../../diagnostics/problem.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";

const VALID_MASK = "vtkValidPointMask";

export interface Column {
  readonly name: string;
  /** It is drawn when no series is named. */
  readonly isUsual: boolean;
  /** Ghosts are left out. Where a probe missed the data, the value is `NaN`. */
  read(): Float64Array;
}

/** A vector `v` gives `v_X`, `v_Y`, `v_Z` and `v_Magnitude`, as in ParaView. The last also answers to `v`. */
function partsOf(array: DataArray): [name: string, part: DataArray][] {
  const { name, components, componentNames = COMPONENT_AXES[components]?.split(" ") } = array;
  if (components === 1) return [[name, array]];
  const parts = Array.from({ length: components }, (_, at): [string, DataArray] => [
    `${name}_${componentNames?.[at] ?? at}`,
    componentOf(array, at),
  ]);
  return [[`${name}_Magnitude`, array], ...parts];
}

export function columnsOf(leaf: Leaf, association: Association, memory: Memory): Column[] {
  const arrays = arraysOf(leaf, association).filter(
    ({ name, type }) => type !== "String" && !name.startsWith("vtk"),
  );
  const mask = findArray(arraysOf(leaf, association), VALID_MASK);
  function read(array: DataArray, isMeasured: boolean): Float64Array {
    const ghosts = ghostsOf(leaf, association, memory);
    const valid = mask && isMeasured ? floats(mask, memory) : undefined;
    // A probe hides the points that it missed, and those must stay as gaps.
    const unowned = mask ? DUPLICATE : association === "CELLS" ? UNOWNED_CELL : UNOWNED_POINT;
    const values = magnitudes(array, memory);
    const kept = memory.empty(Float64Array, values.length);
    let count = 0;
    for (let row = 0; row < values.length; row++)
      if (!(ghosts && ghosts[row] & unowned)) kept[count++] = valid && !valid[row] ? Number.NaN : values[row];
    return kept.subarray(0, count);
  }

  const columns = arrays.flatMap((array) =>
    partsOf(array).map(([name, part], at) => ({
      name,
      isUsual: at === 0 && !array.roles.includes("normals"),
      read: () => read(part, name !== "arc_length"),
    })),
  );
  if (leaf.kind === "table" || association !== "POINTS") return columns;
  const coordinates = ["X", "Y", "Z"].map((axis, at) => ({
    name: `Points_${axis}`,
    isUsual: false,
    read: () => read(componentOf(dataArray("", pointsOf(leaf, memory), 3), at), false),
  }));
  return [...columns, ...coordinates];
}

/** The name of the column that a user's name stands for, if there is one. */
export function columnNamed(name: string, known: readonly string[]): string | undefined {
  return [name, `${name}_Magnitude`].find((candidate) => known.includes(candidate));
}

export function missingColumn(name: string, known: readonly string[]): CatalyzeError {
  return new CatalyzeError(`There is no series ${quote(name)}.`, {
    remedy: `${didYouMean(name, known)}The choices are ${quoteAll(known)}.`,
  });
}

/** The arrays that a column's name may come from. */
export function arraysBehind(name: string): string[] {
  return [name, name.replace(/_[^_]+$/, "")];
}
