#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "collectives.h"
#include "ranks.h"
#include "status.h"

/* Its size is 0 while there is no other rank. */
static catalyze_ranks ranks;
/* A call of MPI has failed, so it may still hold buffers. */
static int broken;

static int is_running(void) {
  int initialized, finalized;
  MPI_Initialized(&initialized);
  MPI_Finalized(&finalized);
  return initialized && !finalized;
}

static int checked(int code) {
  char text[MPI_MAX_ERROR_STRING];
  if (code == MPI_SUCCESS) return CATALYZE_OK;
  broken = 1;
  return fail(CATALYZE_NO_RUNTIME, "The ranks cannot communicate: %s.", catalyze_ranks_error(code, text));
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
  broken = 0;
  MPI_Comm_size(given, &joined->size);
  if (joined->size == 1) return CATALYZE_OK;
  MPI_Query_thread(&level);
  double threads = level == MPI_THREAD_MULTIPLE;
  CHECK(checked(catalyze_ranks_open(&ranks, given)));
  CHECK(checked(catalyze_all_reduce(&ranks, &threads, 1, CATALYZE_MIN)));
  *joined = (membership){ranks.rank, ranks.size, threads > 0};
  return CATALYZE_OK;
}

int leave_ranks(void) {
  int status = ranks.size > 0 && is_running() ? checked(catalyze_ranks_close(&ranks, broken ? 1 : HUGE_VAL)) : 0;
  ranks.size = 0;
  return status;
}

static void *room_for_part(void *context, int sender, size_t size) {
  frame part = {PART, sender, size, malloc(size + 1)};
  return part.bytes && add_frame(context, part) == CATALYZE_OK ? part.bytes : NULL;
}

static int share_failure(int failed) {
  frame_list told = {0};
  const char *own = catalyze_error_message();
  CHECK(checked(catalyze_broadcast(&ranks, own, strlen(own) + 1, failed, (catalyze_inbox){room_for_part, &told})));
  fail(CATALYZE_NO_RUNTIME, "On rank %d: %s", failed, told.items[0].bytes);
  clear_frames(&told);
  return CATALYZE_NO_RUNTIME;
}

int roll_call(int status, const double intent[INTENT_SIZE]) {
  if (ranks.size == 0 || broken) return status == CATALYZE_OK ? CATALYZE_OK : CATALYZE_NO_RUNTIME;
  if (!is_running()) return fail(CATALYZE_NO_RUNTIME, "MPI has ended.\n  Finalize catalyze before MPI.");
  /* The first rank that failed, then the least and the negated greatest of each number. */
  static double least[1 + 2 * INTENT_SIZE];
  least[0] = status == CATALYZE_OK ? ranks.size : ranks.rank;
  for (int at = 0; at < INTENT_SIZE; at++) {
    least[1 + 2 * at] = intent[at];
    least[2 + 2 * at] = -intent[at];
  }
  CHECK(checked(catalyze_all_reduce(&ranks, least, 1 + 2 * INTENT_SIZE, CATALYZE_MIN)));
  if (least[0] < ranks.size) return share_failure((int)least[0]);
  for (int at = 0; at < INTENT_SIZE; at++) {
    if (least[1 + 2 * at] == -least[2 + 2 * at]) continue;
    return fail(CATALYZE_NO_RUNTIME, "The ranks are out of step, so the runtime was ended.\n  All must make the same "
                                     "collective calls with the same step, and a script must answer alike on all.");
  }
  return CATALYZE_OK;
}

static int reduce(const frame *request, catalyze_inbox inbox) {
  double *values = inbox.room(inbox.context, ranks.rank, request->size);
  if (!values) return MPI_ERR_NO_MEM;
  memcpy(values, request->bytes, request->size);
  return catalyze_all_reduce(&ranks, values, request->size / sizeof *values, (catalyze_reduction)request->number);
}

static int exchange(const frame_list *parts, catalyze_inbox inbox) {
  catalyze_message *messages = malloc(((size_t)parts->count + 1) * sizeof *messages);
  if (!messages) return MPI_ERR_NO_MEM;
  for (int at = 0; at < parts->count; at++) {
    messages[at] = (catalyze_message){parts->items[at].number, parts->items[at].bytes, parts->items[at].size};
  }
  int code = catalyze_exchange(&ranks, messages, parts->count, inbox);
  free(messages);
  return code;
}

int communicate(const frame *request, const frame_list *parts, frame_list *received) {
  catalyze_inbox inbox = {room_for_part, received};
  switch (request->kind) {
    case ALL_REDUCE: return checked(reduce(request, inbox));
    case BROADCAST: return checked(catalyze_broadcast(&ranks, request->bytes, request->size, request->number, inbox));
    case ALL_GATHER: return checked(catalyze_all_gather(&ranks, request->bytes, request->size, inbox));
    default: return checked(exchange(parts, inbox));
  }
}
