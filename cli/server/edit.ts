// `catalyze edit`: serves the page, with datasets in the place of a simulation.

import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { isParaViewScript } from "../../core/coprocessing/open.ts";
import { CatalyzeError, isCatalyzeError } from "../../core/diagnostics/problem.ts";
import type { Parameters } from "../../core/pipeline/parameters.ts";
import { isCode } from "../builder/tree/relative.ts";
import { typedPath } from "../host/typed-path.ts";
import { explainMissingInput } from "../replay/inputs.ts";
import { explainMissingName, loadRuntime } from "../replay/runtime.ts";
import { parseSettings } from "../replay/settings.ts";
import { announce } from "./http/addresses.ts";
import { type ListenFlags, startServer } from "./http/server.ts";
import { Hub } from "./hub/hub.ts";
import { Answers } from "./questions/answers.ts";
import { importedText, saveImported } from "./saving/import.ts";
import { freeName, pipelineFile } from "./saving/pipeline-file.ts";
import { interrupted } from "./signals.ts";
import { startStandIn } from "./stand-in/stand-in.ts";

export interface EditFlags extends ListenFlags {
  readonly set?: readonly string[];
}

const USAGE = "Write catalyze edit [NAME=]DATASET... [pipeline.json].";
const OWN_FILTER =
  " For a filter of your own, start `catalyze live`, and `catalyze run` with --runtime and --live-wait.";

/** No dataset ends in .json or .py, so the pipeline may stand anywhere. */
function sortFiles(files: readonly string[]): { datasets: string[]; pipeline?: string } {
  const script = files.find(isCode);
  if (script) {
    const details = { place: { file: script }, remedy: "Name a pipeline file, which ends in .json." };
    throw new CatalyzeError("A script cannot be edited in the page.", details);
  }
  const pipelines = files.filter((file) => /\.(jsonc?|py)$/i.test(file));
  const datasets = files.filter((file) => !pipelines.includes(file));
  if (pipelines.length > 1) throw new CatalyzeError("One pipeline is edited at a time.", { remedy: USAGE });
  if (datasets.length === 0) throw new CatalyzeError("The dataset is missing.", { remedy: USAGE });
  return { datasets, pipeline: pipelines[0] && typedPath(pipelines[0]) };
}

/** The errors are those of `catalyze run`, but here a dataset has no flag before it. */
async function explain(error: unknown): Promise<unknown> {
  const explained = explainMissingInput(await explainMissingName(error, await loadRuntime()));
  if (!isCatalyzeError(explained)) return explained;
  const own = explained.reason.startsWith("There is no algorithm") ? OWN_FILTER : "";
  const remedy = explained.details.remedy?.replaceAll("--input ", "").concat(own);
  return new CatalyzeError(explained.reason, { ...explained.details, remedy });
}

function titleOf(datasets: readonly string[]): string {
  const names = datasets.slice(0, 3).map((dataset) => basename(dataset));
  return names.join(", ") + (datasets.length > names.length ? ", ..." : "");
}

/** The page saves JSON, so a script of ParaView's is imported into a file beside it. An earlier import that is the same will do. */
async function imported(script: string, parameters: Parameters): Promise<string> {
  const text = await importedText(script, parameters);
  const usual = script.replace(/py$/i, "json");
  if (existsSync(usual) && readFileSync(usual, "utf8") === text) return usual;
  const path = freeName(usual);
  saveImported(text, path);
  return path;
}

export async function edit(files: readonly string[], flags: EditFlags): Promise<void> {
  const { datasets, pipeline } = sortFiles(files);
  const given = parseSettings(flags.set ?? []);
  const isScript = pipeline !== undefined && isParaViewScript(pipeline);
  const parameters = isScript ? {} : given;
  const file = pipelineFile(isScript ? await imported(pipeline, given) : pipeline);
  const answers = new Answers("edit", titleOf(datasets), file);
  const hub = new Hub(answers);
  const job = { datasets, parameters, pipeline: file.isBlank ? undefined : file.path };
  answers.steps = await startStandIn(job, hub).catch(async (error) => {
    throw await explain(error);
  });
  const server = await startServer(hub, flags);
  const ended = interrupted();
  announce(server);
  console.error(`The page saves to ${file.path}. Ctrl-C ends this server.`);
  await ended;
  server.close();
}
