// How many threads a rank gets.
import { CatalyzeError, quote, refuse } from "../diagnostics/problem.ts";
import { launchOf } from "../parallel/launch.ts";
import { builtIn } from "../platform/built-in.ts";
import type { Warn } from "./crew.ts";

const MOST_THREADS = 256;
/** Kernels are bound by memory long before this, and each thread holds some megabytes. */
const MOST_BY_DEFAULT = 16;
const REMEDY = `Give a whole number from 1 to ${MOST_THREADS}`;

type Environment = Readonly<Record<string, string | undefined>>;

export interface Cores {
  /** Those that this process may run on. */
  readonly allowed: number;
  /** Those of the machine. */
  readonly all: number;
}

const isCount = (count: unknown): count is number =>
  Number.isInteger(count) && (count as number) >= 1 && (count as number) <= MOST_THREADS;

/** The ranks on this machine. Flux tells only the totals, and Slurm lists each node's, as in "4(x2),3". */
function localRanks(env: Environment): number | undefined {
  const stated =
    env.OMPI_COMM_WORLD_LOCAL_SIZE ??
    env.MPI_LOCALNRANKS ??
    env.PALS_LOCAL_SIZE ??
    env.PMI_LOCAL_SIZE ??
    env.MV2_COMM_WORLD_LOCAL_SIZE ??
    env.JSM_NAMESPACE_LOCAL_SIZE;
  if (stated) return Number(stated) || undefined;
  if (env.FLUX_JOB_NNODES)
    return Math.ceil(Number(env.FLUX_JOB_SIZE) / Number(env.FLUX_JOB_NNODES)) || undefined;
  const counts = env.SLURM_STEP_TASKS_PER_NODE?.split(",").map((count) => Number.parseInt(count, 10));
  return (counts && Math.max(...counts)) || undefined;
}

/** The cores that this rank may use, or 1 if the machine has too few for each rank to have so many to itself. */
export function defaultThreads(ranks: number, { allowed, all }: Cores, env: Environment): number {
  const local = localRanks(env) ?? ranks;
  return allowed * local <= all ? Math.min(allowed, MOST_BY_DEFAULT) : 1;
}

/** A container may see every core of its machine, and be granted the time of a few. */
function coresGranted(): number {
  try {
    const [quota, period] = builtIn("fs")
      .readFileSync("/sys/fs/cgroup/cpu.max", "utf8")
      .split(" ")
      .map(Number);
    return Math.max(1, Math.floor(quota / period)) || Infinity;
  } catch {
    return Infinity;
  }
}

/** What the option or the environment says. Checked at once, since the default is only worked out at first use. */
export function statedThreads(option: number | undefined, warn: Warn): number | undefined {
  if (option !== undefined)
    return isCount(option) ? option : refuse(`"threads" cannot be ${quote(option)}`, REMEDY);
  const text = process.env.CATALYZE_THREADS;
  if (!text) return undefined;
  if (isCount(Number(text))) return Number(text);
  warn(new CatalyzeError(`CATALYZE_THREADS is ${quote(text)}, and so is ignored.`, { remedy: `${REMEDY}.` }));
  return undefined;
}

export function threadsHere(ranks: number): number {
  const os = builtIn("os");
  const allowed = os.availableParallelism();
  const cores = { allowed, all: Math.max(allowed, os.cpus().length) };
  return Math.min(coresGranted(), defaultThreads(Math.max(ranks, launchOf().ranks), cores, process.env));
}
