import { CatalyzeError } from "../../diagnostics/problem.ts";

/** The most triangles, or points, that a filter which multiplies them makes of one block. */
const MAX_MULTIPLIED = 200_000_000;

/** Refuses a huge result before any of it is made. */
export function checkOutputSize(count: number, what: string, remedy: string, limit = MAX_MULTIPLIED): void {
  if (count <= limit) return;
  throw new CatalyzeError(`The result would have ${count} ${what}, and the limit is ${limit}.`, { remedy });
}
