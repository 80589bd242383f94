#ifndef CATALYZE_STATUS_H
#define CATALYZE_STATUS_H

#include "catalyze.h"

enum { MESSAGE_SIZE = 4096 };

/* Sets this thread's message, and returns `status`. The arguments may point into the old message. */
int fail(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
int out_of_memory(void);

#define CHECK(call)                             \
  do {                                          \
    int status_ = (call);                       \
    if (status_ != CATALYZE_OK) return status_; \
  } while (0)

#endif
