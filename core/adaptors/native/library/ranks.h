/* The ranks that co-process together. ranks-mpi.c and ranks-serial.c each define these. */
#ifndef CATALYZE_RANKS_H
#define CATALYZE_RANKS_H

#include "child.h"

typedef struct {
  int rank;
  int size;
  int threads; /* Another thread may communicate while the simulation does. */
} membership;

/* What a rank is about to do, in numbers that must be the same on all. */
enum { INTENT_SIZE = 4 };

/* `communicator` is a Fortran handle, or NULL for the world. Without MPI, `joined` is left as it is. */
int join_ranks(const int *communicator, membership *joined);
int leave_ranks(void);

/* What the ranks find out in a roll call. Each gives its own figures, and gets the greatest. */
typedef struct {
  double seconds;  /* That the command has taken. */
  double had_work; /* A runtime that failed had been given the command. */
  int is_broken;   /* Not a runtime has failed, but the ranks themselves. A new one would not help. */
} tidings;

/* Opens each collective and ends each command, so that no rank waits for one whose runtime is gone. If any rank gives
 * a status other than CATALYZE_OK, or intends something else, all fail with CATALYZE_NO_RUNTIME and one message. */
int roll_call(int status, const double intent[INTENT_SIZE], tidings *news);
/* Does the collective that a frame asks for, and adds what arrives to `received`. `parts` are those of an exchange. */
int communicate(const frame *request, const frame_list *parts, frame_list *received);

#endif
