// `catalyze run`, from its options to its last message.

import { resolve } from "node:path";
import { isParaViewScript } from "../../core/coprocessing/open.ts";
import { isCatalyzeError } from "../../core/diagnostics/problem.ts";
import { writeAtomically } from "../../core/io/output-file.ts";
import { ignore, type Warn } from "../../core/io/reading.ts";
import { launchedWorld } from "../../core/parallel/launch.ts";
import { together } from "../../core/parallel/together.ts";
import { exitStatusOf } from "../host/exit-status.ts";
import { typedOutput, typedPath } from "../host/typed-path.ts";
import { groupByFlag, parseInputs } from "./inputs.ts";
import { type Outcome, type Replay, replay } from "./replay.ts";
import { loadRuntime } from "./runtime.ts";
import { scheduleSteps } from "./schedule.ts";
import { openSeries } from "./series.ts";
import { parseSeconds, parseSettings, parseStepCount } from "./settings.ts";
import { fileWarnings } from "./warnings.ts";

export interface RunOptions {
  readonly input?: readonly string[];
  readonly output?: string;
  readonly set?: readonly string[];
  readonly runtime?: string;
  readonly steps?: string;
  readonly timings?: string;
  readonly backgroundWriting?: boolean;
  readonly checkpoint?: boolean;
  readonly live?: boolean;
  readonly liveWait?: string;
}

function plan(
  options: RunOptions,
  words: readonly string[],
  warn: Warn,
): Pick<Replay, "parameters" | "steps" | "live" | "backgroundWriting" | "checkpoint"> {
  const parameters = parseSettings(options.set ?? []);
  const count = options.steps === undefined ? undefined : parseStepCount(options.steps);
  const live = options.liveWait === undefined ? options.live : { wait: parseSeconds(options.liveWait) };
  const inputs = parseInputs(groupByFlag(options.input ?? [], words));
  const series = new Map(Array.from(inputs, ([name, files]) => [name, openSeries(files, warn)]));
  return {
    parameters,
    live,
    backgroundWriting: options.backgroundWriting,
    checkpoint: options.checkpoint,
    steps: scheduleSteps(series, count),
  };
}

function conclude({ timings, dueSteps }: Outcome, { steps }: Replay, options: RunOptions): void {
  if (options.timings)
    writeAtomically(resolve(typedOutput(options.timings)), (output) =>
      output.write(`${JSON.stringify(timings)}\n`),
    );
  if (dueSteps === 0) {
    const [first, last] = [steps[0].step, steps[steps.length - 1].step];
    console.error(
      `warning: No output was due ${first === last ? `at step ${first}` : `from step ${first} to ${last}`}.`,
    );
  }
}

/** `words` is the command line as it was typed. */
export async function run(typed: string, options: RunOptions, words: readonly string[]): Promise<void> {
  const pipeline = typedPath(typed);
  const outputDirectory = typedOutput(options.output ?? ".");
  const runtime = await loadRuntime(options.runtime);
  const communicator = launchedWorld(runtime.Mpi);
  try {
    const warn = communicator.rank === 0 ? fileWarnings() : ignore;
    const planned = together(communicator, () => plan(options, words, warn));
    // -o takes the place of the folder that a script of ParaView's names.
    const inPlace = isParaViewScript(pipeline) && options.output !== undefined && { outputDirectory: "." };
    const parameters = { ...inPlace, ...planned.parameters };
    const job = { ...planned, parameters, pipeline, outputDirectory, communicator };
    const outcome = await replay(runtime, job);
    together(communicator, () => communicator.rank === 0 && conclude(outcome, job, options));
  } catch (error) {
    if (communicator.rank === 0 || !isCatalyzeError(error) || !error.details.everyRank) throw error;
    process.exitCode = exitStatusOf(error);
  }
}
