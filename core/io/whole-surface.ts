// What the writers of surfaces have in common: one file holds all blocks of all ranks.

import type { DataArray } from "../data/array.ts";
import { pointCount } from "../data/counts.ts";
import { DATASET_KINDS, type DataObject, type Dataset, type PolyData } from "../data/dataset.ts";
import { UNOWNED_CELL } from "../data/ghosts.ts";
import type { ArrayReference } from "../data/select.ts";
import { type SelectedArray, selectArray } from "../data/select.ts";
import { CatalyzeError, quote } from "../diagnostics/problem.ts";
import { outerSurface } from "../kernels/boundary/outer-faces.ts";
import { appendPolyData } from "../kernels/meshes/append.ts";
import { gatherLeaves } from "../parallel/gather-leaves.ts";
import type { Context } from "../pipeline/context.ts";
import { needsOfLevel } from "../pipeline/divisions.ts";

/** With a layer of ghosts, no walls stand between the pieces of a volume. */
export const SURFACE_INPUT = {
  ports: { input: { accepts: DATASET_KINDS } },
  ghostLayers: 1,
  needs: needsOfLevel,
} as const;

/** On the first rank, the surface of all data, without ghost cells; on the others, nothing. Collective. */
export function wholeSurface(input: DataObject, context: Context): PolyData | undefined {
  const surfaces = gatherLeaves(input, context, (leaf) =>
    outerSurface(leaf as Dataset, context, UNOWNED_CELL, context.divisions),
  );
  return context.rank === 0 ? appendPolyData(surfaces, context) : undefined;
}

/** The array of red, green, blue and perhaps alpha that a property names. An empty surface need not have it. */
export function selectColours(surface: PolyData, reference?: ArrayReference): SelectedArray | undefined {
  if (!reference || pointCount(surface) === 0) return undefined;
  const array = selectArray(surface, reference);
  if (array.type === "UInt8" && (array.components === 3 || array.components === 4)) return array;
  throw new CatalyzeError(`${quote(array.name)} does not hold colours.`, {
    remedy: "Name an array of type UInt8 with 3 or 4 components. Other arrays are written as they are.",
  });
}

/** The array that is active in a role, or that has the name that VTK gives such an array. */
export function arrayInRole(
  arrays: readonly DataArray[],
  role: "normals" | "tcoords",
): DataArray | undefined {
  const components = role === "normals" ? 3 : 2;
  const fitting = arrays.filter((array) => array.components === components && array.type !== "String");
  return (
    fitting.find(({ roles }) => roles.includes(role)) ??
    fitting.find(({ name }) => name.toLowerCase() === role)
  );
}

/** A name of plain letters, digits and underscores, which is added to `taken` and was not in it. */
export function plainName(name: string, taken: Set<string>): string {
  const plain = name.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W/g, "_") || "array";
  let unique = plain;
  for (let copy = 2; taken.has(unique); copy++) unique = `${plain}_${copy}`;
  taken.add(unique);
  return unique;
}
