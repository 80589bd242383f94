/* What the library remembers of each block's grid, so that it can tell what the axes of an array mean. */
#ifndef CATALYZE_SHAPES_H
#define CATALYZE_SHAPES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t block;    /* The key of its block, which is never 0. */
  int64_t points[3]; /* Along x, y and z. They are 0 unless the grid is structured. */
  int cell_type;
} grid_shape;

/* A hash table, since a rank may hold very many blocks. */
typedef struct {
  grid_shape *slots;
  size_t size, count;
} shape_table;

enum { ROOT_BLOCK = 1 };

uint64_t block_key(uint64_t parent, int level, int number);
int note_shape(shape_table *table, grid_shape shape);
/* All zeros for a block that has no grid. */
grid_shape shape_of(const shape_table *table, uint64_t block);
void forget_shapes(shape_table *table);

#endif
