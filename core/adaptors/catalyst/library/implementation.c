/* The five calls that libcatalyst passes on. Only the choice of the steps that may be due is made here, and the
 * runtime reads everything else. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "inputs.h"
#include "revival.h"
#include "session.h"
#include "settings.h"
#include "status.h"
#include "steering.h"
#include "tree.h"

/* The first two mean what they mean in ParaView's implementation. */
enum { INVALID_NODE = 100, PIPELINE_FAILED = 102, NO_RUNTIME = 103 };

typedef struct {
  int version;
  int (*initialize)(const conduit_node *);
  int (*execute)(const conduit_node *);
  int (*finalize)(const conduit_node *);
  int (*about)(conduit_node *);
  int (*results)(conduit_node *);
  uint64_t conduit_is_external; /* From version 2 on. */
} implementation;

__attribute__((visibility("default"))) extern implementation catalyst_api_impl;

static int has_conduit;
/* A steerable proxy follows the values in a channel, also on steps with nothing due. */
static int has_proxies;
static int64_t steps_taken;
/* For a simulation whose calls cannot be changed: a checkpoint follows each step that is a multiple of this. */
static int checkpoint_frequency;
/* The names of the pipelines that steps have brought along. */
static struct {
  char **items;
  size_t count;
} brought;
/* Kept here, since the library's own message belongs to one thread. */
static char last_message[MESSAGE_SIZE];

/* A simulation gets nothing but a number, so the first rank prints the reason, unless it has just done so. The
 * runtime prints the failures of a step itself, and the library its loss. */
static int outcome(int status, int is_printed) {
  if (status == CATALYZE_OK) return 0;
  if (!is_printed && status != CATALYZE_NO_RUNTIME && own_rank() == 0 && strcmp(last_message, catalyze_error_message())) {
    fprintf(stderr, "catalyze: %s\n", catalyze_error_message());
  }
  strcpy(last_message, catalyze_error_message());
  return status == CATALYZE_BAD_CALL ? INVALID_NODE : status == CATALYZE_STEP_FAILED ? PIPELINE_FAILED : NO_RUNTIME;
}

static int check_conduit(void) {
  int is_external = 0;
  if (has_conduit) return CATALYZE_OK;
  int status = find_conduit(&is_external);
  has_conduit = status == CATALYZE_OK;
  /* Every libcatalyst with a Conduit of its own takes version 1, and the oldest take no other. */
  catalyst_api_impl.version = is_external ? 2 : 1;
  catalyst_api_impl.conduit_is_external = (uint64_t)is_external;
  return status;
}

static int check_started(void) {
  if (inputs.items) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "Catalyst is not initialized.\n  Call catalyst_initialize first, and check its status.");
}

/* libcatalyst reads the version before it makes any call. */
__attribute__((constructor)) static void fit_to_libcatalyst(void) { check_conduit(); }

static int hand_on(command order, const char *call, const conduit_node *root) {
  json_string(&order.text, "call", call);
  offer_tree(&order, root);
  return outcome(run_in_session(order), 1);
}

static int start(const conduit_node *root) {
  double handle;
  CHECK(check_conduit());
  catalyze_options options = {0};
  checkpoint_frequency = 0;
  CHECK(read_whole_variable("CATALYZE_BACKGROUND_WRITING", 1, &options.background_writing));
  CHECK(read_whole_variable("CATALYZE_QUEUE_MEGABYTES", MOST_QUEUE_MEGABYTES, &options.queue_megabytes));
  CHECK(read_whole_variable("CATALYZE_CHECKPOINT_FREQUENCY", INT32_MAX, &checkpoint_frequency));
  const conduit_node *communicator = child_of(child_of(root, "catalyst"), "mpi_comm");
  if (!communicator) return catalyze_initialize(&options);
  if (read_number(communicator, &handle) && handle == floor(handle) && handle >= INT32_MIN && handle <= UINT32_MAX) {
    return catalyze_initialize_on((int)(uint32_t)(int64_t)handle, &options);
  }
  return fail(CATALYZE_BAD_CALL, "catalyst/mpi_comm is not a whole number.\n  Give MPI_Comm_c2f(communicator).");
}

static int initialize(const conduit_node *root) {
  int status = start(root);
  if (status != CATALYZE_OK) return outcome(status, 0);
  steps_taken = 0;
  has_proxies = child_of(child_of(root, "catalyst"), "proxies") != NULL;
  command order = begin_in_folder(CATALYST);
  order.sets_up = 1;
  status = hand_on(order, "initialize", root);
  keep_copies();
  return status;
}

static int read_step(const conduit_node *state, int64_t *step) {
  const char *name = child_of(state, "timestep") ? "timestep" : "cycle";
  const conduit_node *given = child_of(state, name);
  double number = (double)steps_taken++;
  if (given && !(read_number(given, &number) && number == floor(number) && fabs(number) < 0x1p53)) {
    return fail(CATALYZE_BAD_CALL, "catalyst/state/%s is not a step.\n  Give one whole number below 2^53.", name);
  }
  *step = (int64_t)number;
  return CATALYZE_OK;
}

/* NaN stands for all that is no time. With it, the step alone says whether an output may be due. */
static double time_of(const conduit_node *state, int64_t step) {
  const conduit_node *given = child_of(state, "time");
  double time = (double)step;
  return !given || (read_number(given, &time) && isfinite(time)) ? time : NAN;
}

/* Says whether the name is new. One that cannot be noted stays new, which costs only time. */
static int note_brought(const conduit_node *name) {
  if (!name || type_of(name) != CONDUIT_TEXT) return 1;
  const char *text = conduit.node_element_ptr(name, 0);
  if (!text) return 1;
  for (size_t at = 0; at < brought.count; at++) {
    if (strcmp(brought.items[at], text) == 0) return 0;
  }
  char **longer = realloc(brought.items, (brought.count + 1) * sizeof *longer);
  if (longer) brought.items = longer;
  if (longer && (longer[brought.count] = strdup(text))) brought.count++;
  return 1;
}

/* A step may choose the pipelines that run, and bring new ones. */
static int concerns_runtime(const conduit_node *chosen, int64_t step, double time) {
  if (!chosen || type_of(chosen) == CONDUIT_TEXT) return may_be_due(step, time);
  int64_t count = conduit.node_number_of_children(chosen);
  int is_new = 0;
  for (int64_t at = 0; at < count; at++) {
    const conduit_node *entry = conduit.node_child(chosen, at);
    if (type_of(entry) == CONDUIT_OBJECT) is_new |= note_brought(child_of(entry, "name"));
  }
  return is_new || (count > 0 && may_be_due(step, time));
}

static int run_step(const conduit_node *root, const conduit_node *state, int64_t step) {
  double time = time_of(state, step);
  int goes_back = note_step(step, time);
  int is_wanted = concerns_runtime(child_of(state, "pipelines"), step, time);
  /* The first step shows the channels. */
  if (!is_wanted && !goes_back && steps_taken > 1 && !has_proxies) return 0;

  command order = begin_in_folder(CATALYST);
  order.step = step;
  json_print(&order.text, "\"step\":%lld,", (long long)step);
  /* The runtime refuses a time that is none, since other ranks may be waiting for this one. */
  json_doubles(&order.text, "time", isnan(time) ? NULL : &time, 1);
  return hand_on(order, "execute", root);
}

static int wants_checkpoint(const conduit_node *root, int64_t step) {
  double flag;
  const conduit_node *given = child_of(child_of(root, "catalyze"), "checkpoint");
  if (given && read_number(given, &flag) && flag != 0) return 1;
  return checkpoint_frequency > 0 && step % checkpoint_frequency == 0;
}

static int execute(const conduit_node *root) {
  int64_t step = 0;
  int status = check_started();
  if (status == CATALYZE_OK) status = check_runtime(CATALYZE_OK);
  if (status != CATALYZE_OK) return outcome(status, 0);
  const conduit_node *state = child_of(child_of(root, "catalyst"), "state");
  status = read_step(state, &step);
  if (status != CATALYZE_OK) return outcome(status, 0);
  int result = run_step(root, state, step);
  if (result == NO_RUNTIME || !wants_checkpoint(root, step)) return result;
  int saved = outcome(catalyze_checkpoint(), 1);
  return result ? result : saved;
}

static int finalize(const conduit_node *root) {
  (void)root;
  if (check_started() != CATALYZE_OK) return outcome(CATALYZE_BAD_CALL, 0);
  /* Its loss has been told, and some simulations abort if this call fails. */
  int is_lost = check_runtime(CATALYZE_OK) != CATALYZE_OK;
  int status = catalyze_finalize();
  free_trees();
  while (brought.count > 0) free(brought.items[--brought.count]);
  return is_lost ? 0 : outcome(status, status == CATALYZE_STEP_FAILED);
}

static int about(conduit_node *root) {
  int status = check_conduit();
  if (status != CATALYZE_OK) return outcome(status, 0);
#ifdef CATALYZE_HAS_MPI
  const int32_t has_mpi = 1;
#else
  const int32_t has_mpi = 0;
#endif
  conduit.node_set_char8_str(conduit.node_fetch(root, "catalyst/implementation"), "catalyze");
  conduit.node_set_char8_str(conduit.node_fetch(root, "catalyst/version"), "2.0");
  conduit.node_set_char8_str(conduit.node_fetch(root, "catalyst/abi_version"), catalyst_api_impl.version > 1 ? "2" : "1");
  conduit.node_set_int32_ptr(conduit.node_fetch(root, "catalyst/use_mpi"), &has_mpi, 1);
  conduit.node_set_char8_str(conduit.node_append(conduit.node_fetch(root, "catalyst/capabilities")), "catalyze");
  conduit.node_set_char8_str(conduit.node_fetch(root, "catalyze/error_message"), last_message);
  return 0;
}

static int set_integers(conduit_node *node, const reading *item) {
  int32_t *integers = malloc(((size_t)item->count + 1) * sizeof *integers);
  if (!integers) return out_of_memory();
  for (int at = 0; at < item->count; at++) integers[at] = (int32_t)item->values[at];
  conduit.node_set_int32_ptr(node, integers, (int64_t)item->count);
  free(integers);
  return CATALYZE_OK;
}

/* It reads the library's own copy, so it sends no message, and need not be called on all ranks. */
static int results(conduit_node *root) {
  int status = check_started();
  for (int at = 0; status == CATALYZE_OK && at < readings.count; at++) {
    const frame *each = &readings.items[at];
    if (each->kind != READING || each->number < FLOAT_NODE) continue;
    const reading *item = (const void *)each->bytes;
    conduit_node *node = conduit.node_fetch(root, name_of(item));
    if (each->number == TEXT_NODE) conduit.node_set_char8_str(node, label_of(item));
    else if (each->number == INTEGER_NODE) status = set_integers(node, item);
    else conduit.node_set_float64_ptr(node, item->values, (int64_t)item->count);
  }
  return outcome(status, 0);
}

implementation catalyst_api_impl = {1, initialize, execute, finalize, about, results, 0};
