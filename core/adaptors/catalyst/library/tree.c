#include "tree.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

#include "arrays.h"
#include "status.h"

/* The number of a QUESTION. Its bytes are the ids of nodes, as 32-bit integers. */
enum { DESCRIBE, COPY, SAMPLE };
/* A command shows the names of the channels, but nothing in them, since the step may not need them. */
enum { FIRST_DEPTH = 3, FURTHER_DEPTH = 8 };
/* How many values of an array go into its sample. */
enum { SAMPLE_SIZE = 256 };

static const int ARRAY_TYPES[] = {
    [CONDUIT_INT8] = CATALYZE_INT8,       [CONDUIT_INT16] = CATALYZE_INT16,    [CONDUIT_INT32] = CATALYZE_INT32,
    [CONDUIT_INT64] = CATALYZE_INT64,     [CONDUIT_UINT8] = CATALYZE_UINT8,    [CONDUIT_UINT16] = CATALYZE_UINT16,
    [CONDUIT_UINT32] = CATALYZE_UINT32,   [CONDUIT_UINT64] = CATALYZE_UINT64,  [CONDUIT_FLOAT32] = CATALYZE_FLOAT32,
    [CONDUIT_FLOAT64] = CATALYZE_FLOAT64};

/* The nodes that the runtime has been shown in this command. A node's id is its place here. */
static struct {
  const conduit_node **items;
  size_t count, capacity;
} shown;

static store copies;
static store kept_copies;
/* They are those of an earlier command, whose pages the next copy takes over. */
static int are_copies_stale;

/* Reading a GPU's memory would end the simulation, where the kernel just declines. Both ends of an array are tried. */
static int check_readable(const conduit_node *node, int64_t count) {
  char bytes[2];
  struct iovec to = {bytes, 2};
  struct iovec from[] = {{conduit.node_element_ptr(node, 0), 1}, {conduit.node_element_ptr(node, count - 1), 1}};
  ssize_t read = process_vm_readv(getpid(), &to, 1, from, 2, 0);
  /* A container may forbid the call itself. */
  if (from[0].iov_base && (read == 2 || (read < 0 && errno != EFAULT))) return CATALYZE_OK;
  return fail(CATALYZE_BAD_CALL, "is not in memory that the host can read.\n  Check its address and its length, and "
                                 "copy an array on a GPU to the host.");
}

static void describe_id(const conduit_node *node, json *text) {
  if (shown.count == shown.capacity) {
    const conduit_node **longer = realloc(shown.items, (2 * shown.capacity + 64) * sizeof *longer);
    text->broken |= !longer;
    if (!longer) return;
    shown.items = longer;
    shown.capacity = 2 * shown.capacity + 64;
  }
  json_print(text, "\"id\":%zu,", shown.count);
  shown.items[shown.count++] = node;
}

static void describe_text(const conduit_node *node, int64_t length, json *text) {
  const char *start = length > 0 ? conduit.node_element_ptr(node, 0) : NULL;
  char *copy = start ? strndup(start, (size_t)length) : strdup("");
  text->broken |= !copy;
  json_string(text, "text", copy);
  free(copy);
}

static void describe(const conduit_node *node, int depth, json *text);

static void describe_children(const conduit_node *node, int have_names, int depth, json *text) {
  json_print(text, "\"children\":[");
  for (int64_t at = 0, count = conduit.node_number_of_children(node); at < count; at++) {
    const conduit_node *child = conduit.node_child(node, at);
    char *name = have_names ? conduit.node_name(child) : NULL;
    json_print(text, "{");
    json_string(text, "name", name);
    free(name);
    describe(child, depth - 1, text);
    json_close(text, '}');
  }
  json_close(text, ']');
}

static void describe(const conduit_node *node, int depth, json *text) {
  const conduit_datatype *layout = conduit.node_dtype(node);
  int type = type_of(node);
  int64_t count = conduit.datatype_number_of_elements(layout);
  double value;
  describe_id(node, text);
  json_print(text, "\"type\":%d,", type);
  if (type == CONDUIT_OBJECT || type == CONDUIT_LIST) {
    if (depth > 0) describe_children(node, type == CONDUIT_OBJECT, depth, text);
  } else if (type == CONDUIT_TEXT) {
    describe_text(node, count, text);
  } else if (type != CONDUIT_EMPTY) {
    json_print(text, "\"count\":%" PRId64 ",\"stride\":%" PRId64 ",", count, conduit.datatype_stride(layout));
    if (count == 1 && check_readable(node, 1) == CATALYZE_OK && read_number(node, &value) && isfinite(value)) {
      json_doubles(text, "value", &value, 1);
    }
  }
}

/* Components that lie side by side are one buffer, which is copied in one run. */
static void join_components(catalyze_array *array) {
  for (int at = 1; at < array->components; at++) {
    if ((uintptr_t)array->values[at] != (uintptr_t)array->values[0] + (uintptr_t)(at * array->component_stride)) return;
  }
  array->buffers = 1;
}

/* The runtime names up to nine nodes of one type, length and stride. */
static int copy(const int32_t *ids, int components, json *text) {
  const void *starts[CATALYZE_MAX_BUFFERS];
  const conduit_datatype *layout = conduit.node_dtype(shown.items[ids[0]]);
  int64_t count = conduit.datatype_number_of_elements(layout);
  for (int at = 0; at < components; at++) {
    const conduit_node *node = shown.items[ids[at]];
    if (!conduit.datatype_endianness_matches_machine(conduit.node_dtype(node))) {
      return fail(CATALYZE_BAD_CALL, "is not in this machine's byte order.\n  Call endian_swap_to_machine_default.");
    }
    CHECK(check_readable(node, count));
    starts[at] = conduit.node_element_ptr(node, 0);
  }
  catalyze_array array = catalyze_separate(ARRAY_TYPES[conduit.datatype_id(layout)], starts, count, components);
  array = catalyze_strided(array, conduit.datatype_stride(layout));
  join_components(&array);
  if (are_copies_stale) store_clear(&copies);
  are_copies_stale = 0;
  placement placed;
  if (place_array(&array, BORROW_NONE, &copies, &placed) != CATALYZE_OK) {
    return fail(CATALYZE_NO_MEMORY, "cannot be copied. %s", catalyze_error_message());
  }
  describe_array(&array, &placed, text);
  return CATALYZE_OK;
}

/* Hashes values that are spread evenly over an array, by FNV-1a. One that cannot be read adds nothing. */
static uint64_t with_sample(uint64_t hash, const conduit_node *node) {
  const conduit_datatype *layout = conduit.node_dtype(node);
  int64_t count = conduit.datatype_number_of_elements(layout), stride = conduit.datatype_stride(layout);
  if (check_readable(node, count) != CATALYZE_OK) return hash;
  int64_t size = catalyze_scalars(ARRAY_TYPES[conduit.datatype_id(layout)], NULL, 0).component_stride;
  int64_t taken = count < SAMPLE_SIZE ? count : SAMPLE_SIZE;
  const unsigned char *first = conduit.node_element_ptr(node, 0);
  for (int64_t at = 0; at < taken; at++) {
    const unsigned char *value = first + at * count / taken * stride;
    for (int64_t byte = 0; byte < size; byte++) hash = (hash ^ value[byte]) * UINT64_C(0x100000001b3);
  }
  return hash;
}

/* The runtime names any number of arrays that are not empty. */
static void sample(const int32_t *ids, int count, json *text) {
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  for (int at = 0; at < count; at++) hash = with_sample(hash, shown.items[ids[at]]);
  json_print(text, "\"hash\":\"%" PRIx64 "\",", hash);
}

static int reply(const frame *question, json *text) {
  const int32_t *ids = (const void *)question->bytes;
  int count = (int)(question->size / sizeof *ids);
  if (question->number == COPY) return copy(ids, count, text);
  if (question->number == SAMPLE) sample(ids, count, text);
  else describe(shown.items[ids[0]], FURTHER_DEPTH, text);
  return CATALYZE_OK;
}

void offer_tree(command *order, const conduit_node *root) {
  shown.count = 0;
  are_copies_stale = 1;
  order->reply = reply;
  json_print(&order->text, "\"root\":{");
  if (root) describe(root, FIRST_DEPTH, &order->text);
  json_close(&order->text, '}');
}

void keep_copies(void) {
  store_free(&kept_copies);
  kept_copies = copies;
  copies = (store){0};
}

void free_trees(void) {
  store_free(&kept_copies);
  store_free(&copies);
  free(shown.items);
  shown.items = NULL;
  shown.count = shown.capacity = 0;
}
