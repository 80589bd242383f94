import * as algorithms from "../algorithms.ts";
import type { Declaration } from "../pipeline/declaration.ts";

/** The algorithms of this runtime by name: whatever its edition left in the index files. */
export function registry(): Map<string, Declaration> {
  const exported: { declaration?: Declaration }[] = Object.values(algorithms);
  return new Map(
    exported.flatMap(({ declaration }) => (declaration ? [[declaration.name, declaration]] : [])),
  );
}
