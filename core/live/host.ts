import type { Declaration } from "../pipeline/declaration.ts";
import type { Runtime } from "../pipeline/execute.ts";

/** The runtime that a session works in, with what its edition holds. */
export interface Host extends Runtime {
  readonly algorithms: ReadonlyMap<string, Declaration>;
  /** The names of its algorithms and features. */
  readonly available: readonly string[];
  /** Writers are only previewed, so no file is at risk. */
  readonly writesNothing?: boolean;
}
