// The runtime's process: it carries out the library's commands, one at a time.

import { setImmediate } from "node:timers/promises";
import type { Registry } from "../../../coprocessing/registry.ts";
import type { FlatSteerable } from "../../../coprocessing/steering-types.ts";
import { bytesOf } from "../../../data/memory.ts";
import { CatalyzeError, inContext } from "../../../diagnostics/problem.ts";
import type { Call } from "./calls.ts";
import type { CatalystCommand } from "./catalyst-types.ts";
import { receiveFrame, sendFrame } from "./channel.ts";
import { deferToSimulation, followInto } from "./manners.ts";
import { regionMapper, type SharedMemoryAddon } from "./mapping.ts";
import { LIBRARY_MONITOR } from "./monitor.ts";
import { relayedCommunicator } from "./relay.ts";
import { type Needs, Session } from "./session.ts";

/** Changes with any frame or command. library/session.c has the same number. */
const PROTOCOL = 7;
const LIFELINE_DESCRIPTOR = 5;

interface Start {
  readonly command: "start";
  readonly protocol: number;
  readonly rank: number;
  readonly size: number;
  readonly outputDirectory?: string;
  readonly overlaps: number;
  readonly backgroundWriting: number;
  /** 0 for the default. */
  readonly queueMegabytes: number;
  readonly maxOverhead: [number];
  readonly costReport: number;
  readonly folder?: string;
  /** JSON, if this runtime takes the place of a lost one. */
  readonly memo?: string;
}

type Command =
  | Start
  | {
      readonly command: "enableLive";
      readonly folder?: string;
      readonly file?: string;
      readonly wait: [number];
    }
  | { readonly command: "addInput"; readonly name?: string }
  | {
      readonly command: "addPipeline";
      readonly folder?: string;
      readonly source?: string;
      readonly parameters?: string;
    }
  | { readonly command: "request"; readonly step: number; readonly time: [number]; readonly force: boolean }
  | { readonly command: "coprocess"; readonly inputs: Call[][]; readonly inBackground: boolean }
  | ({ readonly command: "declare" } & FlatSteerable)
  | {
      readonly command: "checkpoint";
      readonly step: number;
      readonly time: [number];
      readonly stride: number;
    }
  | CatalystCommand
  | { readonly command: "wait" | "finalize" };

/** The statuses of catalyze.h. */
const [OK, BAD_CALL, BAD_PIPELINE, STEP_FAILED, NO_RUNTIME] = [0, 1, 2, 3, 4];

const STATUS_OF_FAILURE: Record<Command["command"], number> = {
  start: NO_RUNTIME,
  enableLive: BAD_CALL,
  addInput: BAD_CALL,
  addPipeline: BAD_PIPELINE,
  declare: BAD_CALL,
  request: NO_RUNTIME,
  coprocess: STEP_FAILED,
  catalyst: BAD_CALL,
  wait: STEP_FAILED,
  checkpoint: STEP_FAILED,
  finalize: STEP_FAILED,
};

function statusOf({ command }: Command, { details }: CatalyzeError): number {
  return command === "catalyst" && details.failure ? STEP_FAILED : STATUS_OF_FAILURE[command];
}

function start(order: Start, addon: SharedMemoryAddon, registry: Registry): Session {
  const { protocol, rank, size, outputDirectory, overlaps, backgroundWriting, queueMegabytes } = order;
  if (protocol !== PROTOCOL) {
    throw new CatalyzeError("The library and the runtime come from different versions of catalyze.", {
      remedy: "Build the library from the runtime's folder.",
    });
  }
  if (order.folder) followInto(order.folder);
  const session = new Session(registry, regionMapper(addon, registry), relayedCommunicator(rank, size), {
    outputDirectory,
    maxOverhead: order.maxOverhead[0] || undefined,
    costReport: !!order.costReport || undefined,
    memo: order.memo === undefined ? undefined : JSON.parse(order.memo),
    monitor: LIBRARY_MONITOR,
  });
  if (backgroundWriting)
    session.pipelines.writeInBackground({ queueMegabytes: queueMegabytes || undefined }, !!overlaps);
  return session;
}

function encodeNeeds({ needed, fields, holdsGrid }: Needs): Uint8Array {
  const flags = Number(needed) + 2 * Number(fields === "all") + 4 * Number(holdsGrid);
  const names = fields === "all" ? [] : fields.map((name) => `${name}\0`);
  return Buffer.from(String.fromCharCode(flags) + names.join(""));
}

async function carryOut(
  order: Command & { readonly clock?: [number, number] },
  session: Session,
): Promise<void> {
  if (order.clock) session.pipelines.setClock(...order.clock);
  if ("folder" in order && order.folder) followInto(order.folder);
  switch (order.command) {
    case "enableLive":
      return session.pipelines.enableLive({ file: order.file, wait: order.wait[0] || undefined });
    case "addInput":
      return session.addInput(order.name);
    case "addPipeline":
      return session.addPipeline(order.source, order.parameters);
    case "declare":
      return session.declare(order);
    case "request":
      for (const [input, needs] of session.request(order.step, order.time[0], order.force).entries()) {
        sendFrame("needs", input, encodeNeeds(needs));
      }
      return;
    case "coprocess":
      return session.coProcess(order.inputs);
    case "catalyst":
      return session.catalyst.carryOut(order);
    case "wait":
      return session.pipelines.wait();
    case "checkpoint":
      return session.pipelines.checkpoint({ step: order.step, time: order.time[0] }, order.stride);
    case "finalize":
      return session.pipelines.finalize();
  }
}

/** A step may run in the library's background, which takes no answers. So Live asks for the step after a pause. */
function sendAnswers(order: Command, session: Session): void {
  if (order.command === "wait" || (order.command === "coprocess" && order.inBackground)) return;
  sendFrame("timetables", 0, bytesOf(Float64Array.from(session.pipelines.timetables.flat())));
  for (const [kind, bytes] of session.takeReadings()) sendFrame("reading", kind, bytes);
  sendFrame("memo", 0, Buffer.from(JSON.stringify(session.pipelines.memo)));
}

/** Serves the simulation whose library started this process, until it finalizes or ends. Only that library calls it. */
export async function serveSimulation(addon: SharedMemoryAddon, registry: Registry): Promise<never> {
  addon.endWith(LIFELINE_DESCRIPTOR);
  deferToSimulation();
  let session: Session | undefined;
  for (;;) {
    const order: Command = JSON.parse(new TextDecoder().decode(receiveFrame().bytes));
    let failure: CatalyzeError | undefined;
    try {
      if (session) await carryOut(order, session);
      else session = start(order as Start, addon, registry);
    } catch (error) {
      failure = inContext(error, "");
    }
    if (session) sendAnswers(order, session);
    if (failure) sendFrame("done", statusOf(order, failure), Buffer.from(failure.message));
    else sendFrame("done", OK);
    if (order.command === "finalize") process.exit(0);
    // Timers, finalizers and the collector's own tasks run only between turns of the event loop.
    await setImmediate();
  }
}
