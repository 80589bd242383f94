import { type CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { outputOf, sourcesOf } from "../pipeline/condition.ts";
import { type PipelineNode, upstreamOf } from "../pipeline/declaration.ts";
import { demandOf, inputsFirst } from "../pipeline/demand.ts";
import { describeNode, type Runtime } from "../pipeline/execute.ts";
import { unknownInput } from "../pipeline/executive.ts";
import { ghostLayersOf } from "../pipeline/ghost-layers.ts";
import { Timetable } from "../pipeline/timetable.ts";
import type { Pipeline } from "./pipeline.ts";

export function checkFeatures(node: PipelineNode, { communicator, feature }: Runtime): void {
  const needs: Record<string, boolean> = {
    ...node.declaration.needs?.(node.properties, communicator.size),
    GhostCells: ghostLayersOf(node, communicator.size) !== undefined,
  };
  try {
    for (const name in needs) if (needs[name]) feature(name, describeNode(node));
  } catch (error) {
    throw inContext(error, "", { place: node.place });
  }
}

/** A pipeline of nodes, which runs what its due writers need. */
export function graphPipeline(
  writers: readonly PipelineNode[],
  runtime: Runtime,
  timetableOf = (writer: PipelineNode): Timetable => new Timetable(writer),
): Pipeline {
  for (const node of inputsFirst(writers)) if (typeof node !== "string") checkFeatures(node, runtime);
  const outputs = writers
    .map((writer) => outputOf(writer, runtime.feature))
    .map((output) => ({
      ...output,
      timetable: timetableOf(output.writer),
      demand: demandOf(output),
      due: false,
    }));

  return {
    request(description) {
      const { forceOutput, inputs } = description;
      let anyDue = false;
      for (let at = 0; at < outputs.length; at++) {
        const output = outputs[at];
        output.due = forceOutput || output.timetable.isDue(description);
        if (!output.due) continue;
        anyDue = true;
        for (const input of inputs) {
          const fields = output.demand.get(input.name);
          if (fields) input.request(fields);
        }
      }
      return anyDue;
    },

    run({ step, time, forceOutput }, inputs) {
      const moment = { step, time };
      const due = outputs.filter((output) => output.due);
      for (const { timetable } of due) if (timetable.isDue(moment)) timetable.serve(moment);
      if (due.length === 0) return [];
      const { Executive } = due[0].writer.declaration;
      return new Executive(runtime, moment, inputs).write(due, forceOutput);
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
