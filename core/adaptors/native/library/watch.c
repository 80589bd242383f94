#include "watch.h"

#include <poll.h>
#include <stdio.h>
#include <time.h>

#include "status.h"

/* A job may be suspended as a whole. So time passes in slices, and one that took far too long counts as it should have. */
static const double SLICE = 0.25;
static const double LEAST_LIMIT_TO_LOAD = 30;

static struct {
  double time_limit, slow_step;
  double limit, used;
  int is_paused;
  char task[64];
  char node[256];
} watch;

double seconds_now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void set_watch(double time_limit, double slow_step) {
  watch.time_limit = time_limit;
  watch.slow_step = time_limit > 0 ? 0 : slow_step;
}

void begin_watch(const char *task, int loads) {
  int is_too_short = loads && watch.time_limit > 0 && watch.time_limit < LEAST_LIMIT_TO_LOAD;
  watch.limit = is_too_short ? LEAST_LIMIT_TO_LOAD : watch.time_limit;
  watch.used = 0;
  watch.is_paused = 0;
  watch.node[0] = 0;
  snprintf(watch.task, sizeof watch.task, "%s", task);
}

void take_note(int kind, const char *text) {
  if (kind == PAUSE_BEGINS || kind == PAUSE_ENDS) watch.is_paused = kind == PAUSE_BEGINS;
  else snprintf(watch.node, sizeof watch.node, "%s", kind == NODE_BEGINS ? text : "");
}

const char *activity(void) {
  static char text[sizeof watch.task + sizeof watch.node + 32];
  if (watch.node[0]) snprintf(text, sizeof text, "in %s, while %s was running", watch.task, watch.node);
  else snprintf(text, sizeof text, "in %s", watch.task);
  return text;
}

void note_waiting(double seconds) {
  if (watch.slow_step == 0 || watch.is_paused || watch.used + seconds < watch.slow_step) return;
  fprintf(stderr, "catalyze: The simulation has waited for %g seconds %s, and goes on waiting.\n  Set CATALYZE_TIME_LIMIT "
                  "to the seconds after which a step is given up.\n", watch.slow_step, activity());
  watch.slow_step = 0;
}

int await_runtime(int descriptor, short events) {
  for (;;) {
    double left = watch.limit > 0 && !watch.is_paused ? watch.limit - watch.used : SLICE;
    if (left <= 0) {
      return fail(CATALYZE_NO_RUNTIME, "The runtime was ended at its time limit of %g seconds, %s.", watch.limit, activity());
    }
    double start = seconds_now();
    int count = poll(&(struct pollfd){descriptor, events, 0}, 1, 1 + (int)(1e3 * (left < SLICE ? left : SLICE)));
    double taken = seconds_now() - start;
    if (!watch.is_paused) watch.used += taken < 4 * SLICE ? taken : SLICE;
    if (count > 0) return CATALYZE_OK;
    note_waiting(0);
  }
}

double seconds_used(void) { return watch.used; }

void raise_seconds_used(double seconds) { watch.used = seconds; }
