import { CatalyzeError } from "../../diagnostics/problem.ts";

/** The most triangles, or points, that a filter which multiplies them makes of one block. */
const MAX_MULTIPLIED = 200_000_000;

export function checkOutputSize(count: number, what: "points" | "triangles", remedy: string): void {
  if (count <= MAX_MULTIPLIED) return;
  throw new CatalyzeError(`The result would have ${count} ${what}, and the limit is ${MAX_MULTIPLIED}.`, {
    remedy,
  });
}
