// Saves and restores the `state` of a script.
import type { Pipeline } from "../coprocessing/pipeline.ts";
import type { Script } from "../coprocessing/script-types.ts";
import { CatalyzeError, refuse } from "../diagnostics/problem.ts";
import { together } from "../parallel/together.ts";
import type { Runtime } from "../pipeline/execute.ts";
import { buffersIn } from "../pipeline/pool.ts";
import type { Scripted } from "./remembering.ts";
import { strangerIn } from "./store/plain.ts";
import type { Timeline } from "./timeline.ts";

/** `name` tells this script from the others of its run. */
export function scripted(
  { state }: Script,
  name: string,
  running: Pipeline,
  timeline: Timeline,
  { communicator, warn }: Runtime,
): Scripted {
  const key = `script ${name}`;
  return {
    running,

    save(common, own) {
      if (!state) return;
      const [hasArrays] = together(communicator, (ranks) => {
        const stranger = strangerIn(state);
        if (!stranger) return ranks.allReduce([buffersIn(state).size], "max");
        refuse(
          `The state of the script ${name} has ${stranger}, which a checkpoint cannot hold`,
          "Keep to objects, lists, numbers, texts, typed arrays and datasets",
        );
      });
      // Arrays belong to a rank's piece of the grid. Without any, the first rank's state serves any number of ranks.
      common[key] = hasArrays ? null : state;
      own[key] = state;
    },

    takeUp() {
      const { checkpoint } = timeline;
      if (!state || !checkpoint || !(key in checkpoint.common)) return;
      const saved =
        checkpoint.ranks === communicator.size ? checkpoint.parts[0][key] : checkpoint.common[key];
      if (saved) return void Object.assign(state, structuredClone(saved));
      warn(
        new CatalyzeError(
          `The script ${name} starts again, since its state has arrays of ${checkpoint.ranks} ranks, and this run has ${communicator.size}.`,
          { remedy: "Restart on as many ranks, or gather with a node that accumulates." },
        ),
      );
    },
  };
}
