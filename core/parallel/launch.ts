// What a launcher tells of the job. docs/guides/mpi.md has a table, and the C library's launcher.c reads them alike.
import { CatalyzeError } from "../diagnostics/problem.ts";
import { type Communicator, singleProcess } from "./communicator.ts";

export interface WorldFeature {
  readonly feature: "Mpi";
  /** All ranks. The first call is collective. */
  world(): Communicator;
}

export interface Launch {
  /** So many ranks were started together, at least. */
  readonly ranks: number;
  /** The launcher has numbered this process, but does not say how many there are. */
  readonly mayBeMore: boolean;
}

/**
 * A size from the user or from MPI's own launcher settles the matter. That of a scheduler is only a lower bound, since
 * its tasks may be another launcher's daemons, and so are this process's rank and the ranks on its machine.
 */
export function launchOf(env = process.env): Launch {
  const stated =
    env.CATALYZE_RANKS ||
    env.OMPI_COMM_WORLD_SIZE ||
    env.PMI_SIZE ||
    env.MV2_COMM_WORLD_SIZE ||
    env.JSM_NAMESPACE_SIZE;
  const tasks = (env.FLUX_TASK_RANK && env.FLUX_JOB_SIZE) || env.SLURM_STEP_NUM_TASKS;
  const rank = env.PALS_RANKID || env.PMIX_RANK || env.PMI_RANK || env.PMI_ID || env.ALPS_APP_PE;
  const local = env.PALS_LOCAL_SIZE || env.MPI_LOCALNRANKS;
  const bounds = stated ? [stated] : rank ? [tasks, Number(rank) + 1, local] : [tasks];
  return {
    ranks: Math.max(...bounds.map((bound) => Number(bound) || 1)),
    mayBeMore: Boolean(rank && !stated && !tasks),
  };
}

/**
 * The ranks that were started together, or this process alone. Without MPI, only a process that may be the only one
 * runs. If it is not, all others refuse, and so none overwrites another's files.
 */
export function launchedWorld(mpi: WorldFeature | undefined): Communicator {
  const { ranks, mayBeMore } = launchOf();
  if (mpi && (ranks > 1 || mayBeMore)) return mpi.world();
  if (ranks < 2) return singleProcess;
  throw new CatalyzeError(`At least ${ranks} ranks were launched, but this runtime has no MPI.`, {
    remedy: "Build it again with -i mpi. For separate runs that each write elsewhere, set CATALYZE_RANKS=1.",
  });
}
