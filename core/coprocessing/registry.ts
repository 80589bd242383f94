import type { Declaration } from "../pipeline/declaration.ts";
import { type Feature, notInRuntime } from "../pipeline/feature.ts";

/** What a runtime can do, by name. */
export interface Registry {
  readonly algorithms: ReadonlyMap<string, Declaration>;
  /** The names of its algorithms and features. */
  readonly available: readonly string[];
  find<F extends Feature>(name: F["feature"]): F | undefined;
  /** Finds a feature, or says that `user` needs one that this runtime lacks. */
  feature<F extends Feature>(name: F["feature"], user: string): F;
}

interface Entry {
  readonly declaration?: Declaration;
  readonly feature?: string;
}

/** The registry of what an index file exports. Whatever is neither an algorithm nor a feature is passed over. */
export function registryOf(exported: readonly object[]): Registry {
  const entries = exported.flatMap((entry: Entry): Entry[] => [entry, ...(entry.declaration?.brings ?? [])]);
  const declarations = entries.flatMap(({ declaration }) => declaration ?? []);
  const find = <F extends Feature>(name: F["feature"]): F | undefined =>
    entries.find(({ feature }) => feature === name) as F | undefined;
  return {
    algorithms: new Map(declarations.map((declaration) => [declaration.name, declaration])),
    available: [
      ...new Set(entries.flatMap(({ declaration, feature }) => declaration?.name ?? feature ?? [])),
    ],
    find,
    feature<F extends Feature>(name: F["feature"], user: string): F {
      const found = find<F>(name);
      if (!found) throw notInRuntime(name, `${user} needs `);
      return found;
    },
  };
}
