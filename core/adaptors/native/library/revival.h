/* Starts a runtime that was lost again, with the commands that set the first one up. */
#ifndef CATALYZE_REVIVAL_H
#define CATALYZE_REVIVAL_H

#include "commands.h"

/* Collective. Starts the first runtime with a START. `restarts` says how many more there may be. */
int start_runtime(command *order, int status, const char *runtime, int restarts, int rank);
/* Collective. As run_command, with a new runtime if the last one was lost. A loss that a later command will mend is
 * only CATALYZE_STEP_FAILED. */
int run_reviving(command *order);
/* Fails once the runtime is lost: with CATALYZE_NO_RUNTIME if for good, and else with `meanwhile`. */
int check_runtime(int meanwhile);
void forget_runtime(void);

#endif
