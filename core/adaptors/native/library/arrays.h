#ifndef CATALYZE_ARRAYS_H
#define CATALYZE_ARRAYS_H

#include "catalyze.h"
#include "json.h"
#include "regions.h"

/* The layouts that the runtime may read in place. */
typedef enum { BORROW_NONE, BORROW_CONTIGUOUS, BORROW_STRIDED } borrowing;

/* Where an array's values lie in shared memory. */
typedef struct {
  int buffers;
  int64_t stride; /* In values. */
  region *chunk;  /* Holds the copy, which starts at `copy`. It is NULL for an array that is read in place. */
  const char *copy;
} placement;

int check_array(const char *name, const catalyze_array *array);
/* Borrows a checked array, or else copies it once. */
int place_array(const catalyze_array *array, borrowing allowed, store *memory, placement *placed);
/* Writes the member "array". */
void describe_array(const catalyze_array *array, const placement *placed, json *text);

#endif
