#include "shapes.h"

#include <stdlib.h>

#include "status.h"

/* Multiplying by an odd number and folding the high half down both lose nothing, so siblings never share a key. */
uint64_t block_key(uint64_t parent, int level, int number) {
  const uint64_t odd = 0x9e3779b97f4a7c15u;
  uint64_t key = (parent * odd + ((uint64_t)level << 32 | (uint64_t)number) + 1) * odd;
  key ^= key >> 32;
  return key ? key : odd;
}

static grid_shape *slot_of(const shape_table *table, uint64_t block) {
  size_t at = (size_t)block % table->size;
  while (table->slots[at].block && table->slots[at].block != block) at = (at + 1) % table->size;
  return &table->slots[at];
}

static int grow(shape_table *table) {
  shape_table larger = {.size = 2 * table->size + 7, .count = table->count};
  larger.slots = calloc(larger.size, sizeof *larger.slots);
  if (!larger.slots) return out_of_memory();
  for (size_t at = 0; at < table->size; at++) {
    if (table->slots[at].block) *slot_of(&larger, table->slots[at].block) = table->slots[at];
  }
  free(table->slots);
  *table = larger;
  return CATALYZE_OK;
}

int note_shape(shape_table *table, grid_shape shape) {
  if (2 * table->count >= table->size) CHECK(grow(table));
  grid_shape *slot = slot_of(table, shape.block);
  table->count += !slot->block;
  *slot = shape;
  return CATALYZE_OK;
}

grid_shape shape_of(const shape_table *table, uint64_t block) {
  return table->size > 0 ? *slot_of(table, block) : (grid_shape){0};
}

void forget_shapes(shape_table *table) {
  free(table->slots);
  *table = (shape_table){0};
}
