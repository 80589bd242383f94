import type { LiveFeature, LiveOptions } from "../coprocessing/live-types.ts";
import { quote, refuse } from "../diagnostics/problem.ts";
import { checkNames } from "../diagnostics/suggest.ts";
import { Attendance } from "../live/attendance.ts";
import { rendezvousFile } from "../live/rendezvous.ts";
import { WorkerLink } from "../live/worker-link.ts";
import { together } from "../parallel/together.ts";
import { isRecord } from "../text/json.ts";

function checkOptions(options: LiveOptions): Required<LiveOptions> {
  checkNames('"live" has no option', Object.keys(options), ["file", "wait"]);
  const { file, wait = process.env.CATALYZE_LIVE_WAIT ?? 0 } = options;
  if (!(Number(wait) >= 0))
    refuse(`Live cannot wait for ${quote(wait)}`, 'Give "wait" or CATALYZE_LIVE_WAIT a number of seconds');
  return { file: rendezvousFile(file), wait: Number(wait) };
}

/** Lets `catalyze live` watch, pause and change a running simulation. */
export const Live: LiveFeature = {
  feature: "Live",
  attach(setting, runtime, algorithms, available) {
    if (typeof setting === "string" && /^(false|off|no)$/i.test(setting)) return undefined;
    const { communicator, warn } = runtime;
    return together(communicator, () => {
      const { file, wait } = checkOptions(isRecord(setting) ? setting : {});
      return new Attendance(
        { ...runtime, algorithms, available },
        {
          link: communicator.rank === 0 ? new WorkerLink(file, warn) : undefined,
          wait,
        },
      );
    });
  },
};
