// Has the builder find the edition that a pipeline needs, and measure its runtime.
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { outputJsonSync } from "fs-extra/esm";
import { problemOf } from "../../../core/live/commands.ts";
import { readJob } from "../../builder/editions/job.ts";
import { namesNeeded } from "../../builder/starter.ts";
import { sizesOf } from "../../builder/targets/bundle/measure.ts";
import { bundleSelection } from "../../builder/targets/bundle/slim.ts";
import { makePlan } from "../../builder/targets/bundle/survey.ts";
import type { EditionOutcome, EditionRequest, MeasuredEdition } from "./edition.ts";

async function measure(
  { definition, shipped, name }: EditionRequest,
  folder: string,
): Promise<MeasuredEdition> {
  const file = join(folder, "pipeline.json");
  outputJsonSync(file, definition);
  const job = readJob({ edition: shipped, pipeline: [file] }, () => {});
  const plan = await makePlan(job);
  const manifest = { edition: name, requires: shipped, include: namesNeeded(job, plan) };
  return {
    manifest: `${JSON.stringify(manifest, null, 2)}\n`,
    ...(await sizesOf(await bundleSelection(plan))),
  };
}

const outcome: EditionOutcome = await measure(workerData.request, workerData.folder).then(
  (edition) => ({ edition }),
  (error) => ({ problem: problemOf(error) }),
);
parentPort?.postMessage(outcome);
