const SLURM_JOB = { SLURM_JOB_ID: "7", SLURM_NTASKS: "8", SLURM_PROCID: "0", SLURM_TASKS_PER_NODE: "4(x2)" };
const pals = (rank, local) => ({ PALS_RANKID: rank, PMIX_RANK: rank, PALS_LOCAL_SIZE: local });

/** What a process finds in its environment, the ranks that this proves, and whether only MPI can tell of more. */
export const LAUNCHES = [
  ["no launcher", {}, 1, false],
  ["Open MPI", { OMPI_COMM_WORLD_SIZE: "4", PMIX_RANK: "0" }, 4, false],
  ["Hydra", { PMI_SIZE: "4", PMI_RANK: "0", MPI_LOCALNRANKS: "2" }, 4, false],
  ["Hydra with -pmi-port", { PMI_ID: "0", MPI_LOCALNRANKS: "2" }, 2, true],
  [
    "that, with its daemon as Slurm's one task",
    { PMI_ID: "0", MPI_LOCALNRANKS: "2", SLURM_STEP_NUM_TASKS: "1" },
    2,
    false,
  ],
  ["MVAPICH", { MV2_COMM_WORLD_SIZE: "3" }, 3, false],
  ["jsrun", { JSM_NAMESPACE_SIZE: "6", PMIX_RANK: "0" }, 6, false],
  ["srun", { ...SLURM_JOB, SLURM_STEP_NUM_TASKS: "8" }, 8, false],
  ["srun -n 1 with PMIx", { ...SLURM_JOB, SLURM_STEP_NUM_TASKS: "1", PMIX_RANK: "0" }, 1, false],
  ["a batch script of Slurm", SLURM_JOB, 1, false],
  ["mpirun -np 1 within a larger step", { SLURM_STEP_NUM_TASKS: "8", OMPI_COMM_WORLD_SIZE: "1" }, 1, false],
  ["flux run -o pmi=none", { FLUX_JOB_SIZE: "5", FLUX_TASK_RANK: "0" }, 5, false],
  ["a program that a runtime under Flux starts", { FLUX_JOB_SIZE: "5", FLUX_JOB_NNODES: "1" }, 1, false],
  ["a program that a runtime under PALS starts", { PALS_LOCAL_SIZE: "2" }, 1, false],
  ["PALS, as the first of two on a node", pals("0", "2"), 2, true],
  ["PALS, alone on a later node", pals("9", "1"), 10, true],
  ["PALS, alone on the first node", pals("0", "1"), 1, true],
  ["aprun", { ALPS_APP_PE: "2" }, 3, true],
  ["PMIx", { PMIX_RANK: "1" }, 2, true],
  ["PMI", { PMI_RANK: "1" }, 2, true],
  ["PALS, for separate runs", { ...pals("3", "4"), CATALYZE_RANKS: "1" }, 1, false],
  ["variables that are empty", { CATALYZE_RANKS: "", PMI_SIZE: "", PMIX_RANK: "" }, 1, false],
];
