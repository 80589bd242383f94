/* What a launcher such as mpirun or srun has put in the environment. */
#ifndef CATALYZE_LAUNCHER_H
#define CATALYZE_LAUNCHER_H

/* Fails if this process is one of several ranks. */
int check_alone(void);
/* Whether the runtime must not see a variable, given as NAME=value. */
int is_withheld(const char *variable);

#endif
