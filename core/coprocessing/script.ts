// Pipelines that are code: they decide for themselves when to run, and what.

import type { DataObject, Leaf } from "../data/dataset.ts";
import { type SelectedArray, selectArray } from "../data/select.ts";
import { CatalyzeError, inContext, isCatalyzeError } from "../diagnostics/problem.ts";
import { globalBounds, selectComponent } from "../parallel/statistics.ts";
import { together } from "../parallel/together.ts";
import { outputOf, sourcesOf } from "../pipeline/condition.ts";
import type { PipelineNode } from "../pipeline/declaration.ts";
import type { Runtime } from "../pipeline/execute.ts";
import { Executive } from "../pipeline/executive.ts";
import { figuresOf } from "../pipeline/figures.ts";
import { checkUpstream } from "../pipeline/node.ts";
import type { Parameters } from "../pipeline/parameters.ts";
import { parseArrayName } from "../pipeline/property-types.ts";
import { chronicleOf } from "./checkpoint-types.ts";
import type { DataDescription, InputDescription } from "./description.ts";
import type { Pipeline } from "./pipeline.ts";
import type { Script, ScriptContext } from "./script-types.ts";
import { ScriptWriters } from "./script-writers.ts";
import { existingBoard, type SteeringFeature } from "./steering-types.ts";

function refuseAsync(pending: Promise<unknown>): never {
  pending.catch(() => {}); // Left unhandled, a rejection would end the simulation.
  throw new CatalyzeError("Its coProcess is async.", { remedy: "Make it synchronous: a step cannot wait." });
}

function countRequests(inputs: readonly InputDescription[]): number {
  let requests = 0;
  for (let at = 0; at < inputs.length; at++) requests += inputs[at].requests;
  return requests;
}

function contextFor(
  executive: Executive,
  runtime: Runtime,
  parameters: Parameters,
  forced: boolean,
  prepare: (writers: readonly PipelineNode[]) => readonly PipelineNode[],
): ScriptContext {
  function evaluate(given: unknown): DataObject {
    const source = checkUpstream(given);
    chronicleOf(runtime)?.checkDeclared([source]);
    return executive.evaluate(source);
  }
  return {
    rank: runtime.communicator.rank,
    size: runtime.communicator.size,
    outputDirectory: runtime.outputDirectory,
    parameters,
    get steering() {
      return runtime.feature<SteeringFeature>("Steering", "context.steering").boardOf(runtime).forScript;
    },
    data(source) {
      return runtime.pool.surrender(evaluate(source));
    },
    bounds(source) {
      const data = evaluate(source);
      return executive.measure((ranks) => globalBounds(data, ranks));
    },
    range(source, array, component) {
      const data = evaluate(source);
      const select = (leaf: Leaf): SelectedArray =>
        selectComponent(selectArray(leaf, parseArrayName(array)), component);
      const { min, max } = executive.measure((ranks) => figuresOf(data, select, false, runtime, ranks));
      return [min, max];
    },
    write(...writers) {
      const outputs = prepare(writers).map((writer) => ({ ...outputOf(writer, runtime), forced }));
      chronicleOf(runtime)?.checkDeclared(outputs.flatMap(sourcesOf));
      const failure = executive.write(outputs).find(({ details }) => !details.tooEarly);
      if (failure) throw failure;
    },
  };
}

export function scriptPipeline(
  script: Script,
  parameters: Parameters,
  file: string | undefined,
  runtime: Runtime,
): Pipeline {
  let failedRequest: unknown;
  const writers = new ScriptWriters(runtime);

  /** The script's own requests must be told from other pipelines', to know whether it made any. */
  function ask(description: DataDescription): boolean {
    const { inputs, forceOutput } = description;
    const requestsBefore = countRequests(inputs);
    const wanted = script.requestDataDescription
      ? script.requestDataDescription(description, parameters)
      : true;
    const due = wanted || forceOutput;
    if (due && countRequests(inputs) === requestsBefore) {
      for (const input of inputs) input.request();
    }
    return Boolean(due);
  }

  const pipeline: Pipeline = {
    writers: writers.known,

    rewind(step) {
      return writers.rewind(step, script.nodesOverTime ?? []);
    },

    request(description) {
      try {
        failedRequest = undefined;
        return ask(description);
      } catch (error) {
        failedRequest = error;
        return true;
      }
    },

    run(description, inputs): CatalyzeError[] {
      try {
        together(runtime.communicator, (communicator) => {
          if (failedRequest) throw failedRequest;
          const ranks = { ...runtime, communicator };
          writers.beginStep();
          const executive = new Executive(ranks, description, inputs);
          try {
            const returned: unknown = script.coProcess(
              description,
              contextFor(executive, runtime, parameters, description.forceOutput, (given) =>
                writers.prepare(given, description, ranks),
              ),
            );
            if (returned instanceof Promise) refuseAsync(returned);
            existingBoard(runtime)?.settle(communicator);
          } finally {
            existingBoard(runtime)?.discard();
            executive.close();
          }
        });
        return [];
      } catch (error) {
        if (isCatalyzeError(error) && error.details.failure) return [error];
        const place = file ? { file } : undefined;
        return [
          inContext(error, `The script failed at step ${description.step}: `, { place, failure: true }),
        ];
      }
    },

    checkInputs: () => [],

    finalize() {
      try {
        script.finalize?.();
        return [];
      } catch (error) {
        return [inContext(error, "A script failed to finalize: ", { failure: true })];
      }
    },
  };
  if (script.nodesOverTime) runtime.feature("Checkpoints", `A script's "nodesOverTime"`);
  return chronicleOf(runtime)?.script(script, file, pipeline, runtime) ?? pipeline;
}
