/* What other calls than those of session.c need of the run. */
#ifndef CATALYZE_SESSION_H
#define CATALYZE_SESSION_H

#include "commands.h"

int check_between_steps(void);
/* For a command that names a file. The simulation may have changed its folder since the runtime started. */
command begin_in_folder(command_kind kind);
/* Collective. Runs a command as run_reviving does, and takes in its answers. */
int run_in_session(command order);
/* Hears of every step, for a checkpoint. Says whether the run has gone back, which the runtime must be told. */
int note_step(int64_t step, double time);
/* Says, without asking the runtime, whether it must be asked about a step. */
int may_be_due(int64_t step, double time);
int own_rank(void);

#endif
