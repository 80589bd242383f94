#include "launcher.h"

#include <stdlib.h>
#include <string.h>

#include "status.h"

/* With these, a program that the runtime starts would take itself for a rank, or load the simulation's profiler. */
static const char *const WITHHELD[] = {
    "OMPI_", "OPAL_", "ORTE_", "PRTE_", "PMI_", "PMIX_", "MPI_", "MPIR_", "HYDRA_", "HYDI_", "I_MPI_", "MV2_", "PALS_",
    "ALPS_", "JSM_", "FLUX_TASK_", "SLURM_PROCID=", "SLURM_LOCALID=", "SLURM_STEP", "CATALYZE_RANKS=", "LD_PRELOAD=",
    "NODE_CHANNEL_FD="};

/* Of those, these only say how many ranks share the machine, from which the runtime chooses its threads. */
static const char *const PASSED[] = {"OMPI_COMM_WORLD_LOCAL_SIZE=", "MPI_LOCALNRANKS=", "PALS_LOCAL_SIZE=",
                                     "PMI_LOCAL_SIZE=", "MV2_COMM_WORLD_LOCAL_SIZE=", "JSM_NAMESPACE_LOCAL_SIZE=",
                                     "SLURM_STEP_TASKS_PER_NODE="};

static int starts_with_any(const char *variable, const char *const starts[], size_t count) {
  for (size_t at = 0; at < count; at++) {
    if (strncmp(variable, starts[at], strlen(starts[at])) == 0) return 1;
  }
  return 0;
}

int is_withheld(const char *variable) {
  return starts_with_any(variable, WITHHELD, sizeof WITHHELD / sizeof *WITHHELD) &&
         !starts_with_any(variable, PASSED, sizeof PASSED / sizeof *PASSED);
}

/* The number in the first of some variables that is set, or -1. The list ends with NULL. */
static int first_number(const char *const names[]) {
  for (; *names; names++) {
    const char *text = getenv(*names);
    if (text && *text) return atoi(text);
  }
  return -1;
}

#define FIRST_NUMBER(...) first_number((const char *const[]){__VA_ARGS__, NULL})

static int greater(int a, int b) {
  return a > b ? a : b;
}

/* So many ranks were started together, at least. parallel/launch.ts reads the variables alike, and says why. */
static int launched_ranks(void) {
  int stated = FIRST_NUMBER("CATALYZE_RANKS", "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE",
                            "JSM_NAMESPACE_SIZE");
  if (stated >= 0) return stated;
  int tasks = FIRST_NUMBER("FLUX_TASK_RANK") >= 0 ? FIRST_NUMBER("FLUX_JOB_SIZE") : FIRST_NUMBER("SLURM_STEP_NUM_TASKS");
  int rank = FIRST_NUMBER("PALS_RANKID", "PMIX_RANK", "PMI_RANK", "PMI_ID", "ALPS_APP_PE");
  if (rank < 0) return tasks;
  return greater(greater(tasks, rank + 1), FIRST_NUMBER("PALS_LOCAL_SIZE", "MPI_LOCALNRANKS"));
}

/* Ranks that each took themselves for the only one would overwrite one another's files. */
int check_alone(void) {
  int ranks = launched_ranks();
  if (ranks <= 1) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "This is one of %d ranks or more, but MPI is not running or the library was built "
                                 "without it.\n  Call MPI_Init first, build with -DCATALYZE_MPI=ON, or set the option serial.",
              ranks);
}
