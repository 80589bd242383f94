// The edition that a pipeline needs. The builder works for a second or two, so it gets a thread of its own.
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { removeSync } from "fs-extra/esm";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";
import type { Problem } from "../../../core/live/protocol.ts";
import type { PipelineDefinition } from "../../../core/pipeline/load.ts";
import { installed } from "../../host/installed.ts";

export interface EditionRequest {
  readonly definition: PipelineDefinition;
  /** The shipped editions that it comes after. */
  readonly shipped: readonly string[];
  readonly name: string;
}

export interface MeasuredEdition {
  readonly minified: number;
  readonly gzip: number;
  readonly manifest: string;
}

export type EditionOutcome = { readonly edition: MeasuredEdition } | { readonly problem: Problem };

async function inWorker(request: EditionRequest): Promise<MeasuredEdition> {
  const folder = mkdtempSync(join(tmpdir(), "catalyze-"));
  const remove = (): void => removeSync(folder);
  process.once("exit", remove);
  const worker = new Worker(installed("dist/cli/edition-worker.mjs"), { workerData: { request, folder } });
  try {
    const answered = once(worker, "message");
    worker.unref();
    const [outcome]: EditionOutcome[] = await answered;
    if ("problem" in outcome) throw new CatalyzeError(outcome.problem.reason, outcome.problem);
    return outcome.edition;
  } finally {
    process.off("exit", remove);
    remove();
  }
}

/** Gives a function whose calls take turns, since each build holds much memory. */
export function editionMeasurer(): (request: EditionRequest) => Promise<MeasuredEdition> {
  let last: Promise<unknown> = Promise.resolve();
  return (request) => {
    const measured = last.then(() => inWorker(request));
    last = measured.catch(() => {});
    return measured;
  };
}
