/* The options of a run, with the environment's values where the simulation gives none. */
#ifndef CATALYZE_SETTINGS_H
#define CATALYZE_SETTINGS_H

#include "catalyze.h"

/* As in features/background-writing.ts. */
enum { MOST_QUEUE_MEGABYTES = 2000 };

typedef struct {
  catalyze_options options; /* Its `restarts` is a plain count here. */
  double slow_step;         /* With no time limit, a step of so many seconds gets a message. */
} settings;

int settle(const catalyze_options *given, settings *settled);
/* Leaves `number` as it is if the variable is not set, or empty. */
int read_whole_variable(const char *name, int most, int *number);

#endif
