/* Conduit's C functions, as they are found in the process that loads this library. */
#ifndef CATALYZE_CONDUIT_H
#define CATALYZE_CONDUIT_H

#include <stdint.h>

typedef struct conduit_node conduit_node;
typedef struct conduit_datatype conduit_datatype;

/* Conduit's numbers for what a node holds. */
enum {
  CONDUIT_EMPTY, CONDUIT_OBJECT, CONDUIT_LIST,
  CONDUIT_INT8, CONDUIT_INT16, CONDUIT_INT32, CONDUIT_INT64,
  CONDUIT_UINT8, CONDUIT_UINT16, CONDUIT_UINT32, CONDUIT_UINT64,
  CONDUIT_FLOAT32, CONDUIT_FLOAT64, CONDUIT_TEXT
};

/* Conduit answers a misuse with a C++ exception, which would end the simulation. So look before each call. */
extern struct conduit_functions {
  int (*node_has_child)(const conduit_node *, const char *name);
  conduit_node *(*node_child_by_name)(const conduit_node *, const char *name);
  int64_t (*node_number_of_children)(const conduit_node *);
  conduit_node *(*node_child)(const conduit_node *, int64_t index);
  char *(*node_name)(const conduit_node *); /* From malloc. */
  const conduit_datatype *(*node_dtype)(const conduit_node *);
  void *(*node_element_ptr)(const conduit_node *, int64_t index);
  int64_t (*datatype_id)(const conduit_datatype *);
  int64_t (*datatype_number_of_elements)(const conduit_datatype *);
  int64_t (*datatype_stride)(const conduit_datatype *);
  int (*datatype_endianness_matches_machine)(const conduit_datatype *);
  conduit_node *(*node_fetch)(conduit_node *, const char *path);
  conduit_node *(*node_append)(conduit_node *);
  void (*node_set_char8_str)(conduit_node *, const char *text);
  void (*node_set_int32_ptr)(conduit_node *, const int32_t *values, int64_t count);
  void (*node_set_float64_ptr)(conduit_node *, const double *values, int64_t count);
} conduit;

/* Fills `conduit`, and says whether it is a library of its own or the one that is built into libcatalyst. */
int find_conduit(int *is_external);

int type_of(const conduit_node *node);
/* NULL if there is none, or if `node` is NULL. */
conduit_node *child_of(const conduit_node *node, const char *name);
/* Says whether the node holds just one number, in this machine's byte order. */
int read_number(const conduit_node *node, double *value);

#endif
