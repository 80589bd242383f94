import { join } from "node:path";
import { MOST_RANKS } from "./over-time-runs.ts";
import { inThreads } from "./thread-ranks.ts";

/** For each plan of `drawRun`, what each rank of its last job has after the last step. */
export function runPlans(plans, folder) {
  return inThreads(join(import.meta.dirname, "over-time-ranks.ts"), MOST_RANKS, folder, { plans, folder });
}
