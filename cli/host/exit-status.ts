import type { CatalyzeError } from "../../core/diagnostics/problem.ts";

/** 1 when a check or a pipeline failed, 2 for bad usage or input. */
export function exitStatusOf({ details }: CatalyzeError): number {
  return details.failure ? 1 : 2;
}
