#include "arrays.h"

#include <inttypes.h>
#include <string.h>

#include "status.h"

static const struct {
  const char *name;
  int64_t size;
} TYPES[] = {{NULL, 0},     {"Int8", 1},  {"UInt8", 1},  {"Int16", 2},   {"UInt16", 2}, {"Int32", 4},
             {"UInt32", 4}, {"Int64", 8}, {"UInt64", 8}, {"Float32", 4}, {"Float64", 8}};
static const char *const ROLES[] = {NULL,      "scalars",   "vectors",     "normals",            "tcoords",
                                    "tensors", "globalIds", "pedigreeIds", "higherOrderDegrees", "rationalWeights"};
static const double MOST_BYTES = 4294967296.0;

static int64_t size_of(int type) { return type >= CATALYZE_INT8 && type <= CATALYZE_FLOAT64 ? TYPES[type].size : 0; }

static int64_t tuples_of(const catalyze_array *array) { return array->shape[0] * array->shape[1] * array->shape[2]; }

catalyze_array catalyze_vectors(int type, const void *values, int64_t tuples, int components) {
  return (catalyze_array){.type = type, .components = components, .buffers = 1, .shape = {tuples, 1, 1},
                          .strides = {size_of(type) * components}, .component_stride = size_of(type),
                          .values = {values}};
}

catalyze_array catalyze_scalars(int type, const void *values, int64_t count) {
  return catalyze_vectors(type, values, count, 1);
}

catalyze_array catalyze_separate(int type, const void *const *buffers, int64_t tuples, int components) {
  catalyze_array array = catalyze_scalars(type, NULL, tuples);
  array.components = array.buffers = components;
  for (int at = 0; buffers && at < components && at < CATALYZE_MAX_BUFFERS; at++) array.values[at] = buffers[at];
  return array;
}

catalyze_array catalyze_strided(catalyze_array array, int64_t bytes) {
  array.strides[0] = bytes;
  return array;
}

/* A box that the list does not hold gets a negative shape, which check_array refuses. */
catalyze_array catalyze_interior(catalyze_array array, const int dimensions[3], const int halo[3]) {
  int fits = dimensions && halo && (double)dimensions[0] * dimensions[1] * dimensions[2] == (double)array.shape[0];
  int64_t stride = array.strides[0], skipped = 0;
  for (int axis = 0; fits && axis < 3; axis++) {
    fits = halo[axis] >= 0;
    array.shape[axis] = dimensions[axis] - 2 * (int64_t)halo[axis];
    array.strides[axis] = stride;
    skipped += halo[axis] * stride;
    stride *= dimensions[axis];
  }
  if (!fits) array.shape[0] = -1;
  for (int at = 0; fits && at < CATALYZE_MAX_BUFFERS && array.values[at]; at++) {
    array.values[at] = (const char *)array.values[at] + skipped;
  }
  return array;
}

static const char *fault_of(const catalyze_array *array) {
  if (size_of(array->type) == 0) return "has no known type.\n  Give one from CATALYZE_INT8 to CATALYZE_FLOAT64";
  if (array->components < 1) return "has no components.\n  Give 1 or more";
  if (array->role < 0 || array->role > CATALYZE_ACTIVE_RATIONAL_WEIGHTS) {
    return "has no known role.\n  Give 0 or a CATALYZE_ACTIVE_ constant";
  }
  if (array->buffers != 1 && (array->buffers != array->components || array->buffers > CATALYZE_MAX_BUFFERS)) {
    return "has the wrong number of buffers.\n  Give one, or one for each of up to 9 components";
  }
  double bytes = (double)size_of(array->type) * array->components;
  for (int axis = 0; axis < 3; axis++) {
    if (array->shape[axis] < 0) return "has an impossible shape.\n  Check its length, its dimensions and its halo";
    bytes *= (double)array->shape[axis];
  }
  if (bytes > MOST_BYTES) return "is larger than 4 GiB.\n  Check its length, or split the grid into blocks";
  for (int at = 0; bytes > 0 && at < array->buffers; at++) {
    if (!array->values[at]) return "is NULL, but not empty.\n  Give the address of its values";
  }
  return NULL;
}

int check_array(const char *name, const catalyze_array *array) {
  const char *fault = fault_of(array);
  return fault ? fail(CATALYZE_BAD_CALL, "Array \"%s\" %s.", name, fault) : CATALYZE_OK;
}

/* Joins the axes that continue one another, so that rows are as long as they can be. */
static catalyze_array flattened(catalyze_array array) {
  for (int axis = 1; axis < 3; axis++) {
    if (array.shape[0] == 1) array.strides[0] = array.strides[axis];
    else if (array.shape[axis] > 1 && array.strides[axis] != array.shape[0] * array.strides[0]) break;
    array.shape[0] *= array.shape[axis];
    array.shape[axis] = 1;
  }
  if (array.shape[0] == 1) array.strides[0] = size_of(array.type) * array.components;
  return array;
}

static int is_interleaved(const catalyze_array *array) {
  return array->components == 1 || (array->buffers == 1 && array->component_stride == size_of(array->type));
}

static const char *start_of(const catalyze_array *array, int component) {
  if (array->buffers > 1) return array->values[component];
  return (const char *)array->values[0] + component * array->component_stride;
}

static int find_in_place(const catalyze_array *array, borrowing allowed, placement *placed) {
  int64_t size = size_of(array->type), stride = array->strides[0];
  int buffers = is_interleaved(array) ? 1 : array->components;
  int64_t width = size * array->components / buffers;
  if (allowed == BORROW_NONE || (allowed == BORROW_CONTIGUOUS && (buffers > 1 || stride != width))) return 0;
  if (array->shape[0] != tuples_of(array)) return 0;
  if (stride < width || stride % size != 0) return 0;
  *placed = (placement){.buffers = buffers, .stride = stride / size};
  for (int at = 0; at < buffers; at++) {
    const char *start = start_of(array, at);
    if (!allocated_region(start, (size_t)((array->shape[0] - 1) * stride + width))) return 0;
    if ((uintptr_t)start % (uintptr_t)size != 0) return 0;
  }
  return 1;
}

static inline void copy_each(char *to, int64_t to_step, const char *from, int64_t step, int64_t count, size_t size) {
  for (int64_t at = 0; at < count; at++) memcpy(to + at * to_step, from + at * step, size);
}

/* A constant size turns memcpy into one move. */
static void copy_values(char *to, int64_t to_step, const char *from, int64_t step, int64_t count, int64_t size) {
  if (step == size && to_step == size) memcpy(to, from, (size_t)(count * size));
  else if (size == 8) copy_each(to, to_step, from, step, count, 8);
  else if (size == 4) copy_each(to, to_step, from, step, count, 4);
  else copy_each(to, to_step, from, step, count, (size_t)size);
}

/* Components that lie apart are interleaved a short run at a time, which stays in the cache. */
static void copy_row(const catalyze_array *array, int64_t row_start, char *to) {
  enum { RUN = 512 };
  int64_t size = size_of(array->type), width = size * array->components;
  int64_t count = array->shape[0], step = array->strides[0];
  if (is_interleaved(array)) {
    copy_values(to, width, start_of(array, 0) + row_start, step, count, width);
    return;
  }
  for (int64_t first = 0; first < count; first += RUN) {
    for (int component = 0; component < array->components; component++) {
      const char *from = start_of(array, component) + row_start + first * step;
      copy_values(to + first * width + component * size, width, from, step, count - first < RUN ? count - first : RUN,
                  size);
    }
  }
}

int place_array(const catalyze_array *given, borrowing allowed, store *memory, placement *placed) {
  *placed = (placement){.stride = given->components};
  if (given->shape[0] == 0 || given->shape[1] == 0 || given->shape[2] == 0) return CATALYZE_OK;
  catalyze_array array = flattened(*given);
  if (find_in_place(&array, allowed, placed)) {
    for (int at = 0; at < placed->buffers; at++) CHECK(store_borrow(memory, allocated_region(start_of(&array, at), 1)));
    return CATALYZE_OK;
  }
  int64_t row = array.shape[0] * array.components * size_of(array.type);
  char *room;
  *placed = (placement){.buffers = 1, .stride = array.components};
  CHECK(store_take(memory, (size_t)(row * array.shape[1] * array.shape[2]), &placed->chunk, &room));
  placed->copy = room;
  for (int64_t k = 0; k < array.shape[2]; k++) {
    for (int64_t j = 0; j < array.shape[1]; j++, room += row) {
      copy_row(&array, j * array.strides[1] + k * array.strides[2], room);
    }
  }
  return CATALYZE_OK;
}

void describe_array(const catalyze_array *array, const placement *placed, json *text) {
  json_print(text, "\"array\":{\"components\":%d,\"tuples\":%" PRId64 ",\"stride\":%" PRId64 ",", array->components,
             placed->buffers > 0 ? tuples_of(array) : 0, placed->stride);
  json_string(text, "type", TYPES[array->type].name);
  json_string(text, "role", ROLES[array->role]);
  json_print(text, "\"buffers\":[");
  for (int at = 0; at < placed->buffers; at++) {
    const char *start = placed->chunk ? placed->copy : start_of(array, at);
    const region *place = placed->chunk ? placed->chunk : allocated_region(start, 1);
    json_print(text, "[%" PRId64 ",%zu,%td],", place->offset, place->size, start - place->start);
  }
  json_close(text, ']');
  json_close(text, '}');
}
