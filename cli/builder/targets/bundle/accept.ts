import { CatalyzeError, quote } from "../../../../core/diagnostics/problem.ts";
import { matchName } from "../../../../core/pipeline/property.ts";
import type { Job } from "../../editions/job.ts";
import { select } from "../../select/selection.ts";
import { isCode } from "../../tree/relative.ts";
import type { Plan } from "./plan.ts";
import { loadBundle, missingFrom } from "./probe.ts";
import { bundleSelection } from "./slim.ts";

/**
 * Has the selected runtime check each pipeline file, which runs nothing. A property may call for an optional part
 * of the runtime, and only the runtime knows which: so what it misses is added, until it accepts them all.
 */
export async function withPipelinesAccepted(plan: Plan, job: Job): Promise<Plan> {
  const { code } = await bundleSelection(plan);
  const runtime = await loadBundle(code);
  const editions = plan.editions.map((edition, layer) => {
    const file = job.pipelines[layer - job.editions.length];
    const missing = file === undefined || isCode(file) ? undefined : missingFrom(runtime, file, job);
    if (missing && edition.include.some(({ name }) => matchName(missing.name, [name]))) {
      const remedy = "`catalyze list` shows the algorithms.";
      throw new CatalyzeError(`${quote(missing.name)} is not an algorithm.`, {
        place: missing.place,
        remedy,
      });
    }
    return missing ? { ...edition, include: [...edition.include, { ...missing, notFrom: [] }] } : edition;
  });
  if (editions.every((edition, layer) => edition === plan.editions[layer])) return plan;
  return withPipelinesAccepted({ ...plan, editions, selection: select({ ...plan, editions }) }, job);
}
