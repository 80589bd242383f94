/* The runtime's process, and the frames that cross the socket to it. runtime/channel.ts is the other end. */
#ifndef CATALYZE_CHILD_H
#define CATALYZE_CHILD_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
  COMMAND,    /* To the runtime: JSON. */
  PART,       /* Either way: the bytes for a rank, or from one. */
  DONE,       /* Ends a command, with its status and message. To the runtime, it ends the parts of a collective. */
  TIMETABLES, /* When outputs may be due: six doubles each. */
  NEEDS,      /* What the step needs of an input: a byte of flags, then names that each end with a zero. */
  ALL_REDUCE,
  BROADCAST,
  ALL_GATHER,
  EXCHANGE, /* Follows its parts. */
  QUESTION, /* For this rank's library alone, which replies with a PART of JSON. */
  READING,  /* A steered value or a result, as steering.h lays it out. All are sent when any has changed. */
  NOTE,     /* What the runtime is doing, as watch.h numbers it. */
  MEMO      /* What a runtime that takes this one's place must be told. The library does not read it. */
} frame_kind;

typedef struct {
  int32_t kind;
  int32_t number; /* A rank, an input, a status or a reduction. */
  uint64_t size;
  char *bytes; /* From malloc, with a zero after them. */
} frame;

typedef struct {
  frame *items;
  int count;
} frame_list;

/* Takes over the frame's bytes, also when it fails. */
int add_frame(frame_list *list, frame item);
void clear_frames(frame_list *list);

/* Each fails with CATALYZE_NO_RUNTIME. */
int start_child(const char *runtime);
int send_frame(frame_kind kind, int number, const void *bytes, size_t size);
int receive_frame(frame *received);

/* Leaves no process behind. A runtime that was told to finalize is given the time to end by itself. */
void end_child(int finalized);

#endif
