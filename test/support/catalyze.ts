import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a script under plain Node. */
export function node(words: string[], cwd = projectRoot, env: Record<string, string> = {}) {
  const options = {
    cwd,
    env: { ...process.env, GITHUB_STEP_SUMMARY: "", ...env },
    encoding: "utf8",
    timeout: 55_000,
  } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, words, options);
  return { status, stdout, stderr };
}

/** Runs the command line as a user would. */
export function catalyze(words: string[], cwd = projectRoot, env: Record<string, string> = {}) {
  return node([`${projectRoot}cli/bin.mjs`, ...words], cwd, env);
}
