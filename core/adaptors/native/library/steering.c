#include "steering.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "inputs.h"
#include "session.h"
#include "status.h"

frame_list readings;

const char *name_of(const reading *item) { return (const char *)(item->values + (size_t)item->count); }

const char *label_of(const reading *item) { return name_of(item) + strlen(name_of(item)) + 1; }

/* The whole list changes hands, with the other answers in it, which takes no memory that could be lacking. */
void take_readings(frame_list *answers) {
  int first = 0;
  while (first < answers->count && answers->items[first].kind != READING) first++;
  if (first == answers->count) return;
  clear_frames(&readings);
  readings = *answers;
  *answers = (frame_list){0};
}

/* The next reading of this kind and name, from the place `*at` on. */
static const reading *next_reading(int *at, int kind, const char *name) {
  while (*at < readings.count) {
    const frame *each = &readings.items[(*at)++];
    const reading *item = (const void *)each->bytes;
    if (each->kind == READING && each->number == kind && (!name || strcmp(name_of(item), name) == 0)) return item;
  }
  return NULL;
}

/* Ends the message with the steered values, or with the arrays of the result `name`. */
static int list_choices(int kind, const char *name) {
  int at = 0, count = 0;
  for (const reading *item; (item = next_reading(&at, kind, name));) {
    const char *choice = name ? label_of(item) : name_of(item);
    fail(CATALYZE_BAD_CALL, "%s%s \"%s\"", catalyze_error_message(), count++ > 0 ? "," : "", choice);
  }
  return fail(CATALYZE_BAD_CALL, "%s%s.", catalyze_error_message(), count > 0 ? "" : " none");
}

int catalyze_declare(const char *name, int kind, const double *defaults, int count, double min, double max,
                     const char *description) {
  CHECK(check_between_steps());
  if (!name || !defaults || count < 1) {
    return fail(CATALYZE_BAD_CALL, "A steerable value lacks its name or its default.\n  Give both, and a count from 1.");
  }
  if (kind < CATALYZE_NUMBER || kind > CATALYZE_SWITCH || (kind == CATALYZE_SWITCH && count > 1)) {
    return fail(CATALYZE_BAD_CALL, "\"%s\" is of no known kind.\n  Give CATALYZE_NUMBER, CATALYZE_WHOLE_NUMBER, or "
                                   "CATALYZE_SWITCH with a count of 1.", name);
  }
  int is_sound = min < HUGE_VAL && max > -HUGE_VAL;
  for (int at = 0; at < count; at++) is_sound &= isfinite(defaults[at]) != 0;
  if (!is_sound) {
    return fail(CATALYZE_BAD_CALL, "\"%s\" has a default or a limit that is not finite.\n  Give -INFINITY as the min "
                                   "and INFINITY as the max where there is none.", name);
  }
  command order = begin_command(DECLARE, 0);
  json_string(&order.text, "name", name);
  json_string(&order.text, "description", description);
  json_print(&order.text, "\"kind\":%d,", kind);
  json_doubles(&order.text, "defaults", defaults, count);
  json_doubles(&order.text, "min", isfinite(min) ? &min : NULL, 1);
  json_doubles(&order.text, "max", isfinite(max) ? &max : NULL, 1);
  return run_in_session(order);
}

int catalyze_steered(const char *name, double *values, int count) {
  CHECK(check_initialized());
  if (!name || !values) return fail(CATALYZE_BAD_CALL, "catalyze_steered has no name, or no place for its answer.");
  const reading *item = next_reading(&(int){0}, STEERED_VALUE, name);
  if (!item) {
    fail(CATALYZE_BAD_CALL, "There is no steered value \"%s\".\n  Those that are declared are", name);
    return list_choices(STEERED_VALUE, NULL);
  }
  if (item->count != count) {
    return fail(CATALYZE_BAD_CALL, "\"%s\" has %d numbers, not %d.\n  Give the count that it was declared with.", name,
                (int)item->count, count);
  }
  memcpy(values, item->values, (size_t)count * sizeof *values);
  return CATALYZE_OK;
}

/* For the Fortran module alone, whose catalyze_steered also takes an integer. It never rounds. */
__attribute__((visibility("default"))) int catalyze_fortran_steered_integer(const char *name, int *value) {
  double number;
  CHECK(catalyze_steered(name, &number, 1));
  if (!(number >= INT_MIN && number <= INT_MAX) || number != (int)number) {
    return fail(CATALYZE_BAD_CALL, "\"%s\" is %.17g, which an integer cannot hold.\n  Read it into a real(c_double).", name,
                number);
  }
  *value = (int)number;
  return CATALYZE_OK;
}

int catalyze_result(const char *name, const char *array, catalyze_result_array *result) {
  if (!name || !result) return fail(CATALYZE_BAD_CALL, "catalyze_result has no name, or no place for its answer.");
  *result = (catalyze_result_array){0};
  CHECK(check_initialized());
  const reading *found = NULL;
  int at = 0, count = 0;
  for (const reading *item; (item = next_reading(&at, RESULT_ARRAY, name)); count++) {
    if (!array || strcmp(label_of(item), array) == 0) found = item;
  }
  if (count == 0) return CATALYZE_OK;
  if (!found || (!array && count > 1)) {
    if (array) fail(CATALYZE_BAD_CALL, "The result \"%s\" has no array \"%s\".\n  Name one of", name, array);
    else fail(CATALYZE_BAD_CALL, "The result \"%s\" has several arrays.\n  Name one of", name);
    return list_choices(RESULT_ARRAY, name);
  }
  *result = (catalyze_result_array){found->values, (int)found->count, (int)found->components, (int64_t)found->step,
                                    found->time};
  return CATALYZE_OK;
}
