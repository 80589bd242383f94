import type { Run } from "../pipeline/context.ts";
import { type Feature, notInRuntime } from "../pipeline/feature.ts";
import type { Place } from "../pipeline/free-blocks.ts";
import { Pool } from "../pipeline/pool.ts";
import type { Registry } from "./registry.ts";

/** The memory that compiled kernels and all threads work on. */
export interface SharedSpace {
  /** In bytes. It only grows. */
  readonly size: number;
  allocate(bytes: number): Place | undefined;
  free(buffer: ArrayBufferLike): void;
}

export interface FastFeature extends Feature {
  readonly feature: "Fast";
  /** @internal `threads` is the processor's option. */
  pool(threads: number | undefined, run: Pick<Run, "communicator" | "warn">): Pool;
  /** @internal Nothing, if the process cannot have it. */
  arena(): SharedSpace | undefined;
}

/** A pool that serves the feature Fast, if the runtime has it. `threads` is the processor's option. */
export function poolFor(
  registry: Registry,
  threads: number | undefined,
  run: Pick<Run, "communicator" | "warn">,
): Pool {
  if (registry.available.includes("Fast") || (threads ?? 1) !== 1)
    return registry.feature<FastFeature>("Fast", '"threads"').pool(threads, run);
  if (threads === undefined && Number(process.env.CATALYZE_THREADS) > 1)
    run.warn(notInRuntime("Fast", "CATALYZE_THREADS needs "));
  return new Pool();
}
