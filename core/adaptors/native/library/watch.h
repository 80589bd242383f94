/* How long a command has kept the runtimes busy, and with what. Only waits for this rank's own runtime count, and each
 * roll call raises the sum to that of the slowest rank. So a rank whose solver is late costs the others none of their time. */
#ifndef CATALYZE_WATCH_H
#define CATALYZE_WATCH_H

#include <stdint.h>

/* The number of a NOTE frame. */
enum { NODE_BEGINS, NODE_ENDS, PAUSE_BEGINS, PAUSE_ENDS };

/* Either may be 0, for none. Only one rank should tell of a slow step. */
void set_watch(double time_limit, double slow_step);
/* `task` says what the command does, as in "step 5". One that loads files gets more time than a short limit gives. */
void begin_watch(const char *task, int loads);
void take_note(int kind, const char *text);

/* Sleeps until a descriptor has some events of poll. Past the limit it fails with CATALYZE_NO_RUNTIME. */
int await_runtime(int descriptor, short events);
/* Hears for how long this rank has been waiting for the others. */
void note_waiting(double seconds);

double seconds_used(void);
void raise_seconds_used(double seconds);
/* For a message, as in `in step 5, while "iso" (Contour) was running`. */
const char *activity(void);

/* On a clock that only goes forward. */
double seconds_now(void);

#endif
