import type { DataObject, Leaf } from "../data/dataset.ts";
import type { SelectedArray } from "../data/select.ts";
import type { CatalyzeError } from "../diagnostics/problem.ts";
import { type Ranks, type Statistics, statisticsOf } from "../parallel/statistics.ts";
import type { Runtime } from "./execute.ts";
import { type GhostCellsFeature, hasPieces } from "./ghost-layers.ts";

/** `statisticsOf`, which pieces and ghost cells do not change. Without `counts`, only its range is needed. Collective. */
export function figuresOf(
  data: DataObject,
  select: (leaf: Leaf) => SelectedArray,
  counts: boolean,
  run: Pick<Runtime, "feature" | "warn">,
  ranks: Ranks,
): Statistics {
  let ghostCells: GhostCellsFeature | undefined;
  try {
    if (ranks.communicator.size > 1 || hasPieces(data))
      ghostCells = run.feature("GhostCells", "To count a point that pieces share only once, a condition");
  } catch (error) {
    if (counts) run.warn(error as CatalyzeError);
  }
  return statisticsOf(ghostCells?.countedOnce(data, select, counts, ranks) ?? data, select, ranks);
}
