// The arrays of a node's input, as the form offers them.
import { GHOST_ARRAY } from "../../../core/data/ghosts.ts";
import type { ArrayFigures, Figures } from "../../../core/live/protocol.ts";
import { matchName } from "../../../core/pipeline/property.ts";
import type { CatalogEntry } from "../../inspect/catalog/catalog.ts";
import { type Members, memberOf } from "../../protocol/definition.ts";

export type Range = readonly [number, number];

export const PLACE_NAMES = { POINTS: "points", CELLS: "cells", ROWS: "rows", FIELD: "field" };

export function fittingArrays(figures: Figures | undefined, components?: number): ArrayFigures[] {
  return (figures?.arrays ?? []).filter(
    (array) =>
      array.name !== GHOST_ARRAY &&
      array.association !== "FIELD" &&
      array.type !== "String" &&
      array.components === (components ?? array.components),
  );
}

/** The active array, or else the first that fits. */
export function usualArray(figures: Figures | undefined, components?: number): ArrayFigures | undefined {
  const arrays = fittingArrays(figures, components);
  const role = components === 3 ? "vectors" : "scalars";
  return arrays.find(({ active }) => active.includes(role)) ?? arrays[0];
}

/** How a pipeline names an array: with its place only where the name alone is not enough. */
export function referenceTo(array: ArrayFigures, figures: Figures | undefined): string | [string, string] {
  const namesakes = fittingArrays(figures).filter(({ name }) => name === array.name);
  return namesakes.length > 1 ? [array.association, array.name] : array.name;
}

export function arrayNamed(reference: unknown, figures: Figures | undefined): ArrayFigures | undefined {
  const [where, wanted] = Array.isArray(reference) ? reference : [undefined, reference];
  return figures?.arrays.find(
    ({ name, association }) =>
      name === wanted && (where === undefined || matchName(`${where}`, [association])),
  );
}

/** Of its values, or of a vector's magnitude. */
export function rangeOf(array: ArrayFigures | undefined): Range | undefined {
  return array?.ranges.at(-1) ?? undefined;
}

/** The range of the array that a node works on, which its first array property names. */
export function workingRange(
  node: Members,
  entry: CatalogEntry,
  figures: Figures | undefined,
): Range | undefined {
  const found = Object.entries(entry.properties).find(([, { type }]) => type === "array");
  if (!found) return undefined;
  const [name, { components }] = found;
  const given = memberOf(node, name);
  return rangeOf(given === undefined ? usualArray(figures, components) : arrayNamed(given, figures));
}

const PLACES: readonly (readonly [RegExp, string])[] = [
  [/^pointData/, "POINTS"],
  [/^cellData|^select\w+Arrays$|AverageOver$|^volumeArrays$/, "CELLS"],
  [/^fieldData/, "FIELD"],
  [/^rowData/, "ROWS"],
];

/** The names to offer for a property that is declared as text, but holds the names of arrays. */
export function namesFor(property: string, figures: Figures | undefined): string[] {
  if (property === "seriesVisibility" || property === "xArrayName") {
    return fittingArrays(figures).flatMap(({ name, components }) =>
      components === 3 ? ["X", "Y", "Z", "Magnitude"].map((part) => `${name}_${part}`) : name,
    );
  }
  const place = PLACES.find(([pattern]) => pattern.test(property))?.[1];
  return (figures?.arrays ?? []).filter(({ association }) => association === place).map(({ name }) => name);
}
