import { multiBlock } from "../data/blocks.ts";
import { parseCondition } from "../expression/condition.ts";
import { statisticsOf } from "../parallel/statistics.ts";
import type { ConditionsFeature } from "../pipeline/condition.ts";
import { type PipelineNode, type Upstream, upstreamOf } from "../pipeline/declaration.ts";
import { inputsFirst } from "../pipeline/demand.ts";
import { scheduleOf } from "../pipeline/timetable.ts";

/** The simulation's inputs rather than the writer's own, so that no filter runs while the condition is false. */
function observedBy(writer: PipelineNode): Upstream[] {
  const { whenInput } = scheduleOf(writer);
  if (whenInput) return [whenInput];
  const inputs = [...inputsFirst([writer])].filter((source) => typeof source === "string");
  return inputs.length > 0 ? inputs : upstreamOf(writer);
}

/** Lets an output depend on the data, as in `"when": "max(pressure) > 1e5"`. */
export const Conditions: ConditionsFeature = {
  feature: "Conditions",
  parse(writer, text) {
    const { arrays, holds } = parseCondition(text);
    return {
      observed: observedBy(writer),
      arrays,
      holds(parts, step, time, ranks) {
        const data = parts.length > 1 ? multiBlock(parts) : parts[0];
        return holds({ step, time, measure: (select) => statisticsOf(data, select, ranks) });
      },
    };
  },
};
