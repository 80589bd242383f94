/* Offers the collectives to Node. The caller, mpi.ts, checks every argument.
 * A collective that fails cannot be taken back, and others wait in it, so any error ends the job. */
#include "collectives.h"
#include "node-api.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* How long a rank that exits with an error waits for the others to do so too, before it ends the job. */
static const double GRACE_SECONDS = 5;

static catalyze_ranks **opened;
static int opened_count;
static int exit_status;

static void end_job(const char *reason, int status) {
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  fprintf(stderr, "catalyze: Rank %d ends the job: %s.\n", rank, reason);
  MPI_Abort(MPI_COMM_WORLD, status);
}

static void check(int status) {
  char text[MPI_MAX_ERROR_STRING];
  if (status != MPI_SUCCESS) end_job(catalyze_ranks_error(status, text), 1);
}

static void *allocated(void *memory) {
  if (!memory) check(MPI_ERR_NO_MEM);
  return memory;
}

/* MPI calls this at the start of MPI_Finalize, whoever calls that. */
static int close_all(MPI_Comm self, int key, void *value, void *state) {
  (void)self, (void)key, (void)value, (void)state;
  for (int at = 0; at < opened_count; at++) check(catalyze_ranks_leave(opened[at]));
  for (int at = 0; at < opened_count; at++) {
    int status = catalyze_ranks_close(opened[at], exit_status ? GRACE_SECONDS : HUGE_VAL);
    if (status == CATALYZE_RANK_STAYED) end_job("it has failed, and the others have not", exit_status);
    check(status);
  }
  return MPI_SUCCESS;
}

/* Runs after Node has printed its last error. */
static void finalize(void) {
  int finalized;
  MPI_Finalized(&finalized);
  if (!finalized) MPI_Finalize();
}

typedef struct {
  napi_env env;
  napi_value arguments[4];
} call;

static call call_of(napi_env env, napi_callback_info info) {
  call made = {.env = env};
  size_t count = sizeof made.arguments / sizeof *made.arguments;
  napi_get_cb_info(env, info, &count, made.arguments, NULL, NULL);
  return made;
}

static int integer_at(const call *made, int index) {
  int32_t value = 0;
  napi_get_value_int32(made->env, made->arguments[index], &value);
  return value;
}

static void *elements_of(napi_env env, napi_value array, size_t *length) {
  void *data = NULL;
  if (napi_get_typedarray_info(env, array, NULL, length, &data, NULL, NULL)) check(MPI_ERR_BUFFER);
  return data;
}

static napi_value number(napi_env env, double value) {
  napi_value result = NULL;
  napi_create_double(env, value, &result);
  return result;
}

/* Asks the call's last argument, a function, for a Uint8Array. */
static void *room(void *context, int sender, size_t size) {
  const call *made = context;
  napi_value function = made->arguments[3], bytes;
  napi_value arguments[] = {number(made->env, sender), number(made->env, (double)size)};
  if (napi_call_function(made->env, function, function, 2, arguments, &bytes)) {
    end_job("a message is too large for its memory, or for one array of Node", 1);
  }
  return elements_of(made->env, bytes, NULL);
}

static napi_value place(napi_env env, int rank, int size) {
  napi_value result = NULL;
  napi_create_object(env, &result);
  napi_set_named_property(env, result, "rank", number(env, rank));
  napi_set_named_property(env, result, "size", number(env, size));
  return result;
}

static napi_value open_ranks(napi_env env, MPI_Comm communicator) {
  catalyze_ranks *ranks = allocated(malloc(sizeof *ranks));
  check(catalyze_ranks_open(ranks, communicator));
  opened = allocated(realloc(opened, ((size_t)opened_count + 1) * sizeof *opened));
  opened[opened_count] = ranks;
  napi_value result = place(env, ranks->rank, ranks->size);
  napi_set_named_property(env, result, "id", number(env, opened_count++));
  return result;
}

static napi_value start(napi_env env, napi_callback_info info) {
  (void)info;
  int initialized, provided, key, rank, size;
  MPI_Initialized(&initialized);
  if (!initialized) {
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    atexit(finalize);
  }
  check(MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, close_all, &key, NULL));
  check(MPI_Comm_set_attr(MPI_COMM_SELF, key, NULL));
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return place(env, rank, size);
}

static napi_value exit_with(napi_env env, napi_callback_info info) {
  call made = call_of(env, info);
  exit_status = integer_at(&made, 0);
  return NULL;
}

static napi_value open_world(napi_env env, napi_callback_info info) {
  (void)info;
  return open_ranks(env, MPI_COMM_WORLD);
}

static napi_value open_handle(napi_env env, napi_callback_info info) {
  call made = call_of(env, info);
  MPI_Comm given = MPI_Comm_f2c((MPI_Fint)integer_at(&made, 0));
  return given == MPI_COMM_NULL || !given ? NULL : open_ranks(env, given);
}

static napi_value open_group(napi_env env, napi_callback_info info) {
  size_t count;
  const int *members = elements_of(env, call_of(env, info).arguments[0], &count);
  MPI_Group world, group;
  MPI_Comm communicator;
  check(MPI_Comm_group(MPI_COMM_WORLD, &world));
  check(MPI_Group_incl(world, (int)count, members, &group));
  check(MPI_Comm_create_group(MPI_COMM_WORLD, group, 0, &communicator));
  napi_value result = open_ranks(env, communicator);
  MPI_Comm_free(&communicator);
  MPI_Group_free(&group);
  MPI_Group_free(&world);
  return result;
}

static napi_value all_reduce(napi_env env, napi_callback_info info) {
  call made = call_of(env, info);
  size_t count;
  double *values = elements_of(env, made.arguments[1], &count);
  check(catalyze_all_reduce(opened[integer_at(&made, 0)], values, count, (catalyze_reduction)integer_at(&made, 2)));
  return NULL;
}

static napi_value broadcast(napi_env env, napi_callback_info info) {
  call made = call_of(env, info);
  size_t size;
  const void *bytes = elements_of(env, made.arguments[1], &size);
  catalyze_inbox inbox = {room, &made};
  check(catalyze_broadcast(opened[integer_at(&made, 0)], bytes, size, integer_at(&made, 2), inbox));
  return NULL;
}

static napi_value all_gather(napi_env env, napi_callback_info info) {
  call made = call_of(env, info);
  size_t size;
  const void *bytes = elements_of(env, made.arguments[1], &size);
  check(catalyze_all_gather(opened[integer_at(&made, 0)], bytes, size, (catalyze_inbox){room, &made}));
  return NULL;
}

static napi_value exchange(napi_env env, napi_callback_info info) {
  call made = call_of(env, info);
  size_t count;
  const int32_t *receivers = elements_of(env, made.arguments[2], &count);
  catalyze_message *messages = allocated(calloc(count + 1, sizeof *messages));
  for (uint32_t at = 0; at < count; at++) {
    napi_value bytes = NULL;
    napi_get_element(env, made.arguments[1], at, &bytes);
    messages[at].to = receivers[at];
    messages[at].bytes = elements_of(env, bytes, &messages[at].size);
  }
  check(catalyze_exchange(opened[integer_at(&made, 0)], messages, (int)count, (catalyze_inbox){room, &made}));
  free(messages);
  return NULL;
}

napi_value napi_register_module_v1(napi_env env, napi_value exports) {
  static const struct {
    const char *name;
    napi_callback callback;
  } functions[] = {
      {"start", start},          {"exitWith", exit_with},     {"openWorld", open_world},
      {"openGroup", open_group}, {"openHandle", open_handle}, {"allReduce", all_reduce},
      {"broadcast", broadcast},  {"allGather", all_gather},   {"exchange", exchange},
  };
  for (size_t at = 0; at < sizeof functions / sizeof *functions; at++) {
    napi_value function = NULL;
    napi_create_function(env, NULL, 0, functions[at].callback, NULL, &function);
    napi_set_named_property(env, exports, functions[at].name, function);
  }
  return exports;
}
