// Which arrays of a dataset are sampled, and which of them have covariances.

import { COMPONENT_AXES, type DataArray } from "../../../data/array.ts";
import { type Association, arraysOf, findArray } from "../../../data/attributes.ts";
import type { Leaf } from "../../../data/dataset.ts";
import { GHOST_ARRAY } from "../../../data/ghosts.ts";
import { listArrays } from "../../../data/select.ts";
import { CatalyzeError, quote, quoteAll, refuse } from "../../../diagnostics/problem.ts";
import { didYouMean } from "../../../diagnostics/suggest.ts";
import { VALID_MASK } from "../../../kernels/locate/probe.ts";
import type { Column } from "../../../parallel/columns.ts";
import { distinctEverywhere } from "../../../parallel/combine.ts";
import type { Ranks } from "../../../parallel/statistics.ts";
import { belongsToGrid } from "../grids/kept-grid.ts";
import type { Settings } from "./settings.ts";

export const ASSOCIATIONS = ["POINTS", "CELLS", "ROWS"] as const;

export interface Field extends Column {
  readonly association: Association;
}

export interface Covariance {
  readonly name: string;
  readonly first: Field;
  readonly second: Field;
  /** A component of the first and one of the second, for each of its own. */
  readonly pairs: Int32Array;
  readonly componentNames?: readonly string[];
}

/** The names that the settings list, or nothing if all arrays count. */
export function namesIn({ arrays, covariances }: Settings): string[] | undefined {
  return arrays && [...arrays, ...covariances.flat()];
}

export function fieldsOf(leaf: Leaf, settings: Settings): Field[] {
  const names = namesIn(settings);
  const counts = (array: DataArray): boolean =>
    array.type !== "String" &&
    array.name !== GHOST_ARRAY &&
    !belongsToGrid(array) &&
    (array.name === VALID_MASK || (names?.includes(array.name) ?? true));
  return ASSOCIATIONS.flatMap((association) =>
    arraysOf(leaf, association)
      .filter(counts)
      .map(({ name, type, components, roles, componentNames }) => ({
        association,
        name,
        type,
        components,
        roles,
        componentNames,
      })),
  );
}

function describe({ type, components }: Column): string {
  return `${components} ${components === 1 ? "component" : "components"} of ${type}`;
}

/** A field's array in this step, which must be of the same kind as in the first. */
export function arrayOf(leaf: Leaf, field: Field): DataArray {
  const array = findArray(arraysOf(leaf, field.association), field.name);
  if (array?.type === field.type && array.components === field.components) return array;
  const now = array ? `has ${describe(array)} in place of ${describe(field)}` : "is missing";
  throw new CatalyzeError(`${quote(field.name)} ${now}, so this step cannot join the samples before it.`, {
    remedy: `Give it alike in every step, or list the arrays that stay in "arrays". ${listArrays(leaf)}`,
  });
}

function pairsOf(first: Field, second?: Field): [number, number][] {
  const all = Array.from({ length: first.components }, (_, a) =>
    Array.from({ length: (second ?? first).components }, (_, b): [number, number] => [a, b]),
  ).flat();
  // With itself: the diagonal, then each band above it, which is VTK's order for a symmetric tensor.
  return second ? all : all.filter(([a, b]) => a <= b).sort(([a, b], [c, d]) => b - a - (d - c));
}

function labelsOf({ components, componentNames }: Field): readonly string[] {
  const numbers = Array.from({ length: components }, (_, at) => (components > 1 ? `${at}` : ""));
  return componentNames ?? COMPONENT_AXES[components]?.split(" ") ?? numbers;
}

/** Those that a block with these fields has. */
export function covariancesOf(fields: readonly Field[], { covariances }: Settings): Covariance[] {
  const distinct = new Map(covariances.map((names) => [`${names.join("_")}_covariance`, names]));
  return [...distinct].flatMap(([name, names]) =>
    fields.flatMap((first) => {
      const second = fields.find(
        (field) => field.name === names.at(-1) && field.association === first.association,
      );
      if (first.name !== names[0] || !second) return [];
      const pairs = pairsOf(first, names.length > 1 ? second : undefined);
      const [left, right] = [labelsOf(first), labelsOf(second)];
      const componentNames = pairs.length > 1 ? pairs.map(([a, b]) => left[a] + right[b]) : undefined;
      return { name, first, second, pairs: Int32Array.from(pairs.flat()), componentNames };
    }),
  );
}

/** Refuses what the settings name and no block on any rank can give. Collective. */
export function checkNames(
  lists: readonly (readonly Field[])[],
  offered: readonly string[],
  settings: Settings,
  ranks: Ranks,
): void {
  const named = [...(settings.arrays ?? []), ...settings.covariances.flat()];
  if (named.length === 0) return;
  const all = distinctEverywhere(lists, ranks);
  const known = new Set(distinctEverywhere(offered, ranks));
  const missing = named.find((name) => !known.has(name));
  if (missing !== undefined)
    refuse(
      `There is no array of numbers ${quote(missing)}`,
      `${didYouMean(missing, [...known])}The choices are ${quoteAll(known)}`,
    );
  for (const names of settings.covariances) {
    const found = all.flatMap((fields) => covariancesOf(fields, { ...settings, covariances: [names] }));
    if (found.length === 0)
      refuse(
        `${quoteAll(names)} never lie on the same points or the same cells`,
        "Put CellDataToPointData before this node",
      );
    if (names.length === 1 && found[0].first.components === 1) {
      refuse(
        `${quote(names[0])} is a scalar, and stands alone in "covariances"`,
        `Put a pair in brackets of its own, as in [[${quote(names[0])}, "T"]]`,
      );
    }
  }
}
