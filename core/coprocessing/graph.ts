import { type CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { outputOf, sourcesOf } from "../pipeline/condition.ts";
import { isWriter, type PipelineNode, upstreamOf } from "../pipeline/declaration.ts";
import { demandOf, inputsFirst } from "../pipeline/demand.ts";
import { describeNode, type Runtime } from "../pipeline/execute.ts";
import { unknownInput } from "../pipeline/executive.ts";
import { ghostLayersOf } from "../pipeline/ghost-layers.ts";
import { scheduleOf, Timetable } from "../pipeline/timetable.ts";
import { chronicleOf } from "./checkpoint-types.ts";
import type { Pipeline } from "./pipeline.ts";

export function checkFeatures(node: PipelineNode, { communicator, feature }: Runtime): void {
  const needs: Record<string, boolean> = {
    ...node.declaration.needs?.(node.properties, communicator.size),
    Costs: isWriter(node) && scheduleOf(node).optional,
    GhostCells: ghostLayersOf(node, communicator.size) !== undefined,
  };
  try {
    for (const name in needs) if (needs[name]) feature(name, describeNode(node));
  } catch (error) {
    throw inContext(error, "", { place: node.place });
  }
}

/** The pipeline of some writers and accumulators. */
export function graphPipeline(
  roots: readonly PipelineNode[],
  runtime: Runtime,
  timetableOf = (node: PipelineNode): Timetable => new Timetable(node),
): Pipeline {
  for (const node of inputsFirst(roots)) if (typeof node !== "string") checkFeatures(node, runtime);
  return (
    chronicleOf(runtime)?.graph(roots, runtime, timetableOf) ??
    scheduledPipeline(roots.filter(isWriter), runtime, timetableOf)
  );
}

/** Runs each of these nodes when it is due, with all that it needs. Only a writer can be forced. */
export function scheduledPipeline(
  writers: readonly PipelineNode[],
  runtime: Runtime,
  timetableOf: (node: PipelineNode) => Pick<Timetable, "isDue" | "serve">,
): Pipeline {
  const outputs = writers
    .map((writer) => outputOf(writer, runtime))
    .map((output) => ({
      ...output,
      timetable: timetableOf(output.writer),
      demand: demandOf(output),
      due: false,
      forced: false,
    }));
  const Executive = writers[0]?.declaration.Executive;

  return {
    writers,

    request(description) {
      const { forceOutput, inputs } = description;
      let anyDue = false;
      for (let at = 0; at < outputs.length; at++) {
        const output = outputs[at];
        output.forced = forceOutput && isWriter(output.writer);
        output.due =
          output.forced ||
          (output.timetable.isDue(description) &&
            runtime.monitor?.allows?.(output.writer, description) !== false);
        if (!output.due) continue;
        anyDue = true;
        for (const input of inputs) {
          const fields = output.demand.get(input.name);
          if (fields) input.request(fields);
        }
      }
      return anyDue;
    },

    rewind(step) {
      const series = writers.filter((writer) => writer.declaration.rewind);
      return series.length > 0 ? new Executive(runtime, { step, time: 0 }, new Map()).rewind(series) : [];
    },

    run({ step, time }, inputs) {
      const moment = { step, time };
      const due = outputs.filter((output) => output.due);
      for (const { timetable } of due) if (timetable.isDue(moment)) timetable.serve(moment);
      return due.length > 0 ? new Executive(runtime, moment, inputs).write(due) : [];
    },

    checkInputs(names) {
      const roots = outputs.flatMap(sourcesOf);
      const nodes = [...inputsFirst(roots)].filter((node) => typeof node !== "string");
      const known = [...names, ...nodes.map((node) => node.id)];
      const mistakes: CatalyzeError[] = [];
      for (const node of nodes) {
        for (const source of upstreamOf(node)) {
          if (typeof source !== "string" || names.includes(source)) continue;
          mistakes.push(inContext(unknownInput(source, known), "", { place: node.place }));
        }
      }
      return mistakes;
    },

    finalize: () => [],
  };
}
