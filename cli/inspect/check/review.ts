// The part of `catalyze check` that advises on a pipeline, and with --input measures it.
import { isParaViewScript } from "../../../core/coprocessing/open.ts";
import { CatalyzeError, formatProblem } from "../../../core/diagnostics/problem.ts";
import { isWriter, type PipelineNode } from "../../../core/pipeline/declaration.ts";
import { loadNodes } from "../../../core/pipeline/load.ts";
import type { Parameters } from "../../../core/pipeline/parameters.ts";
import { checkFiles } from "../../../core/pipeline/shared-files.ts";
import { readJsonFile } from "../../../core/text/json-file.ts";
import type { Job } from "../../builder/editions/job.ts";
import { explainMissingInput, groupByFlag, parseInputs } from "../../replay/inputs.ts";
import { convertScript } from "../../replay/paraview.ts";
import { algorithmsOf, type RuntimeModule } from "../../replay/runtime.ts";
import { scheduleSteps } from "../../replay/schedule.ts";
import { openSeries } from "../../replay/series.ts";
import { parseSettings } from "../../replay/settings.ts";
import { type Advice, advise } from "../advice/advise.ts";
import { footprintOf } from "./footprint.ts";
import { runTrial, type Sample } from "./trial.ts";
import { formatTrial } from "./trial-table.ts";

export interface GivenFlags {
  readonly input?: readonly string[];
  readonly set?: readonly string[];
}

/** What `--set` and `--input` give. */
export interface Given {
  readonly parameters: Parameters;
  readonly sample?: Sample;
  /** Those of the pipelines that have been reviewed, which are taken for pipelines of one run. */
  readonly writers: PipelineNode[];
}

function readSample(files: readonly string[], words: readonly string[]): Sample {
  const series = Array.from(
    parseInputs(groupByFlag(files, words)),
    ([name, list]) => [name, openSeries(list)] as const,
  );
  const [{ step, time, frames }] = scheduleSteps(new Map(series), 1);
  return { step, time, inputs: new Map(Object.entries(frames).map(([name, frame]) => [name, frame.read()])) };
}

/** `words` is the command line as it was typed. Of a series, only the first step is read. */
export function readGiven({ set = [], input }: GivenFlags, words: readonly string[]): Given {
  return { parameters: parseSettings(set), sample: input && readSample(input, words), writers: [] };
}

function nodesOf(
  file: string,
  runtime: RuntimeModule,
  { parameters, sample }: Given,
  warn: Job["warn"],
): PipelineNode[] {
  try {
    const options = {
      algorithms: algorithmsOf(runtime),
      parameters,
      inputs: sample && [...sample.inputs.keys()],
    };
    if (!isParaViewScript(file)) return loadNodes(readJsonFile(file), options);
    const converted = convertScript(file, options);
    converted.warnings.forEach(warn);
    return loadNodes(converted, { ...options, parameters: {} });
  } catch (error) {
    throw explainMissingInput(error);
  }
}

function refuseErrors(advice: readonly Advice[]): void {
  const errors = advice.filter(({ severity }) => severity === "error");
  if (errors.length === 0) return;
  throw new CatalyzeError(errors.map((error) => formatProblem(error.reason, error)).join("\n"), {
    failure: true,
  });
}

export function reviewPipeline(file: string, runtime: RuntimeModule, given: Given, warn: Job["warn"]): void {
  const { sample } = given;
  const nodes = nodesOf(file, runtime, given, warn);
  const writers = nodes.filter(isWriter);
  checkFiles(writers, given.writers, ".");
  given.writers.push(...writers);
  const inputs = new Map(Array.from(sample?.inputs ?? [], ([name, data]) => [name, footprintOf(data)]));
  let advice = advise(nodes, inputs);
  refuseErrors(advice);
  if (sample) {
    const trial = runTrial(nodes, sample, runtime, warn);
    console.log(formatTrial(inputs, nodes, trial));
    advice = advise(nodes, new Map([...inputs, ...trial.footprints]));
  }
  for (const { reason, place, remedy } of advice) warn(new CatalyzeError(reason, { place, remedy }));
}
