import type { CostsFeature } from "../coprocessing/cost-types.ts";
import { Meter } from "../costs/meter.ts";
import { CatalyzeError, quote, refuse } from "../diagnostics/problem.ts";
import type { Run } from "../pipeline/context.ts";

const REMEDY = "Give a share between 0 and 1, such as 0.05 for 5%";

const isShare = (share: unknown): share is number => typeof share === "number" && share > 0 && share < 1;

/** A variable that is wrong must not cost a run its output. It may be given as 5%. */
function statedOverhead(option: number | undefined, { warn }: Run): number | undefined {
  if (option !== undefined)
    return isShare(option) ? option : refuse(`"maxOverhead" cannot be ${quote(option)}`, REMEDY);
  const text = process.env.CATALYZE_MAX_OVERHEAD;
  if (!text) return undefined;
  const share = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (isShare(share)) return share;
  warn(
    new CatalyzeError(`CATALYZE_MAX_OVERHEAD is ${quote(text)}, and so is ignored.`, {
      remedy: `${REMEDY}.`,
    }),
  );
  return undefined;
}

/** Holds in situ work to a share of the run's time, and reports what it has cost. */
export const Costs: CostsFeature = {
  feature: "Costs",
  attach(options, runtime) {
    const maxOverhead = statedOverhead(options.maxOverhead, runtime);
    const { costReport = (process.env.CATALYZE_COST_REPORT || "0") !== "0" } = options;
    return maxOverhead || costReport ? new Meter(maxOverhead, costReport, runtime) : undefined;
  },
};
