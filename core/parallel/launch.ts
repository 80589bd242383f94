import { type Communicator, singleProcess } from "./communicator.ts";

export interface WorldFeature {
  readonly feature: "Mpi";
  /** All ranks. The first call is collective. */
  world(): Communicator;
}

/** How many ranks were started together: as the user says, or else Open MPI, MPICH and its kin, or Slurm. */
export function launchedRanks(): number {
  const { env } = process;
  const stated = env.CATALYZE_RANKS || env.OMPI_COMM_WORLD_SIZE || env.PMI_SIZE || env.SLURM_STEP_NUM_TASKS;
  return Number(stated) || 1;
}

/** Ranks that each ran alone would overwrite each other's files, so `find` must throw if the runtime lacks MPI. */
export function launchedWorld(find: (name: "Mpi", user: string) => WorldFeature): Communicator {
  const ranks = launchedRanks();
  return ranks > 1 ? find("Mpi", `This job of ${ranks} ranks`).world() : singleProcess;
}
