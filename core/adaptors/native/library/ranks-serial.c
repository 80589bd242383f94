#include "ranks.h"
#include "status.h"

static int lacks_mpi(void) {
  return fail(CATALYZE_BAD_CALL, "This library was built without MPI.\n  Build it with -DCATALYZE_MPI=ON.");
}

int join_ranks(const int *communicator, membership *joined) {
  (void)joined;
  return communicator ? lacks_mpi() : CATALYZE_OK;
}

int leave_ranks(void) { return CATALYZE_OK; }

int roll_call(int status, const double intent[INTENT_SIZE], tidings *news) {
  (void)intent, (void)news;
  return status == CATALYZE_OK ? CATALYZE_OK : CATALYZE_NO_RUNTIME;
}

int communicate(const frame *request, const frame_list *parts, frame_list *received) {
  (void)request, (void)parts, (void)received;
  return lacks_mpi();
}
