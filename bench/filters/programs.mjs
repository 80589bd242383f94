// Starts the two programs, both on the same single core, and gives each job a time-out.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { datasetsOf } from "./case.mjs";

/** @typedef {import("./case.mjs").Job} Job */
/** @typedef {import("./case.mjs").Timing} Timing */
/** @typedef {{ folder: string, seconds: number }} Limits */

/** @type {(name: string) => string} */
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The words that make `taskset` run a command on the core that this process last ran on. */
const ONE_CORE = ["--cpu-list", readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ")[36]];

/**
 * By default glibc keeps freed buffers resident, and a filter that reuses them seems to take no memory.
 * This stops that, but slows the compiler, so time is taken in another process.
 */
const FREES_AT_ONCE = { MALLOC_MMAP_THRESHOLD_: "131072" };

export class Catalyze {
  #bundle;
  #seconds;

  constructor(/** @type {Limits} */ { folder, seconds }) {
    this.#bundle = join(folder, "catalyze-side.mjs");
    this.#seconds = seconds;
    buildSync({
      entryPoints: [beside("catalyze-side.mjs")],
      outfile: this.#bundle,
      bundle: true,
      platform: "node",
      target: "node20",
      format: "esm",
    });
  }

  /** @type {(trial: import("./catalyze-side.mjs").Trial) => Timing & import("./case.mjs").Bytes} */
  measure(trial) {
    const timing = /** @type {Timing} */ (this.ask({ time: trial }));
    return {
      ...timing,
      .../** @type {import("./case.mjs").Bytes} */ (this.ask({ weigh: trial }, FREES_AT_ONCE)),
    };
  }

  /** @type {(order: object, variables?: Record<string, string>) => unknown} */
  ask(order, variables) {
    const words = [...ONE_CORE, process.execPath, "--expose-gc", this.#bundle, JSON.stringify(order)];
    const { error, signal, status, stdout, stderr } = spawnSync("taskset", words, {
      encoding: "utf8",
      env: { ...process.env, ...variables },
      timeout: 1000 * this.#seconds,
    });
    if (error && signal) throw new Error(`catalyze took over ${this.#seconds} s`);
    if (error) throw error;
    if (status !== 0)
      throw new Error(`catalyze failed: ${/^\w*Error.*/m.exec(stderr)?.[0] ?? signal ?? stderr}`);
    return JSON.parse(stdout);
  }
}

function startParaView() {
  const child = spawn("taskset", [...ONE_CORE, "pvpython", "--no-mpi", beside("paraview_side.py")], {
    stdio: ["pipe", "ignore", "inherit", "pipe"],
  });
  // A process that has died shows as the end of its answers.
  child.stdin?.on("error", () => {});
  const input = /** @type {import("node:stream").Readable} */ (child.stdio[3]);
  return { child, answers: createInterface({ input })[Symbol.asyncIterator]() };
}

/** One process serves all jobs, until one of them crashes it or runs out of time. */
export class ParaView {
  /** @type {ReturnType<typeof startParaView> | undefined} */
  #server;
  /** @type {Record<string, string>} */
  #files = {};
  /** @type {Record<string, Timing>} */
  #known;
  #catalyze;
  #settings;

  /**
   * @param {Catalyze} catalyze Generates the datasets.
   * @param {Limits & { reference?: string }} settings `reference` is a file that keeps figures from run to run.
   */
  constructor(catalyze, settings) {
    const { reference } = settings;
    this.#catalyze = catalyze;
    this.#settings = settings;
    this.#known = reference && existsSync(reference) ? JSON.parse(readFileSync(reference, "utf8")) : {};
  }

  /** @type {(job: Job) => Promise<Timing>} */
  async time(job) {
    const { folder, reference } = this.#settings;
    const key = JSON.stringify(job);
    if (this.#known[key]) return this.#known[key];
    const { scale, ...question } = job;
    const files = datasetsOf(job.input).map((dataset) => {
      this.#files[dataset] ??= String(this.#catalyze.ask({ write: { dataset, scale, folder } }));
      return [dataset, this.#files[dataset]];
    });
    this.#known[key] = await this.#ask({ ...question, files: Object.fromEntries(files) });
    if (reference) writeFileSync(reference, JSON.stringify(this.#known, null, 1));
    return this.#known[key];
  }

  /** @type {(question: object) => Promise<Timing>} */
  async #ask(question) {
    const { seconds } = this.#settings;
    this.#server ??= startParaView();
    const { child, answers } = this.#server;
    const timer = setTimeout(() => child.kill("SIGKILL"), 1000 * seconds);
    child.stdin?.write(`${JSON.stringify(question)}\n`);
    const { done, value } = await answers.next();
    clearTimeout(timer);
    if (done) {
      this.#server = undefined;
      throw new Error(child.killed ? `ParaView took over ${seconds} s` : "pvpython ended without an answer");
    }
    const answer = JSON.parse(value);
    if (answer.error) throw new Error(`ParaView failed: ${answer.error}`);
    return answer;
  }

  stop() {
    this.#server?.child.kill("SIGKILL");
  }
}
