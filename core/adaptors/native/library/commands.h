/* Has the runtime carry out one command at a time, and serves its collectives meanwhile. */
#ifndef CATALYZE_COMMANDS_H
#define CATALYZE_COMMANDS_H

#include "child.h"
#include "json.h"

typedef enum {
  START, ENABLE_LIVE, ADD_INPUT, ADD_PIPELINE, DECLARE, REQUEST, COPROCESS, CATALYST, WAIT, CHECKPOINT, FINALIZE
} command_kind;

typedef struct {
  command_kind kind;
  int64_t step;
  int sets_up; /* It prepares the run, so a runtime that takes this one's place needs it too. */
  json text;
  frame_list answers; /* The frames that came back with its status. The caller clears them. */
  /* Writes the members of the reply to a QUESTION, for a command that may get any. */
  int (*reply)(const frame *question, json *text);
} command;

/* Opens the command's object, to which the caller adds members. */
command begin_command(command_kind kind, int64_t step);
/* Collective. `status` is what this rank has met so far: anything but CATALYZE_OK ends the runtime on all ranks.
 * The caller frees the text. */
int run_command(command *order, int status);

/* The same in a thread, for a command with no answers. Nothing else may run before finish_background. */
void run_in_background(command order);
/* Waits for that thread, if there is one. A failed step is kept for take_failure. */
void finish_background(void);
int take_failure(void);

typedef enum {
  NO_LOSS,
  LOST_WHILE_IDLE, /* Some runtime had ended before it got its command, and no other has failed. */
  LOST_AT_WORK,
  LOST_FOR_GOOD /* The ranks cannot work together any more. */
} loss_kind;

/* How the runtimes were lost, once a command has ended with CATALYZE_NO_RUNTIME, and until the next START. */
loss_kind loss_of_runtime(void);
/* Fails with this status, and the message of that loss. */
int fail_as_lost(int status);

#endif
