/* The simulation's inputs. The calls that describe them are noted as JSON, which runtime/shared-input.ts replays. */
#ifndef CATALYZE_INPUTS_H
#define CATALYZE_INPUTS_H

#include "child.h"
#include "json.h"
#include "regions.h"
#include "shapes.h"

/* The flags of a NEEDS frame. */
enum { IS_NEEDED = 1, NEEDS_ALL_FIELDS = 2, HOLDS_GRID = 4 };

typedef struct {
  char *name;
  json calls;      /* Since the last step that was run. */
  int has_grid;    /* The runtime holds one, or will get one. */
  int is_new_grid; /* The runtime has not yet seen it. */
  json grid_calls; /* Those of the step that gave it. */
  int owes_grid;   /* The runtime that had it was lost. */
  store grid;
  store fields;
  shape_table shapes;
  frame needs; /* Has bytes only while a step is due. */
} input;

typedef struct {
  input *items; /* NULL unless the library is initialized. */
  int count;
  int selected;
  int depth; /* How many blocks are open. */
  int is_due;
  int may_borrow;
} input_list;

extern input_list inputs;

int check_initialized(void);
int add_input(const char *name);
void free_inputs(void);
/* Takes the NEEDS frames of a request, which has one for each input if the step is due. */
void begin_step(frame_list *answers);
/* Writes the member "inputs", and ends the step. */
void hand_over(json *text);
/* Has each grid handed over once more, with no call of the simulation's, to a runtime that has none. */
void owe_grids(void);
/* Ends a step that is due but will not be run. */
void abandon_step(void);

#endif
