import type { Context } from "../../pipeline/context.ts";

/**
 * For the few results that change with the pieces. Call it on every rank. Only a filter that declares
 * `ghostLayers` can leave out `isDivided`.
 */
export function warnOfDependence(
  context: Context,
  subject: string,
  remedy: string,
  isDivided = context.pieces?.areDivided,
): void {
  if (isDivided)
    context.warn(`${subject} depends on how the data is divided into pieces and among ranks.`, remedy);
}
