import type { DataObject } from "../data/dataset.ts";
import { inContext } from "../diagnostics/problem.ts";
import type { Ranks } from "../parallel/statistics.ts";
import type { Run } from "./context.ts";
import type { PipelineNode, Upstream } from "./declaration.ts";
import type { Moment, Runtime } from "./execute.ts";
import type { Feature, FeatureLookup } from "./feature.ts";
import { scheduleOf } from "./timetable.ts";

/** A writer's `when`. */
interface Condition {
  /** The nodes or inputs that it looks at, and the arrays that it may read there. */
  readonly observed: readonly Upstream[];
  readonly arrays: readonly string[];
  /** It has a say on those too, or compares with the past. */
  readonly seesForcedSteps: boolean;
  /** Collective. `data` has what was observed. */
  holds(data: readonly DataObject[], turn: Moment & { readonly forced: boolean }, ranks: Ranks): boolean;
  /** Hears that the output which it let through has been written. */
  noteOutput(): void;
}

export interface ConditionsFeature extends Feature {
  readonly feature: "Conditions";
  /** @internal */
  parse(writer: PipelineNode, text: string, run: Run & { readonly feature: FeatureLookup }): Condition;
}

export interface Output {
  readonly writer: PipelineNode;
  readonly condition?: Condition;
  /** It is written whether or not the condition holds. */
  readonly forced?: boolean;
}

/** What an output reads: its writer, and what its condition looks at. */
export function sourcesOf({ writer, condition }: Output): Upstream[] {
  return [writer, ...(condition?.observed ?? [])];
}

export function outputOf(writer: PipelineNode, runtime: Runtime): Output {
  const { when } = scheduleOf(writer);
  if (when === undefined) return { writer };
  try {
    return {
      writer,
      condition: runtime
        .feature<ConditionsFeature>("Conditions", `"when" of ${writer.id}`)
        .parse(writer, when, runtime),
    };
  } catch (error) {
    throw inContext(error, "", { place: writer.place });
  }
}

/** Under this name, a run's `shared` has the values that its conditions compare with, as plain data. */
export const CONDITIONS_PAST = "Conditions";
