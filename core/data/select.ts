// Finds the array that a pipeline names.

import { CatalyzeError, quote, quoteAll } from "../diagnostics/problem.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import type { DataArray, Role } from "./array.ts";
import { type Association, arraysOf } from "./attributes.ts";
import type { Leaf } from "./dataset.ts";
import { GHOST_ARRAY, PIECE_ARRAY } from "./ghosts.ts";
import { givesShape } from "./shape-arrays.ts";

export interface ArrayReference {
  /** Without a name, the active array is meant, or else the only one that fits. */
  readonly name?: string;
  readonly association?: Association;
  /** The number of components that it must have. */
  readonly components?: number;
}

export interface SelectedArray extends DataArray {
  readonly association: Association;
}

function arraysIn(data: Leaf, only?: Association): SelectedArray[] {
  const associations: Association[] = only ? [only] : ["POINTS", "CELLS", "ROWS"];
  return associations.flatMap((association) =>
    arraysOf(data, association).map((array) => ({ ...array, association })),
  );
}

/** A sentence that names every array, for the remedy of an error. */
export function listArrays(data: Leaf): string {
  const names = (association: Association): string =>
    quoteAll(arraysOf(data, association).map(({ name }) => name));
  return data.kind === "table"
    ? `Columns: ${names("ROWS")}.`
    : `Point arrays: ${names("POINTS")}. Cell arrays: ${names("CELLS")}.`;
}

function usualArrays(arrays: SelectedArray[], components?: number): SelectedArray[] {
  const role: Role = components === 3 ? "vectors" : "scalars";
  const fitting = arrays.filter(
    (array) =>
      array.name !== GHOST_ARRAY &&
      array.name !== PIECE_ARRAY &&
      !givesShape(array) &&
      array.type !== "String" &&
      array.components === (components ?? array.components),
  );
  const active = fitting.find((array) => array.roles.includes(role));
  return active ? [active] : fitting;
}

export function selectArray(data: Leaf, { name, association, components }: ArrayReference): SelectedArray {
  function refuse(reason: string, remedy: string, missingArray = false): never {
    throw new CatalyzeError(reason, { remedy: remedy + listArrays(data), missingArray });
  }
  const arrays = arraysIn(data, association);
  const found =
    name === undefined ? usualArrays(arrays, components) : arrays.filter((array) => array.name === name);
  const [array] = found;
  if (name === undefined) {
    if (found.length === 1) return array;
    // An empty piece may have more arrays than the others, and is passed over like one that has none.
    const candidates = found.length === 0 ? "none fits" : `${found.length} would fit`;
    refuse(`No array is named, none is active, and ${candidates}.`, "Name one. ", !array?.tuples);
  }
  if (!array) {
    const kind = association ? `${association.toLowerCase().replace(/s$/, "")} ` : "";
    const suggestion = didYouMean(
      name,
      arrays.map((other) => other.name),
    );
    refuse(`There is no ${kind}array ${quote(name)}.`, suggestion, true);
  }
  if (found.some((other) => other.association !== array.association)) {
    refuse(
      `${quote(name)} is both a point and a cell array.`,
      `Write ["POINTS", ${quote(name)}] or ["CELLS", ${quote(name)}]. `,
    );
  }
  if (components && array.components !== components) {
    refuse(
      `${quote(name)} has ${array.components} components, but this needs ${components}.`,
      "Choose another array, or derive one first. ",
    );
  }
  return array;
}
