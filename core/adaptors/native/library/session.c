/* The run: its start, its pipelines, its steps and its end. */
#include "session.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "inputs.h"
#include "launcher.h"
#include "ranks.h"
#include "revival.h"
#include "settings.h"
#include "status.h"
#include "steering.h"
#include "watch.h"

/* Changes with any frame or command. runtime/serve.ts has the same number. */
enum { PROTOCOL = 7 };
/* The runtime counts in doubles. */
static const int64_t LAST_STEP = (INT64_C(1) << 53) - 1;

/* Outside these steps and times, an output is not due. Within them, the runtime decides. */
typedef struct {
  double frequency, origin, first_step, last_step, first_time, last_time;
} timetable;

static struct session {
  membership ranks;
  int overlaps;
  int writes_in_background;
  int has_named_inputs;
  int was_lost; /* So the next step, due or not, brings a new runtime. */
  /* When the run began, the seconds of it that in situ work has taken, and since when that is at work now. */
  double began, spent, at_work_since;
  int64_t step;
  timetable *timetables;
  size_t timetable_count;
  /* The last step of all, idle ones too, and the greatest gap between two, as in temporal/timeline.ts. */
  struct {
    int64_t count, step, stride;
    double time;
  } offered;
} session;

static void take_timetables(frame_list *answers) {
  for (frame *answer = answers->items; answer < answers->items + answers->count; answer++) {
    if (answer->kind != TIMETABLES) continue;
    free(session.timetables);
    session.timetables = (void *)answer->bytes;
    session.timetable_count = answer->size / sizeof(timetable);
    answer->bytes = NULL;
  }
}

/* A step is at work from its request to its end, with all that the simulation does to hand its grids over. */
static void begin_work(void) {
  if (session.at_work_since == 0) session.at_work_since = seconds_now();
}

static void end_work(void) {
  if (inputs.is_due || session.at_work_since == 0) return;
  session.spent += seconds_now() - session.at_work_since;
  session.at_work_since = 0;
}

static int take_answers(command *order, int status) {
  /* A command that fails may still have changed what is due, or a steered value. */
  take_timetables(&order->answers);
  if (status == CATALYZE_OK) begin_step(&order->answers);
  take_readings(&order->answers);
  clear_frames(&order->answers);
  json_free(&order->text);
  session.was_lost = loss_of_runtime() != NO_LOSS;
  end_work();
  return status;
}

int run_in_session(command order) {
  begin_work();
  finish_background();
  double now = seconds_now();
  json_doubles(&order.text, "clock", (double[]){now - session.began, session.spent + now - session.at_work_since}, 2);
  return take_answers(&order, run_reviving(&order));
}

static int end_session(void) {
  forget_runtime();
  take_failure();
  free_inputs();
  clear_frames(&readings);
  free(session.timetables);
  session = (struct session){0};
  return leave_ranks();
}

static int find_ranks(const int *communicator, int serial, membership *ranks) {
  *ranks = (membership){.threads = 1};
  if (!serial) CHECK(join_ranks(communicator, ranks));
  if (ranks->size > 0) return CATALYZE_OK;
  ranks->size = 1;
  return serial ? CATALYZE_OK : check_alone();
}

static void describe_start(const catalyze_options *options, json *text) {
  json_print(text, "\"protocol\":%d,\"rank\":%d,\"size\":%d,", PROTOCOL, session.ranks.rank, session.ranks.size);
  json_string(text, "outputDirectory", options->output_directory);
  json_print(text, "\"overlaps\":%d,\"backgroundWriting\":%d,\"queueMegabytes\":%d,\"costReport\":%d,", session.overlaps,
             session.writes_in_background, options->queue_megabytes, options->cost_report);
  json_doubles(text, "maxOverhead", &options->max_overhead, 1);
}

static int initialize(const int *communicator, const catalyze_options *given) {
  settings settled;
  const catalyze_options *options = &settled.options;
  if (inputs.items) return fail(CATALYZE_BAD_CALL, "catalyze is already initialized.\n  Finalize it first.");
  CHECK(settle(given, &settled));
  CHECK(find_ranks(communicator, options->serial, &session.ranks));
  session.began = session.at_work_since = seconds_now();
  session.overlaps = options->overlap && session.ranks.threads;
  session.writes_in_background = options->background_writing != 0;
  inputs.may_borrow = !session.overlaps;
  set_watch(options->time_limit, session.ranks.rank == 0 ? settled.slow_step : 0);

  command order = begin_in_folder(START);
  /* Ranks that differ in this would part ways at a loss, so the roll call compares it. */
  order.step = options->restarts;
  describe_start(options, &order.text);
  int status = start_runtime(&order, add_input("input"), options->runtime, options->restarts, session.ranks.rank);
  take_answers(&order, status);
  if (!inputs.items) end_session();
  return status;
}

int catalyze_initialize(const catalyze_options *options) { return initialize(NULL, options); }

int catalyze_initialize_on(int communicator, const catalyze_options *options) {
  return initialize(&communicator, options);
}

int catalyze_finalize(void) {
  CHECK(check_initialized());
  int status = run_in_session(begin_command(FINALIZE, 0));
  if (status == CATALYZE_OK) status = take_failure();
  int left = end_session();
  return left == CATALYZE_OK ? status : left;
}

int check_between_steps(void) {
  CHECK(check_initialized());
  if (!inputs.is_due) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "Step %" PRId64 " is due.\n  Call catalyze_coprocess first.", session.step);
}

command begin_in_folder(command_kind kind) {
  command order = begin_command(kind, 0);
  char *folder = getcwd(NULL, 0);
  json_string(&order.text, "folder", folder);
  free(folder);
  return order;
}

int catalyze_enable_live(const char *file, double wait) {
  CHECK(check_between_steps());
  if (!isfinite(wait) || wait < 0) {
    return fail(CATALYZE_BAD_CALL, "Live cannot wait for %g seconds.\n  Give a finite number, from 0 on.", wait);
  }
  command order = begin_in_folder(ENABLE_LIVE);
  json_string(&order.text, "file", file);
  json_doubles(&order.text, "wait", &wait, 1);
  return run_in_session(order);
}

int catalyze_add_input(const char *name) {
  CHECK(check_between_steps());
  command order = begin_command(ADD_INPUT, 0);
  json_string(&order.text, "name", name);
  CHECK(run_in_session(order));
  if (!session.has_named_inputs) free_inputs();
  session.has_named_inputs = 1;
  return add_input(name);
}

int catalyze_add_pipeline(const char *source, const char *parameters) {
  CHECK(check_between_steps());
  command order = begin_in_folder(ADD_PIPELINE);
  json_string(&order.text, "source", source);
  json_string(&order.text, "parameters", parameters);
  return run_in_session(order);
}

int may_be_due(int64_t step, double time) {
  if (session.was_lost) return 1;
  for (size_t at = 0; at < session.timetable_count; at++) {
    const timetable *table = &session.timetables[at];
    if ((double)step < table->first_step || (double)step > table->last_step) continue;
    if (time < table->first_time || time > table->last_time) continue;
    if ((step - (int64_t)table->origin) % (int64_t)table->frequency == 0) return 1;
  }
  return 0;
}

int note_step(int64_t step, double time) {
  int64_t gap = session.offered.count > 0 ? step - session.offered.step : 1;
  if (gap != 0 && (++session.offered.count <= 3 || gap > session.offered.stride)) session.offered.stride = gap;
  session.offered.step = step;
  if (isfinite(time)) session.offered.time = time;
  return gap < 0;
}

int catalyze_request(int64_t step, double time, int force, int *due) {
  if (!due) return fail(CATALYZE_BAD_CALL, "catalyze_request has no place for its answer.");
  *due = 0;
  CHECK(check_initialized());
  if (inputs.is_due) {
    abandon_step();
    session.at_work_since = 0;
  }
  if (!isfinite(time) || step > LAST_STEP || step < -LAST_STEP) {
    return fail(CATALYZE_BAD_CALL, "Step %" PRId64 " at time %g is not a step.\n  Give a step below 2^53 and a finite "
                                   "time.", step, time);
  }
  if (inputs.depth > 0) return fail(CATALYZE_BAD_CALL, "A block is still open.\n  Call catalyze_end_block first.");
  inputs.selected = 0;
  CHECK(check_runtime(CATALYZE_OK));
  int goes_back = note_step(step, time);
  if (!force && !goes_back && !may_be_due(step, time)) return CATALYZE_OK;

  session.step = step;
  command order = begin_command(REQUEST, step);
  json_print(&order.text, "\"step\":%" PRId64 ",\"force\":%s,", step, force ? "true" : "false");
  json_doubles(&order.text, "time", &time, 1);
  CHECK(run_in_session(order));
  *due = inputs.is_due;
  return CATALYZE_OK;
}

int catalyze_coprocess(void) {
  CHECK(check_initialized());
  if (!inputs.is_due) return check_runtime(CATALYZE_OK);
  command order = begin_command(COPROCESS, session.step);
  hand_over(&order.text);
  json_print(&order.text, "\"inBackground\":%s,", session.overlaps ? "true" : "false");
  if (!session.overlaps || loss_of_runtime()) return run_in_session(order);
  int earlier = take_failure();
  run_in_background(order);
  end_work();
  return earlier;
}

int catalyze_checkpoint(void) {
  CHECK(check_between_steps());
  if (session.offered.count == 0) {
    return fail(CATALYZE_BAD_CALL, "There has been no step yet.\n  Call catalyze_checkpoint after a step.");
  }
  command order = begin_command(CHECKPOINT, session.offered.step);
  json_print(&order.text, "\"step\":%" PRId64 ",\"stride\":%" PRId64 ",", session.offered.step, session.offered.stride);
  json_doubles(&order.text, "time", &session.offered.time, 1);
  return run_in_session(order);
}

int own_rank(void) { return session.ranks.rank; }

int catalyze_overlaps(void) { return session.overlaps; }

int catalyze_wait(void) {
  CHECK(check_initialized());
  begin_work();
  finish_background();
  int status = check_runtime(CATALYZE_STEP_FAILED);
  if (status == CATALYZE_OK && session.writes_in_background) {
    /* Unlike run_in_session, this leaves a step that is due as it is. */
    command order = begin_command(WAIT, 0);
    status = run_reviving(&order);
    clear_frames(&order.answers);
    json_free(&order.text);
  }
  end_work();
  if (loss_of_runtime()) return status;
  int earlier = take_failure();
  return earlier == CATALYZE_OK ? status : earlier;
}
