#include "revival.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "inputs.h"
#include "status.h"

/* A command that set the run up, with the replies to its questions, since what they asked about is gone later. */
typedef struct entry {
  command_kind kind;
  int64_t step;
  json text;
  frame_list replies;
  struct entry *next;
} entry;

static struct journal {
  entry *first;
  char *runtime;
  char *memo;
  int most_restarts, restarts;
  int rank;
  int has_told_loss;
  /* The entry whose replies are being noted or given again, and how that goes. */
  entry *current;
  int (*reply)(const frame *question, json *text);
  int replies_given;
} journal;

static void free_entry(entry *item) {
  json_free(&item->text);
  clear_frames(&item->replies);
  free(item);
}

void forget_runtime(void) {
  for (entry *next; journal.first; journal.first = next) {
    next = journal.first->next;
    free_entry(journal.first);
  }
  free(journal.runtime);
  free(journal.memo);
  journal = (struct journal){0};
}

static int may_revive(void) { return loss_of_runtime() != LOST_FOR_GOOD && journal.restarts < journal.most_restarts; }

/* A simulation that ignores statuses must not lose a week of output in silence. */
int check_runtime(int meanwhile) {
  if (!loss_of_runtime()) return CATALYZE_OK;
  int status = fail_as_lost(may_revive() ? meanwhile : CATALYZE_NO_RUNTIME);
  if (journal.has_told_loss) return status;
  journal.has_told_loss = 1;
  if (journal.rank > 0) return status;
  if (!may_revive()) fprintf(stderr, "catalyze: %s\n  Nothing more is co-processed.\n", catalyze_error_message());
  else fprintf(stderr, "catalyze: %s\n  It is started again for the steps to come, as restart %d of at most %d.\n",
               catalyze_error_message(), journal.restarts + 1, journal.most_restarts);
  return status;
}

static int note_reply(const frame *question, json *text) {
  size_t before = text->size;
  int status = journal.reply(question, text);
  if (status != CATALYZE_OK || text->broken) before = text->size;
  frame copy = {PART, status, text->size - before, strndup(text->bytes + before, text->size - before)};
  if (!copy.bytes || add_frame(&journal.current->replies, copy) != CATALYZE_OK) return out_of_memory();
  return status;
}

static int repeat_reply(const frame *question, json *text) {
  (void)question;
  const frame_list *replies = &journal.current->replies;
  const frame *reply = journal.replies_given < replies->count ? &replies->items[journal.replies_given++] : NULL;
  if (!reply || reply->number != CATALYZE_OK) return fail(CATALYZE_BAD_CALL, "could not be read at the start.");
  json_append(text, reply->bytes, reply->size);
  return CATALYZE_OK;
}

static void take_memo(frame_list *answers) {
  for (frame *answer = answers->items; answer < answers->items + answers->count; answer++) {
    if (answer->kind != MEMO) continue;
    free(journal.memo);
    journal.memo = answer->bytes;
    answer->bytes = NULL;
  }
}

/* Catalyst's initialize goes on past a script that is refused, so it has an effect whatever its status. */
static int run_and_note(command *order, int status) {
  entry *noted = order->sets_up ? calloc(1, sizeof *noted) : NULL;
  if (noted) {
    *noted = (entry){.kind = order->kind, .step = order->step};
    json_append(&noted->text, order->text.bytes, order->text.size);
  }
  if (order->sets_up && (!noted || noted->text.broken)) status = out_of_memory();
  journal.current = noted;
  journal.reply = order->reply;
  if (noted && order->reply) order->reply = note_reply;
  status = run_command(order, status);
  order->reply = journal.reply;
  /* Each rank may have got another part of the answers. */
  if (status == CATALYZE_NO_RUNTIME) clear_frames(&order->answers);
  take_memo(&order->answers);
  entry **last = &journal.first;
  while (noted && *last) last = &(*last)->next;
  if (noted && (status == CATALYZE_OK || (order->kind == CATALYST && status != CATALYZE_NO_RUNTIME))) *last = noted;
  else if (noted) free_entry(noted);
  return status;
}

/* What fails in the new runtime, such as a pipeline whose file is gone, does not stop the rest. */
static void replay(entry *item) {
  command order = {.kind = item->kind, .step = item->step, .sets_up = 1, .reply = repeat_reply};
  json_append(&order.text, item->text.bytes, item->text.size);
  if (item->kind == START) json_string(&order.text, "memo", journal.memo ? journal.memo : "{}");
  journal.current = item;
  journal.replies_given = 0;
  int status = run_command(&order, item->kind == START ? start_child(journal.runtime) : CATALYZE_OK);
  if (status != CATALYZE_OK && status != CATALYZE_NO_RUNTIME && item->kind != CATALYST && journal.rank == 0) {
    fprintf(stderr, "catalyze: The new runtime goes on without this: %s\n", catalyze_error_message());
  }
  json_free(&order.text);
  clear_frames(&order.answers);
}

static int revive(void) {
  while (loss_of_runtime()) {
    CHECK(check_runtime(CATALYZE_OK));
    journal.restarts++;
    journal.has_told_loss = 0;
    replay(journal.first);
    for (entry *item = journal.first->next; item && !loss_of_runtime(); item = item->next) replay(item);
    owe_grids();
  }
  return CATALYZE_OK;
}

int start_runtime(command *order, int status, const char *runtime, int restarts, int rank) {
  /* A later start must find it, though the simulation may have changed its folder. */
  if (!runtime && getenv("CATALYZE_RUNTIME") && *getenv("CATALYZE_RUNTIME")) runtime = getenv("CATALYZE_RUNTIME");
  journal.runtime = runtime ? realpath(runtime, NULL) : NULL;
  journal.rank = rank;
  status = run_and_note(order, status == CATALYZE_OK ? start_child(runtime) : status);
  if (status == CATALYZE_OK) journal.most_restarts = restarts;
  return status == CATALYZE_NO_RUNTIME ? check_runtime(status) : status;
}

int run_reviving(command *order) {
  /* The others need what only the lost runtime had. */
  int may_be_first = order->sets_up || order->kind == REQUEST || order->kind == CATALYST;
  finish_background();
  if (order->kind == FINALIZE && journal.has_told_loss) return check_runtime(CATALYZE_OK);
  for (;;) {
    CHECK(may_be_first ? revive() : check_runtime(CATALYZE_STEP_FAILED));
    int status = run_and_note(order, CATALYZE_OK);
    if (status != CATALYZE_NO_RUNTIME) return status;
    if (loss_of_runtime() != LOST_WHILE_IDLE) return check_runtime(CATALYZE_STEP_FAILED);
  }
}
