#include "launcher.h"

#include <stdlib.h>
#include <string.h>

#include "status.h"

/* With these, a program that the runtime starts would take itself for a rank, or load the simulation's profiler. */
static const char *const WITHHELD[] = {
    "OMPI_", "OPAL_", "ORTE_", "PRTE_", "PMI_", "PMIX_", "MPI_", "MPIR_", "HYDRA_", "HYDI_", "I_MPI_", "MV2_", "PALS_",
    "ALPS_", "SLURM_PROCID=", "SLURM_LOCALID=", "SLURM_STEP", "CATALYZE_RANKS=", "LD_PRELOAD=", "NODE_CHANNEL_FD="};

/* Of those, these only say how many ranks share the machine, from which the runtime chooses its threads. */
static const char *const PASSED[] = {"OMPI_COMM_WORLD_LOCAL_SIZE=", "MPI_LOCALNRANKS=", "PALS_LOCAL_SIZE=",
                                     "MV2_COMM_WORLD_LOCAL_SIZE=", "SLURM_STEP_TASKS_PER_NODE="};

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

/* Ranks that each took themselves for the only one would overwrite one another's files. */
int check_alone(void) {
  static const char *const SIZES[] = {"CATALYZE_RANKS", "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
  for (size_t at = 0; at < sizeof SIZES / sizeof *SIZES; at++) {
    const char *size = getenv(SIZES[at]);
    if (!size || !*size) continue;
    if (atoi(size) <= 1) break;
    return fail(CATALYZE_BAD_CALL, "This is one of %s ranks, but MPI is not running or the library was built without "
                                   "it.\n  Call MPI_Init first, build with -DCATALYZE_MPI=ON, or set the option serial.",
                size);
  }
  return CATALYZE_OK;
}
