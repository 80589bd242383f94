/* The library's copy of what flows back to the simulation, so that reading it takes no message. */
#ifndef CATALYZE_STEERING_H
#define CATALYZE_STEERING_H

#include "child.h"

/* What a reading is. The last three are nodes that catalyst_results sets, and their name is a path. */
enum { STEERED_VALUE, RESULT_ARRAY, FLOAT_NODE, INTEGER_NODE, TEXT_NODE };

/* The bytes of a READING frame, whose number says what it is. core/steering/flat.ts writes them. */
typedef struct {
  double count, components, step, time;
  double values[]; /* After them come a name and a label, each with a zero at its end. */
} reading;

extern frame_list readings;

const char *name_of(const reading *item);
/* A result's array, or a node's text. */
const char *label_of(const reading *item);
/* Takes over a command's answers if there are readings among them. Call it after all else that reads them. */
void take_readings(frame_list *answers);

#endif
