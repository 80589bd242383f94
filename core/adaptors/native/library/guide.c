/* The calls of ParaView Catalyst's CAdaptorAPI.h, over the library's own. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "status.h"

static int last_status;

int catalyze_status(void) { return last_status; }

/* These calls have no status to return. Failed steps and the runtime's end have been printed already. */
static void report(int status) {
  static char printed[MESSAGE_SIZE];
  last_status = status;
  if (status == CATALYZE_OK || status == CATALYZE_STEP_FAILED || status == CATALYZE_NO_RUNTIME) return;
  if (strcmp(printed, catalyze_error_message()) == 0) return;
  strcpy(printed, catalyze_error_message());
  fprintf(stderr, "catalyze: %s\n", printed);
}

void coprocessorinitialize(void) { report(catalyze_initialize(NULL)); }

/* Fortran's text has no zero at its end, and is padded with blanks. */
void coprocessoraddpipeline(const char *source, const int *length) {
  char *text = source && length && *length > 0 ? strndup(source, (size_t)*length) : NULL;
  for (size_t end = text ? strlen(text) : 0; end > 0 && text[end - 1] == ' ';) text[--end] = 0;
  report(catalyze_add_pipeline(text, NULL));
  free(text);
}

void coprocessoraddpythonscript(const char *source, const int *length) { coprocessoraddpipeline(source, length); }

void requestdatadescription(const int *step, const double *time, int *due) {
  if (due) *due = 0;
  report(step && time ? catalyze_request(*step, *time, 0, due) : fail(CATALYZE_BAD_CALL, "The step or time is NULL."));
}

void needtocreategrid(int *need) {
  if (need) *need = catalyze_needs_grid();
  report(need ? CATALYZE_OK : fail(CATALYZE_BAD_CALL, "needtocreategrid has no place for its answer."));
}

void coprocess(void) { report(catalyze_coprocess()); }

void coprocessorfinalize(void) { report(catalyze_finalize()); }

/* The names that Fortran links to when it has no interface. */
#define FOR_FORTRAN(name) extern __typeof__(name) name##_ __attribute__((alias(#name), visibility("default")))
FOR_FORTRAN(coprocessorinitialize);
FOR_FORTRAN(coprocessoraddpipeline);
FOR_FORTRAN(coprocessoraddpythonscript);
FOR_FORTRAN(requestdatadescription);
FOR_FORTRAN(needtocreategrid);
FOR_FORTRAN(coprocess);
FOR_FORTRAN(coprocessorfinalize);
