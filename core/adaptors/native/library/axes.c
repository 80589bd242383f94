#include "axes.h"

#include <string.h>

int64_t product(const int64_t *extents, int first, int end) {
  int64_t result = 1;
  for (int at = first; at < end; at++) result *= extents[at];
  return result;
}

void add_axis(axes *list, int64_t extent, int64_t stride) {
  if (extent == 1) return;
  list->extents[list->rank] = extent;
  list->strides[list->rank++] = stride;
}

/* Makes one of axes that continue one another in memory. */
static axes joined(axes list) {
  axes result = {0};
  for (int at = 0; at < list.rank; at++) {
    int last = result.rank - 1;
    if (last < 0 || list.strides[at] != result.extents[last] * result.strides[last]) {
      add_axis(&result, list.extents[at], list.strides[at]);
    } else {
      result.extents[last] *= list.extents[at];
    }
  }
  return result;
}

axes axes_of(const shaped_array *given, int first, int end) {
  axes list = {0};
  for (int at = first; at < end; at++) add_axis(&list, given->extents[at], given->strides[at]);
  return list;
}

/* The first axis of `list` must hold whole tuples. */
static axes split(axes list, int64_t components) {
  axes tuples = {0};
  for (int at = 0; at < list.rank; at++) {
    int64_t factor = at == 0 ? components : 1;
    add_axis(&tuples, list.extents[at] / factor, list.strides[at] * factor);
  }
  return tuples;
}

axes tuple_axes(const shaped_array *given, reading way) {
  if (way.first == way.end) return split(axes_of(given, 0, given->rank), way.components);
  axes list = axes_of(given, 0, way.first);
  for (int at = way.end; at < given->rank; at++) add_axis(&list, given->extents[at], given->strides[at]);
  return list;
}

axes reversed(axes list) {
  axes result = {0};
  for (int at = list.rank - 1; at >= 0; at--) add_axis(&result, list.extents[at], list.strides[at]);
  return result;
}

/* Whether each axis of `list` is the next one or several of the grid's. */
static int runs_along(axes list, axes grid) {
  int next = 0;
  for (int at = 0; at < list.rank; at++) {
    int64_t extent = 1;
    while (extent < list.extents[at] && next < grid.rank) extent *= grid.extents[next++];
    if (extent != list.extents[at]) return 0;
  }
  return next == grid.rank;
}

fit fit_of(const shaped_array *given, reading way, axes grid) {
  axes list = tuple_axes(given, way);
  if (runs_along(list, grid)) return list.rank == grid.rank ? SAME : JOINED;
  if (list.rank != grid.rank) return UNLIKE;
  if (runs_along(reversed(list), grid)) return REVERSED;
  for (int turn = 0; list.rank == 3 && turn < 6; turn++) {
    axes order = {0};
    for (int at = 0; at < 3; at++) add_axis(&order, list.extents[(turn + at * (turn < 3 ? 1 : 2)) % 3], 0);
    if (runs_along(order, grid)) return SHUFFLED;
  }
  return UNLIKE;
}

int describe_axes(const shaped_array *given, axes tuples, axes within, int64_t components, catalyze_array *array) {
  tuples = joined(tuples);
  within = joined(within);
  if (tuples.rank > 3 || within.rank > 1) return NEEDS_PACKING;
  *array = catalyze_vectors(given->type, given->values, 1, (int)components);
  if (within.rank == 1) array->component_stride = within.strides[0];
  memcpy(array->shape, tuples.extents, (size_t)tuples.rank * sizeof *array->shape);
  memcpy(array->strides, tuples.strides, (size_t)tuples.rank * sizeof *array->strides);
  return CATALYZE_OK;
}

int describe_flat(const shaped_array *given, int components, catalyze_array *array) {
  int64_t count = product(given->extents, 0, given->rank);
  if (count == 0 || components < 1 || count % components != 0) {
    *array = catalyze_vectors(given->type, given->values, count == 0 ? 0 : -1, components);
    return CATALYZE_OK;
  }
  axes all = joined(axes_of(given, 0, given->rank));
  if (all.rank > 0 && all.extents[0] % components != 0) return NEEDS_PACKING;
  axes within = {0};
  add_axis(&within, components, all.strides[0]);
  return describe_axes(given, split(all, components), within, components, array);
}

void catalyze_pack(shaped_array *given, char *room) {
  int64_t size = catalyze_scalars(given->type, NULL, 1).strides[0], count = product(given->extents, 0, given->rank);
  for (int64_t value = 0; value < count; value++) {
    const char *from = given->values;
    for (int64_t axis = 0, rest = value; axis < given->rank; rest /= given->extents[axis++]) {
      from += rest % given->extents[axis] * given->strides[axis];
    }
    memcpy(room + value * size, from, (size_t)size);
  }
  for (int axis = 0; axis < given->rank; axis++) given->strides[axis] = size * product(given->extents, 0, axis);
  given->values = room;
}
