// Decides which outputs of a graph are due in a step, and what they need of the simulation.
import { type CatalyzeError, inContext } from "../diagnostics/problem.ts";
import { outputOf, sourcesOf } from "./condition.ts";
import { isWriter, type PipelineNode, upstreamOf } from "./declaration.ts";
import { demandOf, inputsFirst } from "./demand.ts";
import type { Moment, Runtime } from "./execute.ts";
import { Executive, type StepInputs, unknownInput } from "./executive.ts";
import type { Fields } from "./property.ts";
import type { Timetable } from "./timetable.ts";

export type Turns = Pick<Timetable, "isDue" | "serve">;

/** As far as a graph needs the description of a step. */
interface Offer extends Moment {
  readonly forceOutput: boolean;
  readonly inputs: readonly { readonly name: string; request(fields: Fields): void }[];
}

/** Those methods of a pipeline that a graph has. */
interface Scheduled {
  request(description: Offer): boolean;
  rewind(step: number): CatalyzeError[];
  run(moment: Moment, inputs: StepInputs): CatalyzeError[];
  checkInputs(names: readonly string[]): CatalyzeError[];
}

/** Runs each of these nodes when it is due, with all that it needs. Only a writer can be forced. */
export function schedule(
  writers: readonly PipelineNode[],
  runtime: Runtime,
  timetableOf: (node: PipelineNode) => Turns,
): Scheduled {
  const outputs = writers
    .map((writer) => outputOf(writer, runtime))
    .map((output) => ({
      ...output,
      timetable: timetableOf(output.writer),
      demand: demandOf(output),
      due: false,
      forced: false,
    }));

  return {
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
  };
}
