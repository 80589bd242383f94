// `catalyze run`, from its options to its last message.
import { resolve } from "node:path";
import { writeAtomically } from "../../core/io/output-file.ts";
import { groupByFlag, parseInputs } from "./inputs.ts";
import { replay } from "./replay.ts";
import { loadRuntime } from "./runtime.ts";
import { scheduleSteps } from "./schedule.ts";
import { openSeries } from "./series.ts";
import { parseSettings, parseStepCount } from "./settings.ts";

export interface RunOptions {
  readonly input?: readonly string[];
  readonly output: string;
  readonly set?: readonly string[];
  readonly runtime?: string;
  readonly steps?: string;
  readonly timings?: string;
}

/** `words` is the command line as it was typed. */
export async function run(pipeline: string, options: RunOptions, words: readonly string[]): Promise<void> {
  const parameters = parseSettings(options.set ?? []);
  const count = options.steps === undefined ? undefined : parseStepCount(options.steps);
  const inputs = parseInputs(groupByFlag(options.input ?? [], words));
  const steps = scheduleSteps(
    new Map(Array.from(inputs, ([name, files]) => [name, openSeries(files)])),
    count,
  );
  const runtime = await loadRuntime(options.runtime);

  const { timings, dueSteps } = await replay(runtime, {
    pipeline,
    parameters,
    steps,
    outputDirectory: options.output,
  });

  if (options.timings)
    writeAtomically(resolve(options.timings), (output) => output.write(`${JSON.stringify(timings)}\n`));
  if (dueSteps === 0) {
    const [first, last] = [steps[0].step, steps[steps.length - 1].step];
    console.error(
      `warning: No output was due ${first === last ? `at step ${first}` : `from step ${first} to ${last}`}.`,
    );
  }
}
