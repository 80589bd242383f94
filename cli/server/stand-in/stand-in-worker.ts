// The thread in which `catalyze edit` reads its datasets and runs its filters.

import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { inContext } from "../../../core/diagnostics/problem.ts";
import type { Command } from "../../../core/live/protocol.ts";
import { StandIn } from "../../../core/live/stand-in.ts";
import { pack } from "../../../core/parallel/pack.ts";
import { Processor } from "../../../core/processor.ts";
import { parseInputs } from "../../replay/inputs.ts";
import { type Step, scheduleSteps } from "../../replay/schedule.ts";
import { openSeries } from "../../replay/series.ts";
import { Shelf } from "../../replay/shelf.ts";
import { fileWarnings } from "../../replay/warnings.ts";
import type { StandInJob, Tidings } from "./stand-in.ts";

const port = parentPort as MessagePort;

function tell(tidings: Tidings): void {
  port.postMessage(tidings, "frame" in tidings ? [tidings.frame.buffer as ArrayBuffer] : []);
}

function serve({ datasets, pipeline, parameters }: StandInJob): void {
  const warn = fileWarnings((warning) => tell({ warning }));
  const series = Array.from(
    parseInputs([datasets]),
    ([name, files]) => [name, openSeries(files, warn)] as const,
  );
  const steps = scheduleSteps(new Map(series));
  const shelf = new Shelf();
  const read = ({ step, time, frames }: Step) => {
    const inputs = Object.entries(frames).map(([name, frame]) => [name, shelf.take(name, frame)] as const);
    return { step, time, inputs: Object.fromEntries(inputs) };
  };
  const standIn = new StandIn(Processor.registry, {
    ...read(steps[0]),
    pipeline,
    parameters,
    send: (report) => tell({ frame: pack(report) }),
    onWarning: ({ message }) => tell({ warning: message }),
  });
  let index = 0;

  /** After the last step comes the first again. One that cannot be read is passed over. */
  function advance(): void {
    index = (index + 1) % steps.length;
    try {
      standIn.hold(read(steps[index]));
    } catch (error) {
      tell({ warning: inContext(error, "").message });
    }
  }

  // What has come in during a slow run shares the next one.
  port.on("message", (first: Command) => {
    const orders = [first];
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
      orders.push(next.message);
    for (const { type } of orders) if (type === "advance") advance();
    standIn.obey(...orders);
  });
  tell({ steps: steps.length });
  standIn.greet();
}

try {
  serve(workerData);
} catch (error) {
  const { reason, details } = inContext(error, "");
  tell({ reason, details: { ...details, cause: undefined } });
}
