/* A stand-in for as much of Conduit's C interface as an implementation of Catalyst 2 and its tests use.
 * Where Conduit would throw, it aborts. With BUILT_IN, its names are those that libcatalyst gives its own copy. */
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef BUILT_IN
#define API(name) catalyst_conduit_##name
#else
#define API(name) conduit_##name
#endif

enum { EMPTY, OBJECT, LIST, INT32 = 5, FLOAT64 = 12, TEXT };

/* A node is its own data type. */
typedef struct node {
  char *name;
  int64_t type, count, stride, child_count;
  char *values;
  struct node **children;
} node;

node *API(node_create)(void) { return calloc(1, sizeof(node)); }
const node *API(node_dtype)(const node *own) { return own; }
int64_t API(datatype_id)(const node *own) { return own->type; }
int64_t API(datatype_number_of_elements)(const node *own) { return own->count; }
int64_t API(datatype_stride)(const node *own) { return own->stride; }
int API(datatype_endianness_matches_machine)(const node *own) { return own != NULL; }
int64_t API(node_number_of_children)(const node *own) { return own->child_count; }
char *API(node_name)(const node *own) { return strdup(own->name ? own->name : ""); }
void *API(node_element_ptr)(const node *own, int64_t at) { return own->values + at * own->stride; }

node *API(node_child)(const node *own, int64_t at) {
  assert(at >= 0 && at < own->child_count);
  return own->children[at];
}

static node *find(const node *own, const char *name, size_t length) {
  for (int64_t at = 0; own->type == OBJECT && at < own->child_count; at++) {
    const char *known = own->children[at]->name;
    if (strlen(known) == length && memcmp(known, name, length) == 0) return own->children[at];
  }
  return NULL;
}

int API(node_has_child)(const node *own, const char *name) { return find(own, name, strlen(name)) != NULL; }

node *API(node_child_by_name)(const node *own, const char *name) {
  node *child = find(own, name, strlen(name));
  assert(child);
  return child;
}

static node *add(node *own, int type) {
  assert(own->type == EMPTY || own->type == type);
  own->type = type;
  own->children = realloc(own->children, (size_t)(own->child_count + 1) * sizeof *own->children);
  return own->children[own->child_count++] = API(node_create)();
}

node *API(node_append)(node *own) { return add(own, LIST); }

node *API(node_fetch)(node *own, const char *path) {
  size_t length = strcspn(path, "/");
  assert(length > 0);
  node *child = find(own, path, length);
  if (!child) (child = add(own, OBJECT))->name = strndup(path, length);
  return path[length] ? API(node_fetch)(child, path + length + 1) : child;
}

static void set(node *own, int type, const void *values, int64_t count, int64_t size) {
  *own = (node){own->name, type, count, size, 0, malloc((size_t)(count * size + 1)), NULL};
  memcpy(own->values, values, (size_t)(count * size));
}

void API(node_set_char8_str)(node *own, const char *text) { set(own, TEXT, text, (int64_t)strlen(text) + 1, 1); }
void API(node_set_int32_ptr)(node *own, const int32_t *values, int64_t count) { set(own, INT32, values, count, 4); }
void API(node_set_float64_ptr)(node *own, const double *values, int64_t count) { set(own, FLOAT64, values, count, 8); }

#define EXTERNAL(kind, type)                                                                                     \
  void API(node_set_external_##kind##_ptr_detailed)(node *own, void *values, int64_t count, int64_t offset,      \
                                                    int64_t stride, int64_t size, int64_t endianness) {          \
    (void)size, (void)endianness;                                                                                \
    *own = (node){own->name, type, count, stride, 0, (char *)values + offset, NULL};                             \
  }

EXTERNAL(int8, 3)
EXTERNAL(int16, 4)
EXTERNAL(int32, 5)
EXTERNAL(int64, 6)
EXTERNAL(uint8, 7)
EXTERNAL(uint16, 8)
EXTERNAL(uint32, 9)
EXTERNAL(uint64, 10)
EXTERNAL(float32, 11)
EXTERNAL(float64, 12)
