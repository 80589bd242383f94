import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { CatalyzeError } from "../../../core/diagnostics/problem.ts";

const MINUTES_ALLOWED = 20;
const LINES_SHOWN = 12;

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  /** The end of what it wrote to standard error, or why it did not run. */
  readonly complaint: string;
}

export function attempt(program: string, words: readonly string[], options: SpawnSyncOptions): Outcome {
  const { status, stdout, stderr, error } = spawnSync(program, words, {
    ...options,
    // What other programs build is no result of this job.
    env: { ...process.env, GITHUB_STEP_SUMMARY: "", ...options.env },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: MINUTES_ALLOWED * 60_000,
  });
  return {
    status,
    stdout: stdout ?? "",
    complaint: error?.message ?? (stderr || stdout).trim().split("\n").slice(-LINES_SHOWN).join("\n"),
  };
}

/** What a program printed, or else the error of this reason and remedy, with the program's own words between them. */
export function outputOf({ status, stdout, complaint }: Outcome, reason: string, remedy: string): string {
  if (status === 0) return stdout;
  throw new CatalyzeError(reason, { remedy: [complaint, remedy].filter(Boolean).join("\n") });
}
