#include "habits.h"

#include <stdint.h>

/* Past this many names, the oldest is forgotten. */
enum { MAX_HABITS = 1024 };

typedef struct {
  uint64_t key;
  side where;
  int notices;
} habit;

static habit habits[MAX_HABITS];
static uint64_t noted;

/* The hash is FNV-1a. */
static habit *habit_of(int place, const char *name) {
  uint64_t key = 0xcbf29ce484222325u + ((uint64_t)place << 8);
  for (; *name; name++) key = (key ^ (unsigned char)*name) * 0x100000001b3u;
  for (uint64_t at = 0; at < noted && at < MAX_HABITS; at++) {
    if (habits[at].key == key) return &habits[at];
  }
  habit *added = &habits[noted++ % MAX_HABITS];
  *added = (habit){.key = key};
  return added;
}

side usual_side(int place, const char *name) { return habit_of(place, name)->where; }

void note_side(int place, const char *name, side where) { habit_of(place, name)->where = where; }

int is_first_time(int place, const char *name, notice what) {
  habit *known = habit_of(place, name);
  int is_first = !(known->notices & what);
  known->notices |= what;
  return is_first;
}

void forget_habits(void) { noted = 0; }
