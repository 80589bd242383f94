#include "inputs.h"

#include <stdlib.h>
#include <string.h>

#include "habits.h"
#include "status.h"

#define FORGET_FIELDS "{\"call\":\"forgetFields\"},"

input_list inputs;

int check_initialized(void) {
  if (inputs.items) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "catalyze is not initialized.\n  Call catalyze_initialize first.");
}

int add_input(const char *name) {
  char *copy = strdup(name);
  input *longer = copy ? realloc(inputs.items, ((size_t)inputs.count + 1) * sizeof *longer) : NULL;
  if (!longer) {
    free(copy);
    return out_of_memory();
  }
  longer[inputs.count++] = (input){.name = copy};
  inputs.items = longer;
  return CATALYZE_OK;
}

static void end_step(void) {
  for (input *each = inputs.items; each < inputs.items + inputs.count; each++) {
    free(each->needs.bytes);
    each->needs = (frame){0};
  }
  inputs.is_due = 0;
}

void free_inputs(void) {
  end_step();
  for (input *each = inputs.items; each < inputs.items + inputs.count; each++) {
    free(each->name);
    json_free(&each->calls);
    json_free(&each->grid_calls);
    store_free(&each->grid);
    store_free(&each->fields);
    forget_shapes(&each->shapes);
  }
  forget_habits();
  free(inputs.items);
  inputs = (input_list){.may_borrow = inputs.may_borrow};
}

void begin_step(frame_list *answers) {
  for (frame *answer = answers->items; answer < answers->items + answers->count; answer++) {
    if (answer->kind != NEEDS) continue;
    input *each = &inputs.items[answer->number];
    each->needs = *answer;
    each->has_grid = each->is_new_grid || each->owes_grid || (answer->bytes[0] & HOLDS_GRID);
    store_clear(&each->fields);
    answer->bytes = NULL;
    inputs.is_due = 1;
  }
}

void hand_over(json *text) {
  json_print(text, "\"inputs\":[");
  for (input *each = inputs.items; each < inputs.items + inputs.count; each++) {
    json_print(text, "[");
    if (each->is_new_grid) {
      each->grid_calls.size = 0;
      json_append(&each->grid_calls, each->calls.bytes, each->calls.size);
    } else if (each->owes_grid) {
      json_append(text, each->grid_calls.bytes, each->grid_calls.size);
      json_print(text, FORGET_FIELDS);
    }
    json_append(text, each->calls.bytes, each->calls.size);
    json_close(text, ']');
    text->broken |= each->calls.broken | each->grid_calls.broken;
    each->calls.size = 0;
    each->is_new_grid = each->owes_grid = 0;
  }
  json_close(text, ']');
  inputs.depth = 0;
  end_step();
}

void owe_grids(void) {
  for (input *each = inputs.items; each < inputs.items + inputs.count; each++) each->owes_grid = each->grid_calls.size > 0;
}

void abandon_step(void) {
  for (input *each = inputs.items; each < inputs.items + inputs.count; each++) {
    if (each->is_new_grid) json_print(&each->calls, FORGET_FIELDS);
    else each->calls.size = 0;
  }
  inputs.depth = 0;
  end_step();
}

int catalyze_select_input(const char *name) {
  CHECK(check_initialized());
  if (inputs.depth > 0) return fail(CATALYZE_BAD_CALL, "A block is still open.\n  Call catalyze_end_block first.");
  for (int at = 0; name && at < inputs.count; at++) {
    if (strcmp(inputs.items[at].name, name) != 0) continue;
    inputs.selected = at;
    return CATALYZE_OK;
  }
  fail(CATALYZE_BAD_CALL, "There is no input \"%s\".\n  The inputs are", name ? name : "");
  for (int at = 0; at < inputs.count; at++) {
    char mark = at + 1 < inputs.count ? ',' : '.';
    fail(CATALYZE_BAD_CALL, "%s \"%s\"%c", catalyze_error_message(), inputs.items[at].name, mark);
  }
  return CATALYZE_BAD_CALL;
}

int catalyze_needs_input(void) { return inputs.is_due && (inputs.items[inputs.selected].needs.bytes[0] & IS_NEEDED); }

int catalyze_needs_field(const char *name) {
  if (!name || !catalyze_needs_input()) return 0;
  const frame *needs = &inputs.items[inputs.selected].needs;
  if (needs->bytes[0] & NEEDS_ALL_FIELDS) return 1;
  if (strcmp(name, "HigherOrderDegrees") == 0 || strcmp(name, "RationalWeights") == 0) return 1;
  for (size_t at = 1; at < needs->size; at += strlen(needs->bytes + at) + 1) {
    if (strcmp(needs->bytes + at, name) == 0) return 1;
  }
  return 0;
}

int catalyze_needs_grid(void) { return inputs.items && !inputs.items[inputs.selected].has_grid; }
