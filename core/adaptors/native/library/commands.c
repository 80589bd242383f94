#include "commands.h"

#include <inttypes.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ranks.h"
#include "status.h"
#include "watch.h"

typedef struct {
  int status;
  loss_kind loss;
  char message[MESSAGE_SIZE];
} outcome;

static const char *const NAMES[] = {"start",     "enableLive", "addInput", "addPipeline", "declare", "request",
                                    "coprocess", "catalyst",   "wait",     "checkpoint",  "finalize"};

static outcome loss;
static outcome failure;

static struct {
  int is_running;
  pthread_t thread;
  command order;
  outcome result;
} background;

static void note(outcome *kept, int status) {
  kept->status = status;
  if (status != CATALYZE_OK) strcpy(kept->message, catalyze_error_message());
}

static int recall(const outcome *kept) {
  return kept->status == CATALYZE_OK ? CATALYZE_OK : fail(kept->status, "%s", kept->message);
}

command begin_command(command_kind kind, int64_t step) {
  command order = {.kind = kind, .step = step, .sets_up = kind < REQUEST};
  json_print(&order.text, "{\"command\":\"%s\",", NAMES[kind]);
  return order;
}

/* The object stays open, so that it can be sent again. */
static int send_object(frame_kind kind, const json *text) {
  if (text->broken) return out_of_memory();
  int ends_member = text->bytes[text->size - 1] == ',';
  json closed = {0};
  json_append(&closed, text->bytes, text->size - (size_t)ends_member);
  json_print(&closed, "}");
  int status = closed.broken ? out_of_memory() : send_frame(kind, 0, closed.bytes, closed.size);
  json_free(&closed);
  return status;
}

/* What cannot be answered is the runtime's to report, so that all ranks hear of it and the next step can work. */
static int send_reply(const command *order, const frame *question) {
  json text = {0};
  json_print(&text, "{");
  if (order->reply(question, &text) != CATALYZE_OK) json_string(&text, "fault", catalyze_error_message());
  int status = send_object(PART, &text);
  json_free(&text);
  return status;
}

/* Reads up to the frame that asks for a collective, or ends the command. */
static int receive_turn(frame *last, frame_list *parts, command *order) {
  for (;;) {
    CHECK(receive_frame(last));
    if (last->kind == QUESTION || last->kind == NOTE) {
      if (last->kind == NOTE) take_note(last->number, last->bytes);
      else CHECK(send_reply(order, last));
      free(last->bytes);
      continue;
    }
    int is_answer = last->kind == TIMETABLES || last->kind == NEEDS || last->kind == READING || last->kind == MEMO;
    if (last->kind != PART && !is_answer) return CATALYZE_OK;
    frame item = *last;
    last->bytes = NULL;
    CHECK(add_frame(item.kind == PART ? parts : &order->answers, item));
  }
}

static int relay(const frame *request, frame_list *parts) {
  frame_list received = {0};
  int status = communicate(request, parts, &received);
  /* After a failure, MPI may still read and write what it was given, so none of that is freed. */
  if (status != CATALYZE_OK) {
    *parts = (frame_list){0};
    return status;
  }
  for (int at = 0; status == CATALYZE_OK && at < received.count; at++) {
    status = send_frame(PART, received.items[at].number, received.items[at].bytes, received.items[at].size);
  }
  clear_frames(&received);
  return status == CATALYZE_OK ? send_frame(DONE, 0, NULL, 0) : status;
}

/* What must be alike on all ranks beside the kind of a turn: a reduction, a root, or whether a step is due. */
static double detail_of(const command *order, const frame *turn) {
  if (turn->kind == DONE) return order->answers.count;
  return turn->number + (turn->kind == ALL_REDUCE ? (double)turn->size : 0);
}

static void watch_command(const command *order) {
  char step[32];
  snprintf(step, sizeof step, "step %" PRId64, order->step);
  const char *task = order->kind == CHECKPOINT ? "a checkpoint" : order->kind == FINALIZE ? "finalize" : step;
  begin_watch(order->sets_up ? "its set-up" : order->kind == WAIT ? "a wait for its files" : task, order->sets_up);
}

static void converse(command *order, int status, outcome *result) {
  tidings news = {0};
  watch_command(order);
  int is_sent = status != CATALYZE_OK || (status = send_object(COMMAND, &order->text)) == CATALYZE_OK;
  for (int ended = 0; !ended;) {
    frame turn = {0};
    frame_list parts = {0};
    if (status == CATALYZE_OK) status = receive_turn(&turn, &parts, order);
    if (status == CATALYZE_OK && turn.kind == DONE && turn.number == CATALYZE_NO_RUNTIME) {
      status = fail(CATALYZE_NO_RUNTIME, "%s", turn.bytes);
    }
    news = (tidings){.seconds = seconds_used(), .had_work = status != CATALYZE_OK && is_sent};
    status = roll_call(status, (double[]){order->kind, (double)order->step, turn.kind, detail_of(order, &turn)}, &news);
    raise_seconds_used(news.seconds);
    ended = status != CATALYZE_OK || turn.kind == DONE;
    if (!ended) status = relay(&turn, &parts);
    else if (status == CATALYZE_OK && turn.number != CATALYZE_OK) status = fail(turn.number, "%s", turn.bytes);
    clear_frames(&parts);
    free(turn.bytes);
  }
  note(result, status);
  result->loss = status != CATALYZE_NO_RUNTIME ? NO_LOSS : news.is_broken ? LOST_FOR_GOOD : news.had_work ? LOST_AT_WORK : LOST_WHILE_IDLE;
  if (result->loss || order->kind == FINALIZE) end_child(!result->loss);
}

int run_command(command *order, int status) {
  outcome result;
  finish_background();
  if (order->kind == START) loss.loss = NO_LOSS;
  if (loss.loss) return fail_as_lost(CATALYZE_NO_RUNTIME);
  converse(order, status, &result);
  if (result.loss) loss = result;
  return recall(&result);
}

static void *work(void *unused) {
  converse(&background.order, CATALYZE_OK, &background.result);
  json_free(&background.order.text);
  return unused;
}

static void keep_result(void) {
  if (background.result.loss) loss = background.result;
  else if (failure.status == CATALYZE_OK) failure = background.result;
}

void run_in_background(command order) {
  /* The simulation's signals are for its own threads. */
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  background.order = order;
  background.is_running = pthread_create(&background.thread, NULL, work, NULL) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  if (background.is_running) return;
  work(NULL);
  keep_result();
}

void finish_background(void) {
  if (!background.is_running) return;
  pthread_join(background.thread, NULL);
  background.is_running = 0;
  keep_result();
}

int take_failure(void) {
  int status = recall(&failure);
  failure.status = CATALYZE_OK;
  return status;
}

loss_kind loss_of_runtime(void) { return loss.loss; }

int fail_as_lost(int status) { return fail(status, "%s", loss.message); }
