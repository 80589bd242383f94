import type { DataObject } from "../data/dataset.ts";
import { inContext } from "../diagnostics/problem.ts";
import type { Ranks } from "../parallel/statistics.ts";
import type { PipelineNode, Upstream } from "./declaration.ts";
import type { Feature, FeatureLookup } from "./feature.ts";
import { scheduleOf } from "./timetable.ts";

/** A writer's `when`. */
interface Condition {
  /** The nodes or inputs that it looks at, and the arrays that it may read there. */
  readonly observed: readonly Upstream[];
  readonly arrays: readonly string[];
  /** Collective. `data` has what was observed. */
  holds(data: readonly DataObject[], step: number, time: number, ranks: Ranks): boolean;
}

export interface ConditionsFeature extends Feature {
  readonly feature: "Conditions";
  /** @internal */
  parse(writer: PipelineNode, text: string): Condition;
}

export interface Output {
  readonly writer: PipelineNode;
  readonly condition?: Condition;
}

/** What an output reads: its writer, and what its condition looks at. */
export function sourcesOf({ writer, condition }: Output): Upstream[] {
  return [writer, ...(condition?.observed ?? [])];
}

export function outputOf(writer: PipelineNode, feature: FeatureLookup): Output {
  const { when } = scheduleOf(writer);
  if (when === undefined) return { writer };
  try {
    return {
      writer,
      condition: feature<ConditionsFeature>("Conditions", `"when" of ${writer.id}`).parse(writer, when),
    };
  } catch (error) {
    throw inContext(error, "", { place: writer.place });
  }
}
