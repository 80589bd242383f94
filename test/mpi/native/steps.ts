import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { built, simulate } from "./run.ts";

export const [BAD_CALL, BAD_PIPELINE, STEP_FAILED, NO_RUNTIME] = [1, 2, 3, 4];

/** Runs programs/steps.c with a pipeline, or with a script's text. */
export function steps(pipeline, count, words = [], { ranks = 0, ...options } = {}) {
  const file = typeof pipeline === "string" ? "script.mjs" : "pipeline.json";
  const flags = ranks > 0 ? words : [...words, "no-mpi"];
  const run = simulate([built("steps"), file, "{}", String(count), ...flags], {
    ranks,
    files: { [file]: pipeline },
    ...options,
    env: { ASAN_OPTIONS: "detect_leaks=0", ...options.env },
  });
  const logs = Array.from({ length: Math.max(1, ranks) }, (_, rank) =>
    Array.from(
      run.text(`rank-${rank}.log`).matchAll(/(\w+) (\d+) (\d+) ([^\f]*)\f/g),
      ([, call, step, status, message]) => ({
        call,
        step: Number(step),
        status: Number(status),
        message,
      }),
    ),
  );
  return {
    ...run,
    logs,
    failures: logs.map((log) => log.filter(({ status }) => status > 0)),
    stepsOf: (call) => logs[0].filter((entry) => entry.call === call).map(({ step }) => step),
    written: readdirSync(run.cwd).filter((name) => /^input_\d+\./.test(name)),
  };
}

/** What went wrong, which must be the same on all ranks. */
export function sharedFailures({ failures }) {
  for (const own of failures) expect(own).toEqual(failures[0]);
  return failures[0];
}

export const writer = (schedule) => ({
  type: "XMLWriter",
  input: "input",
  fileName: "input_%t",
  ...schedule,
});
