#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "collectives.h"
#include "ranks.h"
#include "status.h"
#include "watch.h"

enum { SECONDS = 1 + 2 * INTENT_SIZE, HAD_WORK, ROLL_SIZE };

/* What MPI may write to while it works. After an error it may do so at any time, so this is then never freed.
 * It is NULL while there is no other rank to talk to. */
static struct {
  catalyze_ranks ranks;
  /* Of a roll call: the first rank that failed, then the least and the negated greatest of each number of the intent, and
   * the negated tidings. */
  double least[ROLL_SIZE];
} *held;
static int has_abandoned;

static int is_running(void) {
  int initialized, finalized;
  MPI_Initialized(&initialized);
  MPI_Finalized(&finalized);
  return initialized && !finalized;
}

/* The others would wait for ever in a collective that this rank has left, so it lets go of them and they of it. */
static int checked(int code) {
  char text[MPI_MAX_ERROR_STRING];
  if (code == MPI_SUCCESS) return CATALYZE_OK;
  int rank = held->ranks.rank;
  catalyze_ranks_abandon(&held->ranks);
  held = NULL;
  has_abandoned = 1;
  if (code == CATALYZE_RANK_LEFT) {
    return fail(CATALYZE_NO_RUNTIME, "Another rank cannot communicate.\n  Standard error says why.");
  }
  fail(CATALYZE_NO_RUNTIME, "Rank %d cannot communicate: %s.", rank, catalyze_ranks_error(code, text));
  /* The first rank prints its own failures, and cannot be told this one. */
  if (rank > 0) fprintf(stderr, "catalyze: %s\n", catalyze_error_message());
  return CATALYZE_NO_RUNTIME;
}

int join_ranks(const int *communicator, membership *joined) {
  if (!is_running()) {
    return communicator ? fail(CATALYZE_BAD_CALL, "MPI is not running.\n  Call MPI_Init first.") : CATALYZE_OK;
  }
  MPI_Comm given = communicator ? MPI_Comm_f2c(*communicator) : MPI_COMM_WORLD;
  if (given == MPI_COMM_NULL || !given) {
    return fail(CATALYZE_BAD_CALL, "This is no communicator.\n  Give MPI_Comm_c2f of one that this rank is in.");
  }
  int level;
  *joined = (membership){.rank = 0, .threads = 1};
  MPI_Comm_size(given, &joined->size);
  if (joined->size == 1) return CATALYZE_OK;
  MPI_Query_thread(&level);
  double threads = level == MPI_THREAD_MULTIPLE;
  held = malloc(sizeof *held);
  if (!held) return out_of_memory();
  CHECK(checked(catalyze_ranks_open(&held->ranks, given)));
  held->ranks.on_waiting = note_waiting;
  CHECK(checked(catalyze_all_reduce(&held->ranks, &threads, 1, CATALYZE_MIN)));
  *joined = (membership){held->ranks.rank, held->ranks.size, threads > 0};
  return CATALYZE_OK;
}

int leave_ranks(void) {
  int status = held && is_running() ? checked(catalyze_ranks_close(&held->ranks, HUGE_VAL)) : CATALYZE_OK;
  free(held);
  held = NULL;
  has_abandoned = 0;
  return status;
}

static void *room_for_part(void *context, int sender, size_t size) {
  frame part = {PART, sender, size, malloc(size + 1)};
  return part.bytes && add_frame(context, part) == CATALYZE_OK ? part.bytes : NULL;
}

static int share_failure(int failed) {
  frame_list told = {0};
  const char *own = catalyze_error_message();
  catalyze_inbox inbox = {room_for_part, &told};
  CHECK(checked(catalyze_broadcast(&held->ranks, own, strlen(own) + 1, failed, inbox)));
  fail(CATALYZE_NO_RUNTIME, "On rank %d: %s", failed, told.items[0].bytes);
  clear_frames(&told);
  return CATALYZE_NO_RUNTIME;
}

int roll_call(int status, const double intent[INTENT_SIZE], tidings *news) {
  news->is_broken = held || has_abandoned;
  if (!held) return status == CATALYZE_OK ? CATALYZE_OK : CATALYZE_NO_RUNTIME;
  if (!is_running()) return fail(CATALYZE_NO_RUNTIME, "MPI has ended.\n  Finalize catalyze before MPI.");
  double *least = held->least;
  least[0] = status == CATALYZE_OK ? held->ranks.size : held->ranks.rank;
  for (int at = 0; at < INTENT_SIZE; at++) {
    least[1 + 2 * at] = intent[at];
    least[2 + 2 * at] = -intent[at];
  }
  least[SECONDS] = -news->seconds;
  least[HAD_WORK] = -news->had_work;
  CHECK(checked(catalyze_all_reduce(&held->ranks, least, ROLL_SIZE, CATALYZE_MIN)));
  *news = (tidings){-least[SECONDS], -least[HAD_WORK], 0};
  if (least[0] < held->ranks.size) {
    share_failure((int)least[0]);
    news->is_broken = !held;
    return CATALYZE_NO_RUNTIME;
  }
  for (int at = 0; at < INTENT_SIZE; at++) {
    if (least[1 + 2 * at] == -least[2 + 2 * at]) continue;
    news->is_broken = 1;
    return fail(CATALYZE_NO_RUNTIME, "The ranks are out of step, so the runtime was ended.\n  All must make the same "
                                     "collective calls with the same step, and a script must answer alike on all.");
  }
  return CATALYZE_OK;
}

static int reduce(const frame *request, catalyze_inbox inbox) {
  double *values = inbox.room(inbox.context, held->ranks.rank, request->size);
  if (!values) return MPI_ERR_NO_MEM;
  memcpy(values, request->bytes, request->size);
  size_t count = request->size / sizeof *values;
  return catalyze_all_reduce(&held->ranks, values, count, (catalyze_reduction)request->number);
}

static int exchange(const frame_list *parts, catalyze_inbox inbox) {
  catalyze_message *messages = malloc(((size_t)parts->count + 1) * sizeof *messages);
  if (!messages) return MPI_ERR_NO_MEM;
  for (int at = 0; at < parts->count; at++) {
    messages[at] = (catalyze_message){parts->items[at].number, parts->items[at].bytes, parts->items[at].size};
  }
  int code = catalyze_exchange(&held->ranks, messages, parts->count, inbox);
  free(messages);
  return code;
}

int communicate(const frame *request, const frame_list *parts, frame_list *received) {
  catalyze_inbox inbox = {room_for_part, received};
  catalyze_ranks *ranks = &held->ranks;
  switch (request->kind) {
    case ALL_REDUCE: return checked(reduce(request, inbox));
    case BROADCAST: return checked(catalyze_broadcast(ranks, request->bytes, request->size, request->number, inbox));
    case ALL_GATHER: return checked(catalyze_all_gather(ranks, request->bytes, request->size, inbox));
    default: return checked(exchange(parts, inbox));
  }
}
