import type { DataObject } from "../data/dataset.ts";
import type { Context } from "./context.ts";
import type { PipelineNode } from "./declaration.ts";
import type { Feature } from "./feature.ts";

export interface GhostCellsFeature extends Feature {
  readonly feature: "GhostCells";
  /** @internal Runs `execute` on the input with `layers` of ghost cells, and takes them off its result. Collective. */
  around(
    input: DataObject,
    layers: number,
    context: Context,
    execute: (input: DataObject) => DataObject | undefined,
  ): DataObject | undefined;
}

/** The layers that a node needs on so many ranks, or nothing if it can ignore its neighbours. */
export function ghostLayersOf(node: PipelineNode, ranks: number): number | undefined {
  const { declaration, properties } = node;
  const { ghostLayers } = declaration;
  if (ranks > 1) return typeof ghostLayers === "function" ? ghostLayers(properties) : ghostLayers;
  return undefined;
}
