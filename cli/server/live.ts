// `catalyze live`: serves the page, and waits for simulations.
import * as fs from "node:fs";
import { request } from "node:http";
import { hostname } from "node:os";
import { CatalyzeError, formatProblem, inContext } from "../../core/diagnostics/problem.ts";
import type { Problem } from "../../core/live/protocol.ts";
import {
  publishRendezvous,
  type Rendezvous,
  readRendezvous,
  rendezvousFile,
} from "../../core/live/rendezvous.ts";
import { shellWord } from "../wording/shell-word.ts";
import { announce, reachableHost } from "./http/addresses.ts";
import { SERVER_NAME } from "./http/assets.ts";
import { isLoopback } from "./http/gate.ts";
import { type ListenFlags, type Server, startServer } from "./http/server.ts";
import { simulationSockets } from "./http/simulation-socket.ts";
import { Hub, type SimulationState } from "./hub/hub.ts";
import { Answers } from "./questions/answers.ts";
import { pipelineFile } from "./saving/pipeline-file.ts";
import { interrupted } from "./signals.ts";

export interface LiveFlags extends ListenFlags {
  readonly file?: string;
  readonly save?: string;
}

const PROBE_MILLISECONDS = 10_000;

function isRunning({ host, port, token }: Rendezvous): Promise<boolean> {
  return new Promise((settle) => {
    const signal = AbortSignal.timeout(PROBE_MILLISECONDS);
    request({ host, port, path: `/${token}/`, method: "HEAD", agent: false, signal })
      .on("response", (response) => settle(response.resume().headers.server === SERVER_NAME))
      .on("error", () => settle(false))
      .end();
  });
}

/** A file that a killed server left behind is taken over. Any other file is someone's, and stays. */
async function checkIsFree(file: string): Promise<void> {
  let earlier: Rendezvous | undefined;
  try {
    if (fs.statSync(file, { throwIfNoEntry: false })?.size === 0) return;
    earlier = readRendezvous(file, fs);
  } catch (error) {
    const remedy = "Name another with --file, or remove this one if an earlier server left it.";
    throw inContext(error, "This cannot be Live's file. ", { place: { file }, remedy });
  }
  if (!earlier || !(await isRunning(earlier))) return;
  throw new CatalyzeError(`Another \`catalyze live\` is running for this file, on port ${earlier.port}.`, {
    place: { file },
    remedy:
      "Use that one, or give this one its own with --file FILE and start the simulation with CATALYZE_LIVE=FILE.",
  });
}

function instructions(server: Server, file: string, isNamed: boolean): string {
  const value = isNamed ? shellWord(file) : "1";
  return [
    "Waiting for a simulation. Build its runtime with `-i live`, and start it, before or after this, with:",
    `  CATALYZE_LIVE=${value} ./simulation`,
    isLoopback(server.host)
      ? "It must run on this machine. For one on a compute node, add --host 0.0.0.0 here."
      : `It may run on any machine that can read ${file}.`,
    "Ctrl-C ends this server, and the simulation goes on.",
  ].join("\n");
}

/** Tells the terminal what becomes of simulations. One that is turned away may try again and again. */
function narrator(): { onState(state: SimulationState): void; onRefused(problem: Problem): void } {
  let hasRefused = false;
  return {
    onState({ state, problem }) {
      hasRefused = false;
      if (state === "attached") console.error("A simulation is attached.");
      else if (!problem) console.error("The simulation has finished. The next one may attach.");
      else console.error(formatProblem(`The simulation is lost. ${problem.reason}`, problem));
    },
    onRefused(problem) {
      if (!hasRefused) console.error(formatProblem("warning: A second simulation was turned away.", problem));
      hasRefused = true;
    },
  };
}

export async function live(flags: LiveFlags): Promise<void> {
  const file = rendezvousFile(flags.file);
  const answers = new Answers("live", hostname(), pipelineFile(flags.save));
  await checkIsFree(file);
  const { onState, onRefused } = narrator();
  const hub = new Hub(answers, onState);
  const server = await startServer(hub, { ...flags, onWire: simulationSockets(hub, onRefused) });
  try {
    const ended = interrupted();
    const { port, token } = server;
    process.once("exit", publishRendezvous(file, { host: reachableHost(server), port, token }));
    announce(server);
    console.error(instructions(server, file, Boolean(flags.file || process.env.CATALYZE_LIVE)));
    await ended;
  } finally {
    server.close();
  }
}
