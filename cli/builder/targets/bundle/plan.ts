// From editions to a selection. Nothing here writes to the disk.

import type { CatalyzeError } from "../../../../core/diagnostics/problem.ts";
import type { Job } from "../../editions/job.ts";
import { exportGlobal, offerAddedFiles } from "../../emit/extend-index.ts";
import { editionsOfSamples } from "../../narrow/request.ts";
import { modulesNamedInPart } from "../../select/choices.ts";
import { namespacesPassedOn } from "../../select/namespaces.ts";
import { editionOfPipeline } from "../../select/pipelines.ts";
import { type Selection, type SelectionRequest, select } from "../../select/selection.ts";
import { Names } from "../../tree/names.ts";
import { SourceTree } from "../../tree/source-tree.ts";
import type { Narrowing } from "../measurement.ts";
import type { BundleSettings } from "./settings.ts";
import type { Survey } from "./survey.ts";

export interface Plan extends SelectionRequest {
  /** With what the editions add to its indexes. */
  readonly tree: SourceTree;
  readonly settings: BundleSettings;
  readonly selection: Selection;
  readonly narrowing?: Narrowing;
  /** For a narrowed plan: the plan before that. */
  readonly wide?: Plan;
}

export async function planOf(
  job: Job,
  { files, entry, graph, roles, reachable, settings }: Survey,
): Promise<Plan> {
  const { editions, pipelines, warn } = job;
  const whole = new Names(offerAddedFiles(exportGlobal(new SourceTree(files, entry, graph)), roles));
  const derived = await Promise.all(pipelines.map((file) => editionOfPipeline(file, whole, job)));
  const layers = [...editions, ...derived, ...(await editionsOfSamples(job))];
  const planFor = (tree: SourceTree, told: Job["warn"]): Plan => {
    const request = { names: new Names(tree), editions: layers, roles, reachable, warn };
    return { ...request, tree, settings, selection: select({ ...request, warn: told }) };
  };
  const warnings: CatalyzeError[] = [];
  const first = planFor(whole.tree.opening(modulesNamedInPart(whole, layers)), (problem) =>
    warnings.push(problem),
  );
  // Opening a module lets its unread exports go, and with them what only they need.
  const opened = first.tree.opening(namespacesPassedOn(first.tree, first.selection));
  if (opened !== first.tree) return planFor(opened, warn);
  warnings.forEach(warn);
  return first;
}
