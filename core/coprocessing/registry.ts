// catalyze-lookup: an edition keeps only the algorithms that it selects.
import * as algorithms from "../algorithms.ts";
import type { Declaration } from "../pipeline/declaration.ts";
import { type Feature, notInRuntime } from "../pipeline/feature.ts";

/** Whatever the edition left in the index files. */
const exported: { declaration?: Declaration; feature?: string }[] = Object.values(algorithms) as object[];

export function findFeature<F extends Feature>(name: F["feature"], user: string): F {
  const found = exported.find(({ feature }) => feature === name);
  if (!found) throw notInRuntime(name, `${user} needs `);
  return found as F;
}

/** The algorithms of this runtime, by name. */
export function registry(): Map<string, Declaration> {
  return new Map(
    exported.flatMap(({ declaration }) => (declaration ? [[declaration.name, declaration]] : [])),
  );
}

/** The algorithms and features of this runtime. */
export function availableNames(): string[] {
  return exported.flatMap(({ declaration, feature }) => declaration?.name ?? feature ?? []);
}
