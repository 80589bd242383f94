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
import { existingBoard, type SteeringFeature } from "./steering-types.ts";

/** A script that gives each step another name must not fill the memory. */
const MOST_REWOUND = 10_000;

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
  rewind: (writers: readonly PipelineNode[]) => void,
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
      const outputs = writers.map((writer) => ({ ...outputOf(writer, runtime), forced }));
      chronicleOf(runtime)?.checkDeclared(outputs.flatMap(sourcesOf));
      rewind(writers);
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
  let firstStep = 0;
  /** The outputs that have been rewound. A script may make its writers anew in each step, so they go by name. */
  const rewound = new Set<string>();

  function rewind(writers: readonly PipelineNode[], ranks = runtime): CatalyzeError[] {
    const unseen = writers.filter(({ declaration, properties }) => {
      const name = `${declaration.name} ${properties.fileName}`;
      return declaration.rewind && rewound.size < MOST_REWOUND && !rewound.has(name) && rewound.add(name);
    });
    return new Executive(ranks, { step: firstStep, time: 0 }, new Map()).rewind(unseen);
  }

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
    rewind(step) {
      firstStep = step;
      rewound.clear();
      return rewind(script.nodesOverTime ?? []);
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
          const executive = new Executive(ranks, description, inputs);
          try {
            const returned: unknown = script.coProcess(
              description,
              contextFor(executive, runtime, parameters, description.forceOutput, (writers) => {
                const [failure] = rewind(writers, ranks);
                if (failure) throw failure;
              }),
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
