// Starts real MPI jobs, on shared memory alone and each under a time-out. MPIRUN and MPICC choose another MPI.
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { projectRoot } from "../support/catalyze.ts";

const SECONDS = 170;
export const LAUNCHER = process.env.MPIRUN ?? "mpirun";
export const IS_MPICH = /HYDRA/.test(spawnSync(LAUNCHER, ["--version"], { encoding: "utf8" }).stdout);

/** Open MPI's options as variables, which another MPI ignores. */
export const OPEN_MPI = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  // A rank that spins while it waits starves the others on a busy machine.
  OMPI_MCA_mpi_yield_when_idle: "1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
};

/** Runs a program to its end. It throws if the program is missing or takes too long. */
export function execute([command, ...words], { cwd = projectRoot, env = {} } = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    cwd,
    env: { ...process.env, ...OPEN_MPI, ...env },
    encoding: "utf8",
    timeout: 1000 * SECONDS,
  });
  if (error) throw new Error(`${command} ${words.join(" ")}: ${error.message}\n${stderr ?? ""}`);
  return { status, stdout, stderr };
}

export function mpirun(ranks, words, options = {}) {
  return execute([LAUNCHER, "-np", String(ranks), ...words], options);
}

/** The words that start `catalyze`. */
export const CATALYZE = [process.execPath, join(projectRoot, "cli/bin.mjs")];

/** Bundles a program of programs/ into `folder`, beside the addon's sources, and gives the words that start it. */
export function program(name, folder) {
  const outfile = join(folder, `${name}.mjs`);
  const entry = join(projectRoot, "test/mpi/programs", `${name}.ts`);
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
  });
  cpSync(join(projectRoot, "core/adaptors/mpi"), join(folder, "mpi"), { recursive: true });
  return [process.execPath, outfile];
}

/** What the first rank of a job printed, as JSON. It throws if the job fails. */
export function reportOf({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`The job exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}
