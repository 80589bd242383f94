/* The four collectives of a Communicator, over standard MPI 3.
 *
 * Each function is collective, and returns MPI_SUCCESS, an error code of MPI, or CATALYZE_RANK_LEFT. After an error,
 * MPI may still hold the buffers of that call, and the ranks cannot be used again. A message may be of any size.
 * A rank that has to wait sleeps. */
#ifndef CATALYZE_COLLECTIVES_H
#define CATALYZE_COLLECTIVES_H

#include <mpi.h>
#include <stddef.h>
#include <stdint.h>

/* The rank before this one has left, so the collective can never end. */
#define CATALYZE_RANK_LEFT (-1)
/* The rank before this one did not leave in time. */
#define CATALYZE_RANK_STAYED (-2)

typedef struct {
  MPI_Comm communicator;
  int rank;
  int size;
  /* The collectives that this rank has begun, and those that the rank before it had begun when it left. */
  uint64_t begun;
  uint64_t begun_before;
  MPI_Request farewell;
  MPI_Request own_farewell;
  uint64_t broadcast_size; /* Not on the stack, since MPI may write it after an error. */
  unsigned exchanges;
  void (*on_waiting)(double seconds); /* If it is set, it hears for how long a wait has lasted so far. */
} catalyze_ranks;

typedef enum { CATALYZE_SUM, CATALYZE_MIN, CATALYZE_MAX } catalyze_reduction;

typedef struct {
  int to;
  const void *bytes;
  size_t size;
} catalyze_message;

/* Takes what arrives. `room` is called once for each message, an empty one too, and gives memory that stays where it
 * is until the collective returns. NULL for a message that is not empty fails with MPI_ERR_NO_MEM. */
typedef struct {
  void *(*room)(void *context, int sender, size_t size);
  void *context;
} catalyze_inbox;

/* Works on a duplicate, so that no message can meet one of the simulation's. `ranks` must not move while it is open. */
int catalyze_ranks_open(catalyze_ranks *ranks, MPI_Comm communicator);
/* Says, without waiting, that this rank will begin no more collectives. Leave all ranks before closing any. */
int catalyze_ranks_leave(catalyze_ranks *ranks);
/* Leaves after an error, in place of closing. The next rank then fails in whichever collective it waits, and if it does
 * the same, so do all. The duplicate is not freed, and `ranks` is not to be used again, since MPI still holds both. */
int catalyze_ranks_abandon(catalyze_ranks *ranks);
/* Leaves, and waits at most `seconds` for the rank before this one to leave too. HUGE_VAL is no limit. */
int catalyze_ranks_close(catalyze_ranks *ranks, double seconds);

/* Combines `values` in place. */
int catalyze_all_reduce(catalyze_ranks *ranks, double *values, size_t count, catalyze_reduction reduction);
/* The bytes of `root` reach every inbox, its own too. */
int catalyze_broadcast(catalyze_ranks *ranks, const void *bytes, size_t size, int root, catalyze_inbox inbox);
/* The bytes of each rank reach every inbox, in the order of the ranks. */
int catalyze_all_gather(catalyze_ranks *ranks, const void *bytes, size_t size, catalyze_inbox inbox);
/* At most one message for each rank. They reach the inbox in any order. */
int catalyze_exchange(catalyze_ranks *ranks, const catalyze_message *messages, int count, catalyze_inbox inbox);

/* What a status means. The text may be written to `text`. */
const char *catalyze_ranks_error(int status, char text[MPI_MAX_ERROR_STRING]);

#endif
