// How finely a node subdivides curved cells. All blocks and ranks must do so alike, or cracks open between them.
import type { DataObject } from "../data/dataset.ts";
import type { Context } from "./context.ts";
import type { Feature } from "./feature.ts";
import { integer } from "./property-types.ts";

export interface HighOrderCellsFeature extends Feature {
  readonly feature: "HighOrderCells";
  /** @internal The `divisions` of a node's context. Collective. */
  divisionsFor(input: DataObject, level: number, context: Context): number | undefined;
}

/** An algorithm that has this property finds `divisions` in its context. */
export const SUBDIVISION = {
  /**
   * With 0, a curved cell keeps only its corners. With 1, it is split at its nodes, and each further level halves the
   * pieces. High-order cells and other levels need the feature HighOrderCells.
   */
  nonlinearSubdivisionLevel: integer(1, { min: 0, max: 6 }),
};

export function needsOfLevel(properties: { readonly nonlinearSubdivisionLevel: number }): {
  HighOrderCells: boolean;
} {
  return { HighOrderCells: properties.nonlinearSubdivisionLevel !== 1 };
}
