#include "status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[MESSAGE_SIZE];

const char *catalyze_error_message(void) { return message; }

int fail(int status, const char *format, ...) {
  char draft[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(draft, sizeof draft, format, arguments);
  va_end(arguments);
  strcpy(message, draft);
  return status;
}

int out_of_memory(void) { return fail(CATALYZE_NO_MEMORY, "There is no memory left."); }
