// Attaches a stand-in for a simulation to the hub. It has its own thread, so a slow filter never holds up the server.
import { Worker } from "node:worker_threads";
import { CatalyzeError, formatProblem, type ProblemDetails } from "../../../core/diagnostics/problem.ts";
import type { Parameters } from "../../../core/pipeline/parameters.ts";
import { installed } from "../../host/installed.ts";
import type { Hub } from "../hub/hub.ts";

export interface StandInJob {
  /** As `--input` takes them. */
  readonly datasets: readonly string[];
  readonly pipeline?: string;
  readonly parameters: Parameters;
}

/** What the thread says. Once it has started, it tells the number of its steps. */
export type Tidings =
  | { readonly steps: number }
  | { readonly frame: Uint8Array }
  | { readonly warning: string }
  | { readonly reason: string; readonly details: ProblemDetails };

/** Settles once the datasets and the pipeline are read, with the number of steps, or throws what is wrong with them. */
export function startStandIn(job: StandInJob, hub: Hub): Promise<number> {
  const worker = new Worker(installed("dist/cli/stand-in-worker.mjs"), { workerData: job });
  // The hub remembers all that a new page needs, so the stand-in need not know who is there.
  const attachment = hub.attach((message) => message.type !== "presence" && worker.postMessage(message));
  const warned = new Set<string>();
  return new Promise((resolve, reject) => {
    worker.on("message", (tidings: Tidings) => {
      if ("frame" in tidings) attachment.receive(tidings.frame);
      else if ("reason" in tidings) reject(new CatalyzeError(tidings.reason, tidings.details));
      else if ("steps" in tidings) {
        worker.unref();
        resolve(tidings.steps);
      } else if (!warned.has(tidings.warning)) {
        warned.add(tidings.warning);
        console.error(`warning: ${tidings.warning}`);
      }
    });
    worker.on("error", ({ message }: Error) => {
      const problem = {
        reason: `The filters have stopped: ${message}`,
        remedy: "Save the pipeline, and start `catalyze edit` again.",
      };
      attachment.detach(problem);
      console.error(formatProblem(problem.reason, problem));
      reject(new CatalyzeError("The datasets cannot be opened.", { failure: true }));
    });
  });
}
