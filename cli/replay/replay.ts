// Plays the part of a simulation: hands a processor one step after another.

import type { Processor, ProcessorOptions } from "../../core/index.ts";
import type { Communicator } from "../../core/parallel/communicator.ts";
import { together } from "../../core/parallel/together.ts";
import { notInRuntime } from "../../core/pipeline/feature.ts";
import type { Parameters } from "../../core/pipeline/parameters.ts";
import { explainMissingInput } from "./inputs.ts";
import { ProgressBar } from "./progress.ts";
import { explainMissingName, type RuntimeModule } from "./runtime.ts";
import type { Step } from "./schedule.ts";
import { Shelf } from "./shelf.ts";
import { Timings } from "./timings.ts";

export interface Replay {
  /** A pipeline file or a script. */
  readonly pipeline: string;
  readonly parameters: Parameters;
  readonly steps: readonly Step[];
  readonly outputDirectory: string;
  readonly communicator: Communicator;
  readonly live?: ProcessorOptions["live"];
  readonly backgroundWriting?: boolean;
  readonly checkpoint?: boolean;
}

export interface Outcome {
  readonly timings: Timings;
  readonly dueSteps: number;
}

async function addPipeline(processor: Processor, { pipeline, parameters }: Replay): Promise<void> {
  if (/\.[cm]?js$/i.test(pipeline)) await processor.addScript(pipeline, { parameters });
  else processor.addPipeline(pipeline, { parameters });
}

export async function replay(runtime: RuntimeModule, job: Replay): Promise<Outcome> {
  const { steps, outputDirectory, communicator } = job;
  const names = Object.keys(steps[0].frames);
  const timings = new Timings(steps.length);
  const progress = new ProgressBar(communicator.rank === 0 ? steps.length : 0);
  const shelf = new Shelf(runtime);
  let index = 0;
  let dueSteps = 0;

  const processor = new runtime.Processor({
    strict: true,
    live: job.live,
    // A runtime of an earlier release would refuse the option's name.
    ...(job.backgroundWriting && { backgroundWriting: true }),
    inputs: names,
    outputDirectory,
    communicator,
    // What `finalize` waits for counts in the last step.
    onTiming: (id, milliseconds) => timings.add(id, Math.min(index, steps.length - 1), milliseconds),
    onWarning(warning) {
      if (communicator.rank > 0) return;
      progress.clear();
      console.error(`warning: ${warning.message}`);
    },
  });
  if (job.checkpoint && !processor.chronicle)
    throw await explainMissingName(notInRuntime("Checkpoints", "--checkpoint needs "), runtime);
  await addPipeline(processor, job).catch(async (error) => {
    throw explainMissingInput(await explainMissingName(error, runtime));
  });

  const description = new runtime.DataDescription(names);
  try {
    for (; index < steps.length; index++) {
      const { step, time, frames } = steps[index];
      progress.show(index, `step ${step}`);
      description.setTimeData(time, step);
      if (!processor.requestDataDescription(description)) continue;
      dueSteps++;
      together(communicator, (all) => {
        for (const input of description.inputs) {
          if (input.needed) input.setGrid(shelf.take(input.name, frames[input.name], all));
        }
      });
      processor.coProcess(description);
      for (const input of description.inputs) input.grid = undefined;
    }
  } catch (error) {
    // A script names its inputs only when it runs.
    throw explainMissingInput(error);
  } finally {
    progress.clear();
  }
  if (job.checkpoint) processor.checkpoint();
  together(communicator, () => processor.finalize());
  return { timings, dueSteps };
}
