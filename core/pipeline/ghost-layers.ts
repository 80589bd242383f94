import { type DataObject, isComposite, type Leaf } from "../data/dataset.ts";
import { DUPLICATE, ghostsOf } from "../data/ghosts.ts";
import { heap } from "../data/memory.ts";
import type { SelectedArray } from "../data/select.ts";
import type { Ranks } from "../parallel/statistics.ts";
import type { Context } from "./context.ts";
import type { PipelineNode } from "./declaration.ts";
import type { Feature } from "./feature.ts";

export interface GhostCellsFeature extends Feature {
  readonly feature: "GhostCells";
  /** @internal Runs `execute` on the input with the ghost cells that it needs, and takes them off its result. Collective. */
  around(
    node: PipelineNode,
    input: DataObject,
    context: Context,
    execute: (input: DataObject, context: Context) => DataObject | undefined,
  ): DataObject | undefined;
  /** @internal The data with marks on the points that a range, or a figure that `counts`, must leave out. Collective. */
  countedOnce(
    data: DataObject,
    select: (leaf: Leaf) => SelectedArray,
    counts: boolean,
    ranks: Ranks,
  ): DataObject;
}

export function hasPieces(data: DataObject | null): boolean {
  if (!data?.kind) return false;
  if (!isComposite(data)) return !!ghostsOf(data, "CELLS", heap)?.includes(DUPLICATE);
  return data.kind === "multipiece" || data.blocks.some((block) => hasPieces(block.data));
}

/** The layers that a node needs on so many ranks, or nothing if it can ignore its neighbours. */
export function ghostLayersOf(node: PipelineNode, ranks: number): number | undefined {
  const { declaration, properties } = node;
  const { ghostLayers } = declaration;
  if (ranks > 1) return typeof ghostLayers === "function" ? ghostLayers(properties) : ghostLayers;
  return undefined;
}

/** Whether a node may read its neighbours, and its input may have some. All ranks agree on it. */
export function meetsPieces(node: PipelineNode, input: DataObject, ranks: number): boolean {
  const averages = Object.values(node.declaration.properties).some(({ averagesCells }) => averagesCells);
  return (averages || ghostLayersOf(node, 2) !== undefined) && (ranks > 1 || hasPieces(input));
}
