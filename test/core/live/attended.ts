// A simulation in this thread, with a scripted viewer in place of the socket and a clock that only the test moves.
import { readdirSync } from "node:fs";
import { vi } from "vitest";
import { image, Live, Processor } from "../../../core/index.ts";
import { Attendance } from "../../../core/live/attendance.ts";
import { parseCommand } from "../../../core/live/commands.ts";
import { pack, unpack } from "../../../core/parallel/pack.ts";
import { scratch } from "../../support/scratch.ts";

export class Viewer {
  pages = 1;
  isClear = true;
  now = 0;
  reports = [];
  /** One of these is called each time that a paused simulation sleeps. */
  script = [];
  #commands = [];
  #toldPages = 0;
  #tickets = 0;

  say(...commands) {
    this.#commands.push(...commands.map((command) => parseCommand(JSON.stringify(command))));
  }
  edit(definition, pipeline = 1) {
    this.say({ type: "edit", ticket: ++this.#tickets, pipeline: pipeline ?? undefined, definition });
  }
  all(type) {
    return this.reports.filter((report) => report.type === type);
  }
  last(type) {
    return this.all(type).at(-1);
  }

  collect() {
    const pagesChanged = this.pages !== this.#toldPages;
    this.#toldPages = this.pages;
    return { commands: this.#commands.splice(0), pages: this.pages, pagesChanged };
  }
  send(report) {
    this.reports.push(unpack(pack(report)));
  }
  wait(milliseconds) {
    this.now += milliseconds;
    if (this.now > 1e7) throw new Error("The simulation stays paused.");
    this.script.shift()?.();
  }
  close() {}
}

/** The cube [0, 4]^3, where "x" is the first coordinate and "u" is the step. */
export function cube(step, input?) {
  const fields = {
    x: Float32Array.from({ length: 125 }, (_, at) => at % 5),
    u: new Float64Array(125).fill(step),
  };
  const needed = Object.entries(fields).filter(([name]) => input?.needsField(name) ?? true);
  return image({ dimensions: [5, 5, 5], pointData: Object.fromEntries(needed) });
}

export const iso = (level) => ({ type: "Contour", input: "input", contourBy: "x", isosurfaces: [level] });
export const save = (input, more = {}) => ({ type: "XMLWriter", input, fileName: `${input}_%t`, ...more });

/** By default a step takes a second, so that Live looks at each. Time is a tenth of the step. */
export function attended(
  pipeline,
  { milliseconds = 1000, grid = cube, parameters = undefined, ...options } = {},
) {
  const viewer = new Viewer();
  const folder = options.outputDirectory ?? scratch();
  const [problems, built, ran] = [[], [], []];
  const link = (options.communicator?.rank ?? 0) === 0 ? viewer : undefined;
  const attach = vi
    .spyOn(Live, "attach")
    .mockImplementation(
      (_, runtime, algorithms, available) =>
        new Attendance({ ...runtime, algorithms, available }, { link, now: () => viewer.now }),
    );
  const processor = new Processor({
    live: true,
    strict: true,
    outputDirectory: folder,
    onWarning: ({ reason }) => problems.push(reason),
    onTiming: (id) => ran.push(id),
    ...options,
  });
  attach.mockRestore();
  const handle = pipeline && processor.addPipeline(pipeline, { parameters });
  let step = 0;
  function run(count = 1, from = step) {
    for (step = from; step < from + count; step++) {
      viewer.now += milliseconds;
      processor.process({ step, time: step / 10 }, (input) => {
        built.push(step);
        return grid(step, input);
      });
    }
  }
  return {
    viewer,
    processor,
    handle,
    folder,
    run,
    problems,
    built,
    ran,
    files: () => readdirSync(folder).sort(),
  };
}
