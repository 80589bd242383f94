import { multiBlock } from "../data/blocks.ts";
import { type Observations, type Past, parseCondition } from "../expression/condition.ts";
import { CONDITIONS_PAST, type ConditionsFeature } from "../pipeline/condition.ts";
import type { Run } from "../pipeline/context.ts";
import { type PipelineNode, type Upstream, upstreamOf } from "../pipeline/declaration.ts";
import { inputsFirst } from "../pipeline/demand.ts";
import { figuresOf } from "../pipeline/figures.ts";
import { signatureOf } from "../pipeline/signature.ts";
import { scheduleOf } from "../pipeline/timetable.ts";

/** The simulation's inputs rather than the writer's own, so that no filter runs while the condition is false. */
function observedBy(writer: PipelineNode): Upstream[] {
  const { whenInput } = scheduleOf(writer);
  if (whenInput) return [whenInput];
  const inputs = [...inputsFirst([writer])].filter((source) => typeof source === "string");
  return inputs.length > 0 ? inputs : upstreamOf(writer);
}

function pastsOf({ shared }: Run): Record<string, Past> {
  const pasts = (shared.get(CONDITIONS_PAST) ?? {}) as Record<string, Past>;
  shared.set(CONDITIONS_PAST, pasts);
  return pasts;
}

/** A script may make its writer anew in each step, with other filters before it, so a file goes by its name. */
function pastKeyOf(writer: PipelineNode): string {
  const { fileName, when } = writer.properties;
  const { endStep } = scheduleOf(writer);
  return JSON.stringify(
    fileName ? [writer.declaration.name, fileName, when] : [signatureOf(writer), writer.id, endStep],
  );
}

/** Lets an output depend on the data, as in `"when": "max(pressure) > 1e5"`. */
export const Conditions: ConditionsFeature = {
  feature: "Conditions",
  parse(writer, text, run) {
    const { arrays, recalled, holds } = parseCondition(text);
    const { keepWhen } = scheduleOf(writer);
    const looksBack = recalled.length > 0;
    return {
      observed: observedBy(writer),
      arrays,
      seesForcedSteps: looksBack || keepWhen,
      holds(parts, { step, time, forced }, ranks) {
        const data = parts.length > 1 ? multiBlock(parts) : parts[0];
        const now: Observations = {
          step,
          time,
          measure: (select, counts) => figuresOf(data, select, counts, run, ranks),
        };
        if (!looksBack) return holds(now);
        const pasts = pastsOf(run);
        const key = pastKeyOf(writer);
        const past = pasts[key] ?? {};
        pasts[key] = { ...past, atCheck: recalled.map((term) => term(now)) };
        return (forced && !keepWhen) || holds({ ...now, ...past });
      },
      noteOutput() {
        if (!looksBack) return;
        const pasts = pastsOf(run);
        const { atCheck } = pasts[pastKeyOf(writer)];
        pasts[pastKeyOf(writer)] = { atCheck, atOutput: atCheck };
      },
    };
  },
};
