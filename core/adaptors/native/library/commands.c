#include "commands.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "ranks.h"
#include "status.h"

typedef struct {
  int status;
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
  command order = {.kind = kind, .step = step};
  json_print(&order.text, "{\"command\":\"%s\",", NAMES[kind]);
  return order;
}

static int send_object(frame_kind kind, json *text) {
  json_close(text, '}');
  return text->broken ? out_of_memory() : send_frame(kind, 0, text->bytes, text->size - 1);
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
    if (last->kind == QUESTION) {
      CHECK(send_reply(order, last));
      free(last->bytes);
      continue;
    }
    int is_answer = last->kind == TIMETABLES || last->kind == NEEDS || last->kind == READING;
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

static int converse(command *order, int status) {
  if (status == CATALYZE_OK) status = send_object(COMMAND, &order->text);
  json_free(&order->text);
  for (int ended = 0; !ended;) {
    frame turn = {0};
    frame_list parts = {0};
    if (status == CATALYZE_OK) status = receive_turn(&turn, &parts, order);
    if (status == CATALYZE_OK && turn.kind == DONE && turn.number == CATALYZE_NO_RUNTIME) {
      status = fail(CATALYZE_NO_RUNTIME, "%s", turn.bytes);
    }
    status = roll_call(status, (double[]){order->kind, (double)order->step, turn.kind, detail_of(order, &turn)});
    ended = status != CATALYZE_OK || turn.kind == DONE;
    if (!ended) status = relay(&turn, &parts);
    else if (status == CATALYZE_OK && turn.number != CATALYZE_OK) status = fail(turn.number, "%s", turn.bytes);
    clear_frames(&parts);
    free(turn.bytes);
  }
  if (status == CATALYZE_NO_RUNTIME || order->kind == FINALIZE) end_child(status != CATALYZE_NO_RUNTIME);
  return status;
}

int run_command(command *order, int status) {
  if (order->kind == START) loss.status = failure.status = CATALYZE_OK;
  finish_background();
  if (loss.status != CATALYZE_OK) {
    json_free(&order->text);
    return check_runtime();
  }
  status = converse(order, status);
  if (status == CATALYZE_NO_RUNTIME) note(&loss, status);
  return status;
}

static void *work(void *unused) {
  note(&background.result, converse(&background.order, CATALYZE_OK));
  return unused;
}

static void keep_result(void) {
  if (background.result.status == CATALYZE_NO_RUNTIME) loss = background.result;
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

int check_runtime(void) { return recall(&loss); }
