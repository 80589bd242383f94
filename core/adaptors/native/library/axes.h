/* The arithmetic of arrays that have a shape, as Fortran's and NumPy's do. */
#ifndef CATALYZE_AXES_H
#define CATALYZE_AXES_H

#include "catalyze.h"

#define EXPORTED __attribute__((visibility("default")))

enum { MAX_RANK = 15 };
/* A status: no catalyze_array has these strides, so ask again with a contiguous copy. */
enum { NEEDS_PACKING = -1 };

/* Axes come in Fortran's order, which is the reverse of NumPy's. */
typedef struct {
  int type;
  int components, has_components;
  int axis, has_axis; /* That of the components as the caller counts: from 1 in Fortran, and as NumPy does in Python. */
  int is_numpy;
  int rank;
  int64_t extents[MAX_RANK], strides[MAX_RANK];
  const void *values;
} shaped_array;

/* How the axes that are left for the tuples compare with the grid's, from worst to best. */
typedef enum { UNLIKE, SHUFFLED, REVERSED, JOINED, SAME } fit;

typedef struct {
  int rank;
  int64_t extents[MAX_RANK], strides[MAX_RANK];
} axes;

/* The axes from `first` to before `end` run through the components. With none, they lie side by side within axis 0. */
typedef struct {
  int first, end;
  int64_t components;
} reading;

int64_t product(const int64_t *extents, int first, int end);
/* Passes over an axis of length 1, which says nothing. */
void add_axis(axes *list, int64_t extent, int64_t stride);
axes axes_of(const shaped_array *given, int first, int end);
axes tuple_axes(const shaped_array *given, reading way);
axes reversed(axes list);
fit fit_of(const shaped_array *given, reading way, axes grid);

/* `within` runs through the components of one tuple. */
int describe_axes(const shaped_array *given, axes tuples, axes within, int64_t components, catalyze_array *array);
/* Tuple after tuple, whatever the shape. Values that make no whole tuples get a shape that check_array refuses. */
int describe_flat(const shaped_array *given, int components, catalyze_array *array);
/* For the Fortran module. Copies the values to `room`, where they are contiguous, and makes `given` describe that. */
EXPORTED void catalyze_pack(shaped_array *given, char *room);

#endif
