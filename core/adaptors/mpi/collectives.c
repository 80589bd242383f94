#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#include "collectives.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* MPI counts in an int, so more bytes than this go as several runs. Tests lower it. */
#ifndef CATALYZE_LONGEST_RUN
#define CATALYZE_LONGEST_RUN ((size_t)1 << 30)
#endif

#define TRY(call)                               \
  do {                                          \
    int status_ = (call);                       \
    if (status_ != MPI_SUCCESS) return status_; \
  } while (0)

/* A rank may begin an exchange while another still ends the last one, so exchanges take turns with two tags. */
enum { EVEN_TAG, ODD_TAG, FAREWELL_TAG };

/* MPI's own waits spin. This one polls for as long as a prompt answer would take, and then sleeps for a sixteenth of
 * the time gone by. Bytes under way prolong the polling, since many transports move them only while both ends poll.
 * The polling is counted in CPU time, so that a rank on a crowded core does not doze off in the middle of a transfer. */
typedef struct {
  double start;
  double polls_until;
} waiter;

static const double PROMPT_SECONDS = 200e-6;
static const double SECONDS_PER_BYTE = 4e-9;
static const double LONGEST_SLEEP = 2e-3;

static double cpu_seconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static waiter begin_waiting(size_t bytes) {
  return (waiter){MPI_Wtime(), cpu_seconds() + PROMPT_SECONDS + SECONDS_PER_BYTE * (double)bytes};
}

static void rest(const waiter *wait) {
  if (cpu_seconds() < wait->polls_until) {
    sched_yield();
    return;
  }
  double share = (MPI_Wtime() - wait->start) / 16;
  nanosleep(&(struct timespec){0, (long)(1e9 * (share < LONGEST_SLEEP ? share : LONGEST_SLEEP))}, NULL);
}

/* A rank that leaves tells the next one. So if any rank has left, one of those that wait finds out. */
static int rest_unless_alone(catalyze_ranks *ranks, const waiter *wait) {
  int left;
  TRY(MPI_Test(&ranks->farewell, &left, MPI_STATUS_IGNORE));
  if (left && ranks->begun_before < ranks->begun) return CATALYZE_RANK_LEFT;
  if (ranks->on_waiting) ranks->on_waiting(MPI_Wtime() - wait->start);
  rest(wait);
  return MPI_SUCCESS;
}

static int finish(catalyze_ranks *ranks, MPI_Request *request, size_t bytes) {
  waiter wait = begin_waiting(bytes);
  for (;;) {
    int done;
    TRY(MPI_Test(request, &done, MPI_STATUS_IGNORE));
    if (done) return MPI_SUCCESS;
    TRY(rest_unless_alone(ranks, &wait));
  }
}

static int run_length(size_t left) {
  return (int)(left < CATALYZE_LONGEST_RUN ? left : CATALYZE_LONGEST_RUN);
}

/* Any number of bytes, as `count` elements of `type`. */
typedef struct {
  int count;
  MPI_Datatype type;
} layout;

static int open_layout(size_t size, layout *bytes) {
  *bytes = (layout){run_length(size), MPI_BYTE};
  if (size <= CATALYZE_LONGEST_RUN) return MPI_SUCCESS;
  size_t tail = size % CATALYZE_LONGEST_RUN;
  int lengths[] = {(int)(size / CATALYZE_LONGEST_RUN), (int)tail};
  MPI_Aint starts[] = {0, (MPI_Aint)(size - tail)};
  MPI_Datatype types[] = {MPI_DATATYPE_NULL, MPI_BYTE};
  bytes->count = 1;
  TRY(MPI_Type_contiguous((int)CATALYZE_LONGEST_RUN, MPI_BYTE, &types[0]));
  TRY(MPI_Type_create_struct(2, lengths, starts, types, &bytes->type));
  TRY(MPI_Type_free(&types[0]));
  return MPI_Type_commit(&bytes->type);
}

/* A transfer that has begun is not disturbed. */
static int close_layout(layout *bytes) {
  return bytes->type == MPI_BYTE ? MPI_SUCCESS : MPI_Type_free(&bytes->type);
}

static int make_room(catalyze_inbox inbox, int sender, size_t size, char **room) {
  *room = inbox.room(inbox.context, sender, size);
  return *room || size == 0 ? MPI_SUCCESS : MPI_ERR_NO_MEM;
}

int catalyze_ranks_open(catalyze_ranks *ranks, MPI_Comm communicator) {
  *ranks = (catalyze_ranks){.farewell = MPI_REQUEST_NULL, .own_farewell = MPI_REQUEST_NULL};
  MPI_Request request;
  TRY(MPI_Comm_idup(communicator, &ranks->communicator, &request));
  TRY(finish(ranks, &request, 0));
  TRY(MPI_Comm_set_errhandler(ranks->communicator, MPI_ERRORS_RETURN));
  TRY(MPI_Comm_rank(ranks->communicator, &ranks->rank));
  TRY(MPI_Comm_size(ranks->communicator, &ranks->size));
  int before = (ranks->rank + ranks->size - 1) % ranks->size;
  return MPI_Irecv(&ranks->begun_before, 1, MPI_UINT64_T, before, FAREWELL_TAG, ranks->communicator, &ranks->farewell);
}

int catalyze_ranks_leave(catalyze_ranks *ranks) {
  if (ranks->own_farewell != MPI_REQUEST_NULL) return MPI_SUCCESS;
  int next = (ranks->rank + 1) % ranks->size;
  return MPI_Isend(&ranks->begun, 1, MPI_UINT64_T, next, FAREWELL_TAG, ranks->communicator, &ranks->own_farewell);
}

int catalyze_ranks_abandon(catalyze_ranks *ranks) {
  if (ranks->own_farewell == MPI_REQUEST_NULL) ranks->begun = 0;
  return catalyze_ranks_leave(ranks);
}

int catalyze_ranks_close(catalyze_ranks *ranks, double seconds) {
  TRY(catalyze_ranks_leave(ranks));
  MPI_Request *requests[] = {&ranks->farewell, &ranks->own_farewell};
  waiter wait = begin_waiting(0);
  for (int ended = 0; ended < 2;) {
    int done;
    TRY(MPI_Test(requests[ended], &done, MPI_STATUS_IGNORE));
    if (done) ended++;
    else if (MPI_Wtime() - wait.start > seconds) return CATALYZE_RANK_STAYED;
    else rest(&wait);
  }
  return MPI_Comm_free(&ranks->communicator);
}

int catalyze_all_reduce(catalyze_ranks *ranks, double *values, size_t count, catalyze_reduction reduction) {
  MPI_Op operation = reduction == CATALYZE_SUM ? MPI_SUM : reduction == CATALYZE_MIN ? MPI_MIN : MPI_MAX;
  ranks->begun++;
  for (size_t at = 0; at < count; at += CATALYZE_LONGEST_RUN) {
    int length = run_length(count - at);
    MPI_Request request;
    TRY(MPI_Iallreduce(MPI_IN_PLACE, values + at, length, MPI_DOUBLE, operation, ranks->communicator, &request));
    TRY(finish(ranks, &request, (size_t)length * sizeof *values));
  }
  return MPI_SUCCESS;
}

/* A broadcast whose size every rank knows. */
static int spread(catalyze_ranks *ranks, const void *bytes, size_t size, int root, catalyze_inbox inbox) {
  char *room;
  TRY(make_room(inbox, root, size, &room));
  if (ranks->rank == root && size > 0) memcpy(room, bytes, size);
  for (size_t at = 0; at < size; at += CATALYZE_LONGEST_RUN) {
    MPI_Request request;
    TRY(MPI_Ibcast(room + at, run_length(size - at), MPI_BYTE, root, ranks->communicator, &request));
    TRY(finish(ranks, &request, size));
  }
  return MPI_SUCCESS;
}

int catalyze_broadcast(catalyze_ranks *ranks, const void *bytes, size_t size, int root, catalyze_inbox inbox) {
  MPI_Request request;
  ranks->broadcast_size = size;
  ranks->begun++;
  TRY(MPI_Ibcast(&ranks->broadcast_size, 1, MPI_UINT64_T, root, ranks->communicator, &request));
  TRY(finish(ranks, &request, 0));
  return spread(ranks, bytes, ranks->broadcast_size, root, inbox);
}

/* Gathers parts that fit in one run together. */
static int gather_run(catalyze_ranks *ranks, const void *bytes, const uint64_t *sizes, size_t total,
                      catalyze_inbox inbox) {
  int *lengths = malloc(2 * (size_t)ranks->size * sizeof *lengths + total);
  if (!lengths) return MPI_ERR_NO_MEM;
  int *starts = lengths + ranks->size;
  char *parts = (char *)(starts + ranks->size);
  for (int rank = 0, start = 0; rank < ranks->size; start += lengths[rank++]) {
    lengths[rank] = (int)sizes[rank];
    starts[rank] = start;
  }
  if (sizes[ranks->rank] > 0) memcpy(parts + starts[ranks->rank], bytes, sizes[ranks->rank]);
  MPI_Request request;
  TRY(MPI_Iallgatherv(MPI_IN_PLACE, 0, MPI_BYTE, parts, lengths, starts, MPI_BYTE, ranks->communicator, &request));
  TRY(finish(ranks, &request, total));
  for (int rank = 0; rank < ranks->size; rank++) {
    char *room;
    TRY(make_room(inbox, rank, sizes[rank], &room));
    if (sizes[rank] > 0) memcpy(room, parts + starts[rank], sizes[rank]);
  }
  free(lengths);
  return MPI_SUCCESS;
}

int catalyze_all_gather(catalyze_ranks *ranks, const void *bytes, size_t size, catalyze_inbox inbox) {
  uint64_t *sizes = malloc((size_t)ranks->size * sizeof *sizes);
  if (!sizes) return MPI_ERR_NO_MEM;
  sizes[ranks->rank] = size;
  MPI_Request request;
  ranks->begun++;
  TRY(MPI_Iallgather(MPI_IN_PLACE, 1, MPI_UINT64_T, sizes, 1, MPI_UINT64_T, ranks->communicator, &request));
  TRY(finish(ranks, &request, 0));
  size_t total = 0;
  for (int rank = 0; rank < ranks->size; rank++) total += sizes[rank];
  if (total <= CATALYZE_LONGEST_RUN) {
    TRY(gather_run(ranks, bytes, sizes, total, inbox));
  } else {
    for (int rank = 0; rank < ranks->size; rank++) TRY(spread(ranks, bytes, sizes[rank], rank, inbox));
  }
  free(sizes);
  return MPI_SUCCESS;
}

/* Transfers under way. Those before `ended` are done. */
typedef struct {
  MPI_Request *requests;
  int count;
  int ended;
  size_t bytes;
} transfers;

static int add_transfer(transfers *list, size_t size, MPI_Request **request) {
  MPI_Request *longer = realloc(list->requests, ((size_t)list->count + 1) * sizeof *longer);
  if (!longer) return MPI_ERR_NO_MEM;
  list->requests = longer;
  list->bytes += size;
  *request = &longer[list->count++];
  return MPI_SUCCESS;
}

static int advance(transfers *list) {
  for (int done = 1; done && list->ended < list->count; list->ended += done != 0) {
    TRY(MPI_Test(&list->requests[list->ended], &done, MPI_STATUS_IGNORE));
  }
  return MPI_SUCCESS;
}

static int begin_send(catalyze_ranks *ranks, catalyze_message message, int tag, transfers *sends) {
  layout bytes;
  MPI_Request *request;
  TRY(add_transfer(sends, message.size, &request));
  TRY(open_layout(message.size, &bytes));
  TRY(MPI_Issend(message.bytes, bytes.count, bytes.type, message.to, tag, ranks->communicator, request));
  return close_layout(&bytes);
}

static int begin_receive(MPI_Message *message, MPI_Status *envelope, catalyze_inbox inbox, transfers *receives) {
  MPI_Count size;
  char *room;
  layout bytes;
  MPI_Request *request;
  TRY(MPI_Get_elements_x(envelope, MPI_BYTE, &size));
  TRY(make_room(inbox, envelope->MPI_SOURCE, (size_t)size, &room));
  TRY(add_transfer(receives, (size_t)size, &request));
  TRY(open_layout((size_t)size, &bytes));
  TRY(MPI_Imrecv(room, bytes.count, bytes.type, message, request));
  return close_layout(&bytes);
}

/* NBX (Hoefler, Siebert and Lumsdaine, 2010). A synchronous send ends only once it is being received. A rank whose
 * sends have ended enters a barrier and keeps receiving, so when the barrier ends, no message is unclaimed.
 * No rank holds or sends anything for ranks that it has no message for. */
int catalyze_exchange(catalyze_ranks *ranks, const catalyze_message *messages, int count, catalyze_inbox inbox) {
  int tag = ranks->exchanges++ % 2 ? ODD_TAG : EVEN_TAG;
  transfers sends = {0}, receives = {0};
  MPI_Request barrier = MPI_REQUEST_NULL;
  ranks->begun++;
  for (int at = 0; at < count; at++) TRY(begin_send(ranks, messages[at], tag, &sends));

  waiter wait = begin_waiting(sends.bytes);
  for (int claimed = 0; !claimed;) {
    int arrived;
    MPI_Message message;
    MPI_Status envelope;
    TRY(MPI_Improbe(MPI_ANY_SOURCE, tag, ranks->communicator, &arrived, &message, &envelope));
    if (arrived) {
      TRY(begin_receive(&message, &envelope, inbox, &receives));
      wait = begin_waiting(sends.bytes + receives.bytes);
      continue;
    }
    TRY(advance(&sends));
    if (barrier == MPI_REQUEST_NULL && sends.ended == sends.count) TRY(MPI_Ibarrier(ranks->communicator, &barrier));
    if (barrier != MPI_REQUEST_NULL) TRY(MPI_Test(&barrier, &claimed, MPI_STATUS_IGNORE));
    if (!claimed) TRY(rest_unless_alone(ranks, &wait));
  }
  for (int at = 0; at < receives.count; at++) TRY(finish(ranks, &receives.requests[at], receives.bytes));
  free(sends.requests);
  free(receives.requests);
  return MPI_SUCCESS;
}

const char *catalyze_ranks_error(int status, char text[MPI_MAX_ERROR_STRING]) {
  int length;
  if (status == CATALYZE_RANK_LEFT) return "the rank before this one has ended";
  if (status == CATALYZE_RANK_STAYED) return "the rank before this one has not ended";
  return MPI_Error_string(status, text, &length) == MPI_SUCCESS ? text : "an unknown error of MPI";
}
