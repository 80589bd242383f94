#include "settings.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>

#include "status.h"

enum { USUAL_RESTARTS = 3, MOST_RESTARTS = 1000000, USUAL_SLOW_STEP = 60 };

int read_whole_variable(const char *name, int most, int *number) {
  const char *text = getenv(name);
  if (!text || !*text) return CATALYZE_OK;
  char *end = NULL;
  long value = strtol(text, &end, 10);
  if (*end || value < 0 || value > most) {
    return fail(CATALYZE_BAD_CALL, "%s is \"%.80s\".\n  Give a whole number from 0 to %d.", name, text, most);
  }
  *number = (int)value;
  return CATALYZE_OK;
}

/* With a point, whatever the simulation's locale. */
static int read_seconds(const char *name, double *seconds) {
  const char *text = getenv(name);
  if (!text || !*text) return CATALYZE_OK;
  locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
  if (!plain) return out_of_memory();
  char *end = NULL;
  *seconds = strtod_l(text, &end, plain);
  freelocale(plain);
  if (!*end && isfinite(*seconds) && *seconds >= 0) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "%s is \"%.80s\".\n  Give a number of seconds, such as 90 or 0.5.", name, text);
}

static int check_options(const catalyze_options *options) {
  if (options->queue_megabytes < 0 || options->queue_megabytes > MOST_QUEUE_MEGABYTES) {
    return fail(CATALYZE_BAD_CALL, "The queue for writing in the background cannot have %d megabytes.\n  Give 1 to %d, or 0 "
                                   "for the default.", options->queue_megabytes, MOST_QUEUE_MEGABYTES);
  }
  if (!isfinite(options->time_limit) || options->time_limit < 0) {
    return fail(CATALYZE_BAD_CALL, "A step cannot be limited to %g seconds.\n  Give a finite number, or 0 for no limit.",
                options->time_limit);
  }
  if (!(options->max_overhead >= 0 && options->max_overhead < 1)) {
    return fail(CATALYZE_BAD_CALL, "The overhead cannot be held to %g.\n  Give a share below 1, such as 0.05 for 5%%, or 0 "
                                   "for no limit.", options->max_overhead);
  }
  return CATALYZE_OK;
}

int settle(const catalyze_options *given, settings *settled) {
  *settled = (settings){given ? *given : (catalyze_options){0}, USUAL_SLOW_STEP};
  catalyze_options *options = &settled->options;
  CHECK(check_options(options));
  if (options->time_limit == 0) CHECK(read_seconds("CATALYZE_TIME_LIMIT", &options->time_limit));
  CHECK(read_seconds("CATALYZE_SLOW_STEP", &settled->slow_step));
  if (options->restarts < 0) {
    options->restarts = 0;
  } else if (options->restarts == 0) {
    options->restarts = USUAL_RESTARTS;
    CHECK(read_whole_variable("CATALYZE_RESTARTS", MOST_RESTARTS, &options->restarts));
  }
  return CATALYZE_OK;
}
