import type { Run } from "../pipeline/context.ts";
import { notInRuntime } from "../pipeline/feature.ts";
import { Pool } from "../pipeline/pool.ts";
import type { FastFeature } from "../pipeline/store.ts";
import type { Registry } from "./registry.ts";

/** A pool that serves the feature Fast, if the runtime has it. `threads` is the processor's option. */
export function poolFor(
  registry: Registry,
  threads: number | undefined,
  run: Pick<Run, "communicator" | "warn">,
): Pool {
  if (registry.available.includes("Fast") || (threads ?? 1) !== 1)
    return new Pool(registry.feature<FastFeature>("Fast", '"threads"').accelerator(threads, run));
  if (threads === undefined && Number(process.env.CATALYZE_THREADS) > 1)
    run.warn(notInRuntime("Fast", "CATALYZE_THREADS needs "));
  return new Pool();
}
